import type { Command } from 'commander';
import { accessSync, constants, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import type { GridCase, Security } from '../../solver/case/case.ts';
import { type Profile, profileEndS } from '../../solver/case/profile.ts';
import { unitsOf } from '../../solver/case/units.ts';
import { APPROACHES, type LoopResult, nameOf, type Study } from '../../solver/study/result.ts';
import { studyStretch } from '../../solver/study/steady.ts';
import { steadyStretches } from '../../solver/study/stretches.ts';
import { runClosedLoop } from '../app/closed-loop.ts';
import { withFileErrors } from '../files/file-error.ts';
import { writeFileAtomically } from '../files/write-file.ts';
import { DEFAULT_SETTINGS } from '../protocol/settings.ts';
import { fraction, positiveNumber, securityOption, wholeNumber } from './arguments.ts';
import { type CaseFlags, dcOnlyOption, readCommandFiles } from './case-inputs.ts';
import { type CsvFlag, csvOption, tableSaver } from './csv-tables.ts';
import { printJson } from './output.ts';
import { caseHeading } from './point-tables.ts';
import { studyPicture } from './study-picture.ts';
import { studyReport, studyTables } from './study-tables.ts';

interface Flags extends CaseFlags, CsvFlag {
  profile: string;
  noise: number;
  seed: number;
  timeLimit: number;
  security?: Security;
  steadyOnly?: boolean;
  picture?: string;
  json?: boolean;
}

const PROGRESS_EVERY_MS = 5000;

export function register(program: Command): void {
  program
    .command('study')
    .description('compare local droop, static OPF and topology-cognizant OPF over a profile')
    .argument('<case>', 'the case file')
    .addOption(dcOnlyOption())
    .requiredOption('--profile <file>', 'loads, available generation, prices and schedules over time')
    .option('--noise <share>', 'the load noise in the closed loop', fraction, 0.05)
    .option('--seed <n>', 'the seed of that noise', wholeNumber, 1)
    .option('--time-limit <s>', 'for each optimisation', positiveNumber, DEFAULT_SETTINGS.solverLimitS)
    .addOption(securityOption())
    .option('--steady-only', 'leave out the closed loop')
    .option('--picture <file>', 'also draw the comparison as SVG')
    .addOption(csvOption())
    .option('--json', 'print the result as JSON')
    .action(run);
}

async function run(casePath: string, flags: Flags): Promise<void> {
  const { picture, noise, seed } = flags;
  const { grid: read, profile } = await readCommandFiles(casePath, flags);
  const grid = { ...read, ...(flags.security && { security: flags.security }) };
  const save = tableSaver('study', flags);
  // A mistyped folder should not come to light only after a long run.
  if (picture) withFileErrors(picture, 'written', () => accessSync(dirname(picture), constants.W_OK));

  const stretches = steadyStretches(grid, profile).map((stretch, index, { length }) => {
    console.error(`Steady stretch ${index + 1} of ${length}`);
    return studyStretch(grid, profile, stretch, flags.timeLimit);
  });
  const study: Study = { name: grid.name, note: grid.note, stretches };
  const durationS = profileEndS(profile);
  if (!flags.steadyOnly && durationS > 0) {
    study.closedLoop = { durationS, noise, seed, methods: await runLoops(grid, profile, flags) };
  }

  if (flags.json) printJson(study);
  else console.log(`${caseHeading(grid)}\n\n${studyReport(study, grid)}`);
  save(studyTables(study, grid));
  if (picture) writeFileAtomically(picture, studyPicture(study, unitsOf(grid)));
  const optimised = stretches.flatMap(({ methods }) => methods.filter(({ method }) => method !== 'local-droop'));
  if (optimised.every(({ lossMw }) => lossMw === undefined)) {
    console.error('mtdc: no method found a dispatch in any stretch.');
    process.exitCode = 1;
  }
}

/** The console itself against the emulator, once for each approach, on the same loads and approving every proposal. */
async function runLoops(grid: GridCase, profile: Profile, { noise, seed, timeLimit }: Flags): Promise<LoopResult[]> {
  const folder = mkdtempSync(join(tmpdir(), 'mtdc-study-'));
  const removeJournals = (): void => rmSync(folder, { recursive: true, force: true });
  const interrupt = (signal: NodeJS.Signals): void => {
    removeJournals();
    process.kill(process.pid, signal);
  };
  for (const signal of ['SIGINT', 'SIGTERM'] as const) process.once(signal, interrupt);
  const cycles = Math.ceil(profileEndS(profile) / DEFAULT_SETTINGS.cycleS);
  const results: LoopResult[] = [];
  try {
    for (const [index, approach] of APPROACHES.entries()) {
      const label = `Closed loop ${index + 1} of ${APPROACHES.length} (${nameOf(approach)})`;
      console.error(label);
      let reportedMs = performance.now();
      const { lossMwh, switchings, maxLineLoading, cost, curtailedMwh, deviationMwh, ...meter } = await runClosedLoop({
        grid,
        profile,
        noise,
        seed,
        approve: 'all',
        journalPath: join(folder, `${index}.sqlite`),
        settings: { ...approach, solverLimitS: timeLimit },
        onCycle: ({ cycle }) => {
          if (performance.now() - reportedMs < PROGRESS_EVERY_MS) return;
          reportedMs = performance.now();
          console.error(`${label}: cycle ${cycle} of ${cycles}`);
        },
      });
      const { minVPu = NaN, maxVPu = NaN, outsideVoltageS = NaN, overloadedS = NaN } = meter;
      results.push({
        ...approach,
        lossMwh,
        switchings,
        maxLineLoading,
        minVPu,
        maxVPu,
        outsideVoltageS,
        overloadedS,
        ...(cost !== undefined && { cost, curtailedMwh, deviationMwh }),
      });
    }
  } finally {
    removeJournals();
  }
  return results;
}
