// Runs one console in real time at constant loads, with its searches, and prints its peak memory and how many different
// dispatches it sent. Its arguments are the name of a case, the security and a journal file.
import { startSession } from '../../electron/app/session.ts';
import { wallClock } from '../../electron/clock.ts';
import { DEFAULT_SETTINGS, type Settings } from '../../electron/protocol/settings.ts';
import { loadCase } from '../../test/support/cases.ts';

const RUN_MS = 47_500;

const [name, security, journalPath] = process.argv.slice(2);
const settings = { ...DEFAULT_SETTINGS, security: security as Settings['security'] };
const session = await startSession({
  grid: loadCase(name),
  clock: wallClock(),
  journalPath,
  settings,
  operator: 'Bench',
});
const sent: string[] = [];
session.emulator?.onCommand((command) => command.kind === 'set-points' && sent.push(JSON.stringify(command)));
await session.run(RUN_MS);
await session.close('The benchmark has ended.');
const peakMb = process.resourceUsage().maxRSS / 1024;
console.log(JSON.stringify({ peakMb, dispatches: sent.length, distinct: new Set(sent).size }));
