import { STOP_SIGNALS } from '../app/stop-signals.ts';

/**
 * For the window's process: takes the signals that `mtdc console` passes on as its own, and the launcher's end as a
 * hang-up, so that a console that seems stopped never goes on commanding the plant.
 */
export function followLauncher(exitAtOnce: () => void): void {
  if (!process.send) return;
  const raise = (signal: NodeJS.Signals): void => {
    // Nothing listens until the session has started.
    if (!process.emit(signal, signal)) exitAtOnce();
  };
  process.on('message', (message) => STOP_SIGNALS.filter((signal) => signal === message).forEach(raise));
  process.on('disconnect', () => raise('SIGHUP'));
  if (!process.connected) raise('SIGHUP');
}
