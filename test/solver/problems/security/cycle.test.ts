import { describe, expect, it } from 'vitest';
import type { GridCase } from '../../../../solver/case/case.ts';
import { seededRandom } from '../../../../solver/numerics/random.ts';
import type { Dispatch, InForce, SolveOptions } from '../../../../solver/problems/dispatch/result.ts';
import { loadCase } from '../../../support/cases.ts';
import { randomGrid } from '../../../support/random-grid.ts';
import { changed, dispatched } from '../support.ts';

const secure = (grid: GridCase, options: SolveOptions = {}) =>
  dispatched(grid, { static: true, security: 'n-1', margin: 'verified', now: () => 0, ...options });
const idsOf = ({ insecureOutages }: Dispatch) => insecureOutages!.map(({ outage }) => outage.id).sort();
const scaled = (grid: GridCase, factor: number): GridCase => ({
  ...grid,
  loads: grid.loads.map((load) => ({ ...load, pMw: factor * load.pMw })),
});

const withRatings = (grid: GridCase, factor: number): GridCase => ({
  ...grid,
  lines: grid.lines.map((line) => ({ ...line, limitMw: factor * line.limitMw! })),
});
const roomy = withRatings(randomGrid(12, 1), 1.3);

describe('from a dispatch whose disturbance margin lies outside the trust region', () => {
  const grid = changed(roomy, 'converters', { fluctuation: 0.2 });
  const relaxed = { ...secure(grid, { margin: 'none' }), heldBand: 0, secureBand: 0 };
  const marginFrom = (inForce: InForce) => secure(grid, { inForce }).secureBand;

  it('leaves it relaxed from one cycle to the next, and recovers it at a review', () => {
    expect(marginFrom(relaxed)).toBeLessThan(1);
    expect(marginFrom({ ...relaxed, isReviewDue: true })).toBe(1);
  });

  it('forgets what it relaxed on another topology', () => {
    expect(marginFrom({ ...relaxed, lines: relaxed.lines.with(0, { ...relaxed.lines[0], closed: false }) })).toBe(1);
  });

  it('starts cold as soon as it is less secure than the dispatch in force was', () => {
    expect(marginFrom({ ...relaxed, secureBand: 1 })).toBe(1);
    expect(marginFrom(secure(grid, { margin: 'none' }))).toBe(1);
  });
});

it('ends a search that no one cycle has the time for', () => {
  const grid = loadCase('mesh-25');
  const hurried = (inForce?: Dispatch) => {
    let looks = 0;
    return secure(grid, { margin: 'none', inForce, timeLimitS: 0.15, now: () => looks++ });
  };
  const first = hurried();
  let last = first;
  for (let cycle = 0; cycle < 12; cycle++) last = hurried(last);
  const unhurried = secure(grid, { margin: 'none' });
  expect(idsOf(first).length).toBeGreaterThan(idsOf(unhurried).length + 1);
  expect(idsOf(last).length).toBeLessThanOrEqual(idsOf(unhurried).length + 1);
  expect(last.givenUpOutages!.map(({ id }) => id).sort()).toEqual(idsOf(last));
});

it('sends the same set-points again while nothing changes', () => {
  for (let seed = 0; seed < 5; seed++) {
    const grid = changed(randomGrid(12, seed), 'converters', { deadBandPu: seed % 2 ? 0.002 : undefined });
    const first = secure(grid);
    expect(secure(grid, { inForce: first }).setPoints).toEqual(first.setPoints);
  }
});

it('follows loads that rise, and ends where a cold start does', () => {
  let inForce = secure(scaled(roomy, 0.9));
  for (const factor of [0.92, 0.94, 0.96, 0.98, 1]) {
    inForce = secure(scaled(roomy, factor), { inForce });
    expect([inForce.secure, inForce.secureBand]).toEqual([true, 1]);
  }
  expect(inForce.bindingOutages).not.toEqual([]);
  expect(inForce.lossMw / secure(roomy).lossMw).toBeCloseTo(1, 3);
});

it.each([0, 1, 2, 3])('does as well as a cold start after loads and prices have jumped, on grid %d', (seed) => {
  const [plain, random] = [withRatings(randomGrid(10, seed), 1.4), seededRandom(seed)];
  let inForce: Dispatch | undefined;
  for (let cycle = 0; cycle < 5; cycle++) {
    const generators = plain.generators.map((unit) => ({ ...unit, costPerMwh: 20 + 50 * random() }));
    const grid = scaled({ ...plain, generators }, 1 - 0.3 * random());
    inForce = secure(grid, { inForce });
    const fresh = secure(grid);
    expect(idsOf(inForce).length).toBeLessThanOrEqual(idsOf(fresh).length);
    if (fresh.secure && fresh.secureBand === 1) expect(inForce.costPerH! / fresh.costPerH!).toBeLessThan(1.002);
  }
});
