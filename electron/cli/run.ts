import { type Command, InvalidArgumentError, Option } from 'commander';
import { hasAcNetwork, type Security } from '../../solver/case/case.ts';
import { figureIn, MONEY, moneyText, PER_HOUR, scaleOf, type Units, unitsOf } from '../../solver/case/units.ts';
import { type Margin, MARGINS } from '../../solver/problems/dispatch/result.ts';
import { type ClosedLoopResult, runClosedLoop } from '../app/closed-loop.ts';
import { AC_TOTALS_NOTE } from '../protocol/local-optimum.ts';
import { DEFAULT_SETTINGS, DISPATCH_METHODS, type DispatchMethod } from '../protocol/settings.ts';
import { fraction, securityOption, wholeNumber } from './arguments.ts';
import { type CaseFlags, dcOnlyOption, readCommandFiles } from './case-inputs.ts';
import { type CsvFlag, csvOption, tableSaver } from './csv-tables.ts';
import {
  imperfectionFlagIn,
  type ImperfectionFlags,
  imperfectionsOf,
  withImperfectionFlags,
} from './imperfection-flags.ts';
import { printJson, type Table, tableText } from './output.ts';
import { caseHeading } from './point-tables.ts';
import { type SetFlag, setOption } from './set-option.ts';

interface Flags extends CaseFlags, CsvFlag, ImperfectionFlags, SetFlag {
  profile: string;
  journal: string;
  link?: string;
  emulate?: boolean;
  script?: string;
  approve: 'none' | 'all';
  speed?: number;
  method: DispatchMethod;
  margin: Margin;
  security?: Security;
  monitor?: boolean;
  noise?: number;
  seed?: number;
  json?: boolean;
}

export function register(program: Command): void {
  const command = program
    .command('run')
    .description("run the closed loop with no window, to the profile's end")
    .argument('<case>', 'the case file')
    .addOption(dcOnlyOption())
    .requiredOption('--profile <file>', 'loads, available generation, prices and schedules over time')
    .requiredOption('--journal <file>', 'the SQLite file that the session is added to')
    .option('--link <file>', 'the link file of a rig (default: the built-in emulator)')
    .option('--emulate', 'serve the link file from the built-in emulator')
    .option('--monitor', 'read, solve and log, and send nothing')
    .addOption(
      new Option('--method <name>', 'what is optimised').choices(DISPATCH_METHODS).default(DEFAULT_SETTINGS.method),
    )
    .addOption(
      new Option('--margin <name>', 'the disturbance margin for changes of load')
        .choices(MARGINS)
        .default(DEFAULT_SETTINGS.margin),
    )
    .addOption(securityOption())
    .addOption(setOption())
    .addOption(
      new Option('--approve <which>', 'emulator: proposals to approve').choices(['none', 'all']).default('none'),
    )
    .option('--speed <n|max>', 'emulator: simulated seconds a second (default: max)', speedFactor)
    .option('--script <file>', 'emulator: faults to inject')
    .option('--noise <share>', 'emulator: the load noise, such as 0.02', fraction)
    .option('--seed <n>', 'emulator: the seed of the noise and the imperfections', wholeNumber)
    .addOption(csvOption())
    .option('--json', 'print the result as JSON')
    .action(run);
  withImperfectionFlags(command);
}

async function run(casePath: string, flags: Flags, command: Command): Promise<void> {
  const { approve, speed, noise, seed, emulate, method, margin } = flags;
  if (flags.link && !emulate) {
    const emulatorOnly = {
      '--approve all': approve === 'all' || undefined,
      '--speed': speed,
      '--script': flags.script,
      '--noise': noise,
    };
    const [given] = Object.entries(emulatorOnly).find(([, value]) => value !== undefined) ?? [
      imperfectionFlagIn(flags),
    ];
    if (given) command.error(`error: ${given} works only with the emulator; add --emulate or leave out --link`);
  }
  for (const name of ['method', 'margin', 'security'] as const) {
    const value = flags.set?.[name];
    if (value && value !== flags[name] && command.getOptionValueSource(name) === 'cli') {
      command.error(`error: --${name} ${flags[name]} and --set ${name}=${value} disagree`);
    }
  }
  const { grid, profile, link, script } = await readCommandFiles(casePath, flags);
  const save = tableSaver('run', flags);
  const stop = new AbortController();
  for (const signal of ['SIGINT', 'SIGTERM'] as const) process.on(signal, () => stop.abort());
  const result = await runClosedLoop({
    grid,
    approve,
    speed,
    noise,
    seed,
    emulate,
    profile,
    link,
    script,
    imperfections: imperfectionsOf(flags),
    meterFaults: flags.fault,
    journalPath: flags.journal,
    settings: { method, margin, security: flags.security ?? 'case' },
    sessionSettings: flags.set,
    mode: flags.monitor ? 'monitor' : 'dispatch',
    signal: stop.signal,
  });

  const table = summary(result, unitsOf(grid));
  const notes = [...(result.notes ?? []), ...(hasAcNetwork(grid) ? [AC_TOTALS_NOTE] : [])];
  if (flags.json) printJson(result);
  else console.log(`${caseHeading(grid)}\n\n${[tableText(table), ...notes].join('\n\n')}`);
  save([table]);
  if (result.dispatches === 0 && !flags.monitor && (flags.set?.method ?? method) !== 'local-droop') {
    console.error(`mtdc: no dispatch reached the plant. ${result.held ?? ''}`.trim());
    process.exitCode = 1;
  }
}

function summary(result: ClosedLoopResult, units: Units): Table {
  const energy = (name: string, mwh: number | undefined): string[] => [
    name,
    figureIn(units, mwh, 'MWh', 4),
    scaleOf(units, 'MWh').unit,
  ];
  const { cost, costSaved = 0 } = result;
  const benefit =
    cost === undefined
      ? [energy('Energy saved by switching', result.savedMwh)]
      : [
          energy('Energy curtailed', result.curtailedMwh),
          energy('Energy off schedule', result.deviationMwh),
          ['Cost', moneyText(cost), scaleOf(units, MONEY).unit],
          ['Money saved by switching', moneyText(costSaved), scaleOf(units, MONEY).unit],
          ['Cost at the end', moneyText(result.last?.costPerH), scaleOf(units, PER_HOUR).unit],
        ];
  return {
    name: 'result',
    header: ['Result', 'Figure', 'Unit'],
    rows: [
      ['Cycles', String(result.cycles), ''],
      ['Dispatches confirmed', String(result.dispatches), ''],
      ['Proposals', String(result.proposals), ''],
      ['Lines switched', String(result.switchings), ''],
      ['Alarms raised', String(result.alarms), ''],
      energy('Energy lost', result.lossMwh),
      ...benefit,
      energy('Load not served', result.unservedMwh),
      ...loading('Highest line loading', result.maxLineLoading),
      ...loading('Highest return current, of its limit', result.maxReturnLoading),
      ...loading('Highest neutral voltage, of its limit', result.maxNeutralLoading),
    ],
  };
}

function loading(title: string, share: number | undefined): string[][] {
  return share === undefined ? [] : [[title, (100 * share).toFixed(1), '%']];
}

function speedFactor(text: string): number {
  const speed = text === 'max' ? Infinity : Number(text);
  if (!(speed > 0)) throw new InvalidArgumentError('It must be a number above 0, or "max".');
  return speed;
}
