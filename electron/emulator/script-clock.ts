import type { Clock } from '../clock.ts';
import type { Emulator } from './emulator.ts';

/**
 * The emulator has no timer, so a scripted fault would be noticed only at the next reading. A sleep on this clock lets each
 * one strike on time, and lasts as long as on `clock`, so that the sleeper does nothing more than it would have.
 */
export function scriptClock(clock: Clock, emulator: Pick<Emulator, 'nextScriptedMs'>): Clock {
  return {
    lockstep: clock.lockstep,
    elapsedMs: () => clock.elapsedMs(),
    utcMs: () => clock.utcMs(),
    async sleep(ms, wake) {
      const endMs = clock.elapsedMs() + ms;
      let leftMs = ms;
      for (let dueMs = emulator.nextScriptedMs(); dueMs < endMs && !wake?.aborted; dueMs = emulator.nextScriptedMs()) {
        await clock.sleep(Math.max(dueMs - clock.elapsedMs(), 0), wake);
        leftMs = Math.max(endMs - clock.elapsedMs(), 0);
      }
      await clock.sleep(leftMs, wake);
      emulator.nextScriptedMs();
    },
  };
}
