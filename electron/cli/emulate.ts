import type { Command } from 'commander';
import { nameOperations } from '../../solver/case/topology.ts';
import { amountIn, type Units, unitsOf } from '../../solver/case/units.ts';
import { stopSignal } from '../app/stop-signals.ts';
import { wallClock } from '../clock.ts';
import { emulatedCase } from '../emulator/emulated-case.ts';
import { type Emulator, startEmulator } from '../emulator/emulator.ts';
import { withFaults } from '../emulator/script.ts';
import { writeFileAtomically } from '../files/write-file.ts';
import { generateLink } from '../link/commissioning/generate.ts';
import { driverOf } from '../link/drivers.ts';
import { type LinkFile, linkText } from '../link/link-file.ts';
import { addressOf } from '../link/map/schema.ts';
import { clockTime } from '../protocol/times.ts';
import { fraction, wholeNumber } from './arguments.ts';
import { type CaseFlags, dcOnlyOption, readCommandFiles } from './case-inputs.ts';
import { type ImperfectionFlags, imperfectionsOf, withImperfectionFlags } from './imperfection-flags.ts';
import { formatTable } from './output.ts';

const WATCH_MS = 1000;
const HEARTBEAT_LOST_MS = 5000;

interface Options extends CaseFlags, ImperfectionFlags {
  profile?: string;
  link?: string;
  script?: string;
  noise?: number;
  seed?: number;
  writeLink?: string;
}

export function register(program: Command): void {
  const command = program
    .command('emulate')
    .description('the plant emulator as a server of its own, in real time, on loopback')
    .argument('<case>', 'the grid')
    .addOption(dcOnlyOption())
    .option('--profile <file>', 'loads and available generation over time')
    .option('--link <file>', 'the link file to serve (default: what "mtdc link generate" gives)')
    .option('--script <file>', 'faults to inject, and when')
    .option('--noise <share>', 'the load noise, as a share of each load', fraction)
    .option('--seed <number>', 'of the noise and the imperfections', wholeNumber)
    .option('--write-link <file>', 'write the link file by which a console reaches this emulator')
    .action(emulate);
  withImperfectionFlags(command);
}

async function emulate(casePath: string, options: Options): Promise<void> {
  const { grid: whole, profile, link, script } = await readCommandFiles(casePath, options);
  const grid = emulatedCase(whole);
  const emulator = await startEmulator({
    grid,
    wholeCase: whole,
    link: link ?? generateLink(grid),
    profile,
    script: withFaults(script, options.fault, grid),
    imperfections: imperfectionsOf(options),
    noise: options.noise,
    seed: options.seed,
    clock: wallClock(),
  });
  try {
    if (options.writeLink) writeFileAtomically(options.writeLink, linkText(emulator.link));
    const stopped = stopSignal({ isSwitching: () => false });
    const heading = [`Emulating ${grid.name}. Ctrl+C stops it.`, grid.note].filter(Boolean).join('\n');
    console.log(`${heading}\n\n${socketTable(emulator.link)}`);
    const units = unitsOf(grid);
    const watch = narrate(emulator, units);
    await stopped;
    clearInterval(watch);
    const { lossMwh, switchings } = emulator.meter();
    console.log(`Stopped. Energy lost: ${amountIn(units, lossMwh, 'MWh', 4)}. Switchings: ${switchings}.`);
  } finally {
    await emulator.close();
  }
}

function socketTable({ endpoints }: LinkFile): string {
  const rows = endpoints.flatMap((endpoint) =>
    driverOf(endpoint).sockets.map((socket) => [
      endpoint.id,
      endpoint.protocol,
      `${socket.role === 'dial' ? 'listens on' : 'dials'} ${addressOf(socket)}`,
    ]),
  );
  return formatTable(['Endpoint', 'Protocol', 'The emulator'], rows);
}

function narrate(emulator: Emulator, units: Units): NodeJS.Timeout {
  const say = (text: string): void => console.log(`${clockTime(Date.now())} UTC  ${text}`);
  emulator.onCommand((command) =>
    say(
      command.kind === 'breaker'
        ? `Breaker command: ${nameOperations([command.operation])}`
        : command.kind === 'shed'
          ? `Load shed: ${command.shedMw.map((mw) => amountIn(units, mw, 'MW', 1)).join(', ')}`
          : `Set-points for ${command.setPoints.length} converters; loss ${amountIn(units, emulator.truth().lossMw, 'MW', 3)}`,
    ),
  );
  let wasBeating = false;
  return setInterval(() => {
    emulator.truth(); // Keeps up with the clock while nobody reads, so that a first read is not kept waiting.
    const isBeating = emulator.heartbeatAgeMs() < HEARTBEAT_LOST_MS;
    if (isBeating !== wasBeating)
      say(isBeating ? 'Heartbeat seen' : 'Heartbeat lost; the converters keep their droop lines');
    wasBeating = isBeating;
  }, WATCH_MS);
}
