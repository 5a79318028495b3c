// The closed loop on a plant that is not its case: the emulator, or with these arguments another.
//   --independent PLANT.py   that plant, stepped on the simulated clock
//   --short                  only one case of the independent plant, in real time and through its own interface
//   --every-failure          each meter fails in each way, where by default each fails in one
import { join } from 'node:path';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { parseArgs } from 'node:util';
import { runClosedLoop } from '../electron/app/closed-loop.ts';
import { readProfileFile } from '../electron/files/read-profile.ts';
import { ORDINARY_PLANT } from '../electron/protocol/imperfections.ts';
import { elementsOf, METER_KINDS } from '../electron/protocol/signals.ts';
import { METER_LISTS } from '../solver/analysis/estimation/meters.ts';
import type { GridCase } from '../solver/case/case.ts';
import { profileEndS } from '../solver/case/profile.ts';
import { dcLayerOf } from '../solver/model/dc-layer.ts';
import { loadCase, projectPath, withLoads } from '../test/support/cases.ts';
import { cycleTimes } from './plant/cycle-times.ts';
import { emulatedPlant, independentPlant, type StartPlant } from './plant/plants.ts';
import { JUDGED_FROM_S, runTrial, SHORT_TERM_LOADING, type Trial, type TrialSpec } from './plant/trial.ts';
import { type Figure, median, report } from './report.ts';

const SEEDS = Array.from({ length: 10 }, (_, index) => index + 1);
const FAILURES = ['stuck', 'nan', 'zero'];
/** While the first dispatches still move the plant, so that a stuck meter is soon wrong. */
const FAILS_AT_S = 3;
const STEADY_UNTIL_S = 100;

const CASES = [
  {
    name: 'b4-modified at 571/520 MW',
    grid: dcLayerOf(withLoads(loadCase('b4-modified'), 571, 520)),
    spareLineId: 'C2-D1',
  },
  { name: 'cigre-b4', grid: dcLayerOf(loadCase('cigre-b4')), spareLineId: 'A1-B1a' },
];

const { values: flags } = parseArgs({
  options: {
    independent: { type: 'string' },
    short: { type: 'boolean' },
    'every-failure': { type: 'boolean' },
  },
});

function meterFailures(grid: GridCase): string[] {
  return METER_LISTS.flatMap((list) => elementsOf(grid, list).map(({ id }) => `${METER_KINDS[list]}:${id}`)).flatMap(
    (meter, index) =>
      (flags['every-failure'] ? FAILURES : [FAILURES[index % FAILURES.length]]).map(
        (how) => `${meter}:${how}:${FAILS_AT_S}`,
      ),
  );
}

function figuresOf(trials: readonly Trial[]): Figure[] {
  const most = (of: (trial: Trial) => number): number => Math.max(...trials.map(of));
  const count = (holds: (trial: Trial) => boolean): number => trials.filter(holds).length;
  const from = `from ${JUDGED_FROM_S} s on`;
  return [
    { what: 'Cycles with a dispatch, least', value: -100 * most((t) => -t.dispatchShare), unit: '%', atLeast: 95 },
    { what: 'False high-priority alarms', value: trials.flatMap((t) => t.falseAlarms).length, unit: '', atMost: 0 },
    { what: `True loading ${from}, most`, value: 100 * most((t) => t.loading), unit: '%', atMost: 101 },
    { what: `True voltage beyond its limits ${from}, most`, value: most((t) => t.outsidePu), unit: 'pu', atMost: 0 },
    { what: 'True loss over the optimum as built, most', value: 100 * most((t) => t.excessLoss), unit: '%', atMost: 5 },
    { what: 'Error of the loss shown, most', value: 100 * most((t) => t.shownLossError), unit: '%', atMost: 10 },
    { what: '  median', value: 100 * median(trials.map((t) => t.shownLossError)), unit: '%' },
    { what: '  most, over the ± shown with it', value: most((t) => t.shownLossDeviations) / 2, unit: '' },
    {
      what: 'Loading in a switch, most',
      value: 100 * most((t) => t.switching.loading),
      unit: '%',
      atMost: 100 * SHORT_TERM_LOADING,
    },
    {
      what: 'Voltage beyond its limits in a switch, most',
      value: most((t) => t.switching.outsidePu),
      unit: 'pu',
      atMost: 0,
    },
    {
      what: 'Switches completed',
      value: (100 * count((t) => t.switching.completed)) / trials.length,
      unit: '%',
      atLeast: 80,
    },
    {
      what: 'Others with no reason given',
      value: count(({ switching: s }) => !s.completed && !s.reason),
      unit: '',
      atMost: 0,
    },
  ];
}

