import { type ConsoleOptions, openConsole } from '../app/open-console.ts';
import { stopSignal } from '../app/stop-signals.ts';
import { serveOnLoopback } from './loopback-host.ts';

/** Runs the console for browsers on this computer until a signal stops it. */
export async function serveConsole(options: ConsoleOptions, pageFolder: string, port?: number): Promise<void> {
  const operatorConsole = openConsole(options, { kind: 'browser' });
  const stopped = stopSignal(operatorConsole);
  // The port comes first, so that a busy one leaves no session in the journal and sends nothing to a plant.
  const host = await serveOnLoopback(operatorConsole.gateway, pageFolder, port);
  try {
    await operatorConsole.start();
    console.log(`MTDC Console is at ${host.url}`);
    await operatorConsole.close(`Stopped by ${await stopped}`);
  } finally {
    await host.close();
  }
}
