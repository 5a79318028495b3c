// `bench/recovery.ts` runs the same over thousands of seeds.
import { afterAll, expect, it } from 'vitest';
import { exercise, type Outcome, shareOneSolver } from '../../support/recovery/exercise.ts';

afterAll(shareOneSolver());

const SEEDS = [...Array.from({ length: 10 }, (_, index) => index + 1), 317, 352];
/** Each of these has found a fault. */
const TELLING_SEEDS = [22, 28, 50, 61, 146, 230, 359, 382, 1033, 1301, 1452, 1931];
const outcomes: Outcome[] = [];

it.each([...SEEDS, ...TELLING_SEEDS])(
  'the three rules, truth and liveness hold through the faults and orders of seed %d',
  async (seed) => {
    const outcome = await exercise(seed);
    outcomes.push(outcome);
    expect(outcome.findings, outcome.story.join('\n')).toEqual([]);
  },
);

it('those seeds have drawn every feature, and given each judge something to judge', () => {
  expect(outcomes.flatMap(({ traits }) => traits)).toEqual(
    expect.arrayContaining(['b4', 'bipole', 'AC ring', 'AC island', 'ramps', 'N-1', 'imperfect', 'proposals']),
  );
  const judged = outcomes.flatMap(({ counts }) => Object.entries(counts).filter(([, count]) => count > 0));
  expect(new Set(judged.map(([name]) => name))).toEqual(new Set(Object.keys(outcomes[0].counts)));
});
