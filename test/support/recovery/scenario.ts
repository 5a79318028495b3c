import { readCaseFile } from '../../../electron/files/read-case.ts';
import { DEFAULT_SETTINGS, type Settings } from '../../../electron/protocol/settings.ts';
import type { GridCase } from '../../../solver/case/case.ts';
import { ratingMw } from '../../../solver/case/grid-size.ts';
import { loadCase, loadFault, projectPath, withLoads } from '../cases.ts';
import { randomAcDcGrid } from '../random-ac-grid.ts';
import { randomBipole } from '../random-bipole.ts';
import { randomGrid } from '../random-grid.ts';
import type { Dice } from './dice.ts';

export interface Scenario {
  grid: GridCase;
  settings: Settings;
  isImperfect: boolean;
  /** Its link reads back neither the converters' modes nor the power that is shed. */
  hasPlainLink?: boolean;
  seed: number;
  /** Its case, and what is drawn beside that. */
  traits: string[];
}

const CASES = {
  b4: (_, dice) => withLoads(loadCase('b4-modified'), dice.between(300, 900), dice.between(100, 480)),
  mesh: (seed) => randomGrid(5 + (seed % 3), seed),
  offshore: () => loadCase('offshore'),
  bipole: () => loadCase('bipole'),
  'random bipole': (seed) => randomBipole(4, seed),
  'one-pole station': () => loadFault('one-pole-station.json'),
  'AC ring': (seed) => randomAcDcGrid(4, seed),
  'AC island': () => readCaseFile(projectPath('test/fixtures/formats/ac-dc.m')),
} satisfies Record<string, (seed: number, dice: Dice) => GridCase>;

export function drawScenario(seed: number, dice: Dice): Scenario {
  const name = dice.weighted<keyof typeof CASES>({
    b4: 5,
    mesh: 4,
    offshore: 1,
    bipole: 2,
    'random bipole': 2,
    'one-pole station': 1,
    'AC ring': 2,
    'AC island': 2,
  });
  const plain = CASES[name](seed, dice);
  const [hasRamps, isSecure, isImperfect, proposes] = [0.45, 0.25, 0.3, 0.4].map((share) => dice.chance(share));
  const rampShare = dice.between(0.01, 0.03);
  const converters = plain.converters.map((each) =>
    hasRamps ? { ...each, rampMwPerS: rampShare * ratingMw(each) } : each,
  );
  const hasPlainLink = seed % 3 === 0;
  const drawn = {
    'plain link': hasPlainLink,
    ramps: hasRamps,
    'N-1': isSecure,
    imperfect: isImperfect,
    proposals: proposes,
  };
  return {
    grid: { ...plain, converters, security: isSecure ? 'n-1' : 'none' },
    settings: {
      ...DEFAULT_SETTINGS,
      method: proposes ? 'topology' : 'static',
      margin: dice.pick(['verified', 'none']),
      maxOperations: 1,
      lineRestS: 5,
    },
    isImperfect,
    hasPlainLink,
    seed,
    traits: [name, ...Object.entries(drawn).flatMap(([trait, isDrawn]) => (isDrawn ? [trait] : []))],
  };
}
