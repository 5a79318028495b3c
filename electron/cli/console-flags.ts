import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { InvalidArgumentError, type Command } from 'commander';
import { InputError } from '../../solver/case/formats/input-error.ts';
import type { ConsoleOptions } from '../app/open-console.ts';
import { usesEmulator } from '../app/read-session-files.ts';
import { DEMO_SCENARIO, findScenario, PAPER_SCENARIO, scenarioNames } from '../app/scenarios.ts';
import { builtPath } from '../locations.ts';
import { fraction, positiveNumber, wholeNumber } from './arguments.ts';
import { type CaseFlags, dcOnlyOption } from './case-inputs.ts';
import {
  imperfectionFlagIn,
  type ImperfectionFlags,
  imperfectionsOf,
  withImperfectionFlags,
} from './imperfection-flags.ts';
import { type SetFlag, setOption } from './set-option.ts';

export interface ConsoleFlags extends CaseFlags, ImperfectionFlags, SetFlag {
  profile?: string;
  link?: string;
  emulate?: boolean;
  script?: string;
  noise?: number;
  seed?: number;
  speed?: number;
  journal?: string;
  operator?: string;
  renderer?: string;
}

/** The flags that `mtdc console` and the desktop application share. */
export function withConsoleFlags(command: Command): Command {
  return withImperfectionFlags(command)
    .argument('[case]', `a case file (.json or .m), or the name of a bundled scenario (default: ${DEMO_SCENARIO})`)
    .addOption(dcOnlyOption())
    .option('--profile <file>', "prices, schedules and AC loads over time, and the emulator's loads (CSV)")
    .option('--link <file>', 'a link file; without one the plant is the built-in emulator')
    .option('--emulate', 'serve the link file from the built-in emulator')
    .option('--script <file>', 'faults for the emulator to inject')
    .option('--noise <share>', "the emulator's load noise, as a share of each load", fraction)
    .option('--seed <n>', "the seed of the emulator's noise and imperfections", wholeNumber)
    .option('--speed <n>', 'run the emulator this many times faster than real time', positiveNumber)
    .addOption(setOption())
    .option('--journal <file>', "the journal (default: journal.sqlite in the user's data folder)")
    .option('--operator <name>', 'sign this operator in', operatorName)
    .option('--renderer <folder>', 'show this build of the screen instead of the installed one');
}

/** Throws an InputError where flags do not go together. */
export function consoleOptions(caseName: string | undefined, flags: ConsoleFlags): ConsoleOptions {
  const { link: linkPath, emulate, dcOnly, operator, speed, noise } = flags;
  const scenario = scenarioOf(caseName, flags);
  const files = { casePath: scenario.casePath, linkPath, emulate, dcOnly };
  const given = (['script', 'noise', 'seed', 'speed'] as const).find((flag) => flags[flag] !== undefined);
  const forEmulator = given ? `--${given}` : imperfectionFlagIn(flags);
  if (forEmulator && !usesEmulator(files)) {
    throw new InputError(forEmulator, undefined, 'works only with the emulator; add --emulate or leave out --link');
  }
  const inputs = {
    profilePath: flags.profile ?? scenario.profilePath,
    scriptPath: flags.script ?? scenario.scriptPath,
  };
  return {
    files: usesEmulator(files) ? { ...files, ...inputs } : { ...files, profilePath: flags.profile },
    journalPath: flags.journal && resolve(flags.journal),
    operator,
    speed,
    noise,
    seed: flags.seed,
    sessionSettings: flags.set,
    imperfections: imperfectionsOf(flags),
    meterFaults: flags.fault,
  };
}

export function pageFolder({ renderer }: ConsoleFlags): string {
  const folder = renderer ? resolve(renderer) : builtPath('renderer');
  if (existsSync(join(folder, 'index.html'))) return folder;
  throw new InputError(folder, undefined, 'holds no built screen (index.html); "npm run build" makes one');
}

function scenarioOf(
  caseName: string | undefined,
  { link, profile, script, fault }: ConsoleFlags,
): ConsoleOptions['files'] {
  if (caseName !== undefined && (existsSync(caseName) || /[./\\]/.test(caseName))) return { casePath: caseName };
  // These name a grid's elements. With no case, scripts rely on those being the paper's.
  const namesElements = Boolean(link ?? profile ?? script ?? fault?.length);
  const name = caseName ?? (namesElements ? PAPER_SCENARIO : DEMO_SCENARIO);
  const scenario = findScenario(name);
  if (scenario) return scenario;
  throw new InputError(name, undefined, `is neither a file nor a bundled scenario (${scenarioNames().join(', ')})`);
}

function operatorName(text: string): string {
  const name = text.trim();
  if (name.length < 1 || name.length > 100) throw new InvalidArgumentError('It must have 1 to 100 characters.');
  return name;
}