async function trialsOf(specs: TrialSpec[], start: StartPlant): Promise<Trial[]> {
  const trials: Trial[] = [];
  for (const spec of specs) {
    const trial = await runTrial(spec, start);
    const { reason } = trial.switching;
    for (const note of [...trial.falseAlarms, ...(reason ? [`Not switched: ${reason}`] : [])]) {
      console.log(`Seed ${spec.seed}${spec.fault ? `, ${spec.fault}` : ''}: ${note}`);
    }
    trials.push({ ...trial, entries: [], truths: [] });
  }
  return trials;
}

async function targetsOn(plant: string, start: StartPlant): Promise<boolean> {
  let met = true;
  for (const { name, grid, spareLineId } of CASES) {
    const spec = { grid, spareLineId, imperfections: ORDINARY_PLANT, steadyUntilS: STEADY_UNTIL_S };
    const sound = SEEDS.map((seed) => ({ ...spec, seed }));
    const failing = meterFailures(grid).map((fault, index) => ({ ...sound[index % sound.length], fault }));
    for (const [specs, what] of [
      [sound, `${sound.length} seeds`],
      [failing, `${failing.length} runs with one meter failed`],
    ] as const) {
      met = report(`${name} on ${plant}, ${what}`, figuresOf(await trialsOf(specs, start))) && met;
    }
  }
  return met;
}

/** A check rather than a benchmark, so the loss shown, which no meter of that plant can tell to 10%, is held to its own ±. */
async function shortCase(program: string): Promise<boolean> {
  const [{ name, grid, spareLineId }] = CASES;
  const fault = `line-flow:D1-E1:stuck:${FAILS_AT_S}`;
  const spec = { grid, spareLineId, imperfections: ORDINARY_PLANT, seed: 1, fault, steadyUntilS: JUDGED_FROM_S + 12 };
  const figures = figuresOf(await trialsOf([spec], independentPlant(program, 'real'))).map((figure) => {
    if (figure.what.startsWith('Error of the loss')) return { ...figure, atMost: undefined };
    return figure.what.includes('±') ? { ...figure, atMost: 1 } : figure;
  });
  return report(`${name} on the independent plant in real time, with ${fault}`, figures);
}

async function wanderingLoads(): Promise<boolean> {
  const grid = dcLayerOf(loadCase('b4-modified'));
  const profile = readProfileFile(projectPath('resources/profiles/b4-modified.csv'), grid);
  const folder = mkdtempSync(join(tmpdir(), 'mtdc-wander-'));
  const shareAbove = async (noise: number, seed: number): Promise<number> => {
    const journalPath = join(folder, `${noise}-${seed}.sqlite`);
    const { overloadedS = NaN } = await runClosedLoop({ grid, profile, noise, seed, approve: 'all', journalPath });
    return (100 * overloadedS) / profileEndS(profile);
  };
  try {
    const shares: number[] = [];
    for (const seed of SEEDS) shares.push(await shareAbove(0.05, seed));
    return report('Time with a line above its rating on b4-modified, every proposal approved', [
      { what: 'Loads wandering by 5%, most of 10 seeds', value: Math.max(...shares), unit: '%', atMost: 5 },
      { what: '  median', value: median(shares), unit: '%' },
      { what: 'Steady loads', value: await shareAbove(0, 1), unit: '%' },
    ]);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

const results: boolean[] = [];
if (flags.short) {
  if (!flags.independent) throw new Error('--short needs --independent PLANT.py');
  results.push(await shortCase(flags.independent));
} else if (flags.independent) {
  results.push(await targetsOn('the independent plant', independentPlant(flags.independent, 'simulated')));
} else {
  results.push(report('A cycle on mesh-100 with an imperfect plant', await cycleTimes()), await wanderingLoads());
  results.push(await targetsOn('the emulator', emulatedPlant));
}
if (results.includes(false)) process.exitCode = 1;
