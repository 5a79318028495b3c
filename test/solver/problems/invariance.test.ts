import { describe, expect, it } from 'vitest';
import { readCaseFile } from '../../../electron/files/read-case.ts';
import { acDcFlow } from '../../../solver/analysis/power-flow/ac-dc-flow.ts';
import { droopFlow } from '../../../solver/analysis/power-flow/droop-flow.ts';
import { caseSetPoints } from '../../../solver/analysis/power-flow/set-points.ts';
import { type GridCase, hasAcNetwork } from '../../../solver/case/case.ts';
import type { OperatingPoint } from '../../../solver/case/operating-point.ts';
import { conductorCaseOf } from '../../../solver/case/poles.ts';
import { certify } from '../../../solver/certificate/certify.ts';
import { flowViolations } from '../../../solver/model/limits.ts';
import { seededRandom } from '../../../solver/numerics/random.ts';
import { hasDispatch } from '../../../solver/problems/dispatch/result.ts';
import { projectPath } from '../../support/cases.ts';
import { onBase, renamed, shuffled, withDeadIslands, withRadialFeeder } from '../../support/equivalent-grids.ts';
import { randomAcDcGrid } from '../../support/random-ac-grid.ts';
import { randomBipole } from '../../support/random-bipole.ts';
import { randomGrid } from '../../support/random-grid.ts';
import { dispatched, solved } from './support.ts';

const SEEDS = [1, 2, 3];

/** Each generator is set to a little less than the load of its own bus. */
function scheduledAcGrid(seed: number): GridCase {
  const grid = randomAcDcGrid(6, seed);
  return {
    ...grid,
    acGenerators: grid.acGenerators?.map((unit, at) => ({ ...unit, setPMw: grid.acLoads![at].pMw - 10, setVPu: 1.02 })),
  };
}

/** Each AC bus is a whole country, hundreds of times as large as its converter. */
function zonalGrid(seed: number): GridCase {
  const grid = scheduledAcGrid(seed);
  const addedMw = 150_000;
  return {
    ...grid,
    acGenerators: grid.acGenerators?.map((unit) => {
      return { ...unit, pMaxMw: unit.pMaxMw + addedMw, setPMw: unit.setPMw! + addedMw, costPerMw2h: 1e-5 };
    }),
    acLoads: grid.acLoads?.map((load) => ({ ...load, pMw: load.pMw + addedMw })),
  };
}

const KINDS: [string, (seed: number) => GridCase][] = [
  ['a DC grid', (seed) => randomGrid(8, seed)],
  ['an unbalanced bipole', (seed) => randomBipole(6, seed)],
  ['an AC/DC grid', scheduledAcGrid],
  ['a grid of large zones', zonalGrid],
];

function flowOf(given: GridCase): OperatingPoint {
  const grid = conductorCaseOf(given);
  const flow = hasAcNetwork(grid) ? acDcFlow(grid) : droopFlow(grid, caseSetPoints(grid));
  if (!flow) throw new Error('no steady state');
  expect(certify(grid, flow).mismatches).toEqual([]);
  return flow;
}

/** What must not change. The optimum is flat in some set-points, so of a dispatch only its objective is taken. */
function answerTo(grid: GridCase): { figures: Map<string, number>; violated: string[]; objective?: number } {
  const [flow, result] = [flowOf(grid), solved(grid, { static: true, margin: 'none' })];
  const { buses, acBuses = [], converters, generators } = flow;
  const violations = flowViolations(conductorCaseOf(grid), flow).filter(({ quantity }) => quantity !== 'unserved-load');
  return {
    figures: new Map([
      ...[...buses, ...acBuses].map(({ id, vPu }) => [id, 1000 * vPu] as const),
      ...converters.map(({ id, pDcMw }) => [id, pDcMw] as const),
      ...generators.map(({ id, pMw }) => [id, pMw] as const),
    ]),
    violated: violations.map(({ quantity, elementId }) => `${quantity} ${elementId}`).sort(),
    objective: hasDispatch(result) ? (result.costPerH ?? result.lossMw) : undefined,
  };
}

function expectSameAnswers(grid: GridCase, variants: GridCase[], nameOf = (id: string) => id): void {
  const { figures, violated, objective } = answerTo(grid);
  expect(objective).toBeGreaterThan(0);
  for (const answer of variants.map(answerTo)) {
    for (const [id, figure] of figures) expect(answer.figures.get(nameOf(id)), id).toBeCloseTo(figure, 3);
    expect(answer.violated).toEqual(violated.map((each) => each.replace(/(?<= ).*/, nameOf)).sort());
    expect(answer.objective! / objective!).toBeCloseTo(1, 5);
  }
}

describe.each(KINDS)('the power flow and the optimum of %s', (_, gridOf) => {
  it.each(SEEDS)('do not change with the base power, seed %i', (seed) => {
    const grid = gridOf(seed);
    const bases = [1, 10 ** (4 * seededRandom(seed)()), 10_000];
    expectSameAnswers(
      grid,
      bases.map((baseMva) => onBase(grid, baseMva)),
    );
  });

  it.each(SEEDS)('do not change with the order or the names of elements, seed %i', (seed) => {
    const grid = gridOf(seed);
    const nameOf = (id: string) => id.replace(/\d/g, (digit) => 'zyxwvutsrq'[Number(digit)]);
    expectSameAnswers(grid, [renamed(shuffled(grid, seed), nameOf)], nameOf);
  });

  it.each(SEEDS)('do not change with a de-energised island, seed %i', (seed) => {
    const grid = gridOf(seed);
    expectSameAnswers(
      grid,
      [40, 5000].map((loadMw) => withDeadIslands(grid, loadMw)),
    );
  });
});

it('chooses the same slack among generators of one size, in whatever order they come', () => {
  const grid = scheduledAcGrid(1);
  const unreferenced = { ...grid, acBuses: grid.acBuses?.map((bus) => ({ ...bus, reference: false })) };
  expectSameAnswers(
    unreferenced,
    SEEDS.map((seed) => shuffled(unreferenced, seed)),
  );
});

it.each([
  ['big-zones.m', 51_286_174, 1],
  ['shift-150.m', 5637.247, 0.001],
])('finds the least cost of %s on any base', (file, costPerH, within) => {
  const grid = readCaseFile(projectPath(`test/fixtures/faults/${file}`));
  for (const baseMva of [1, 100, 10_000]) {
    const result = dispatched(onBase(grid, baseMva), { static: true, margin: 'none' });
    expect(Math.abs(result.costPerH! - costPerH)).toBeLessThan(within);
  }
});

it('does not hide an overload of a small grid behind a large base power', () => {
  const grid = onBase(readCaseFile(projectPath('test/fixtures/cases/microgrid.json')), 10_000);
  const point = dispatched(grid, { static: true, margin: 'none' });
  const lines = grid.lines.map((line, at) => ({ ...line, limitMw: 0.99 * Math.abs(point.lines[at].fromMw) }));
  expect(certify({ ...grid, lines }, point).violations).not.toEqual([]);
});

describe('a power limit that stands for none', () => {
  it('gives the same optimum and the same price of losses however large it is', () => {
    const grid = scheduledAcGrid(1);
    const [modest, huge] = [1e4, 1e9].map((pMaxMw) => {
      const acGenerators = grid.acGenerators?.map((unit) => ({ ...unit, pMaxMw, costPerMw2h: 0.01 }));
      return dispatched({ ...grid, acGenerators }, { static: true, margin: 'none' });
    });
    expect(huge.costPerH! / modest.costPerH!).toBeCloseTo(1, 6);
    expect(huge.lossPricePerMwh).toBeCloseTo(modest.lossPricePerMwh!, 3);
  });
});

describe('a phase shift', () => {
  it.each(SEEDS)('on a radial branch turns the angles behind it and changes nothing else, seed %i', (seed) => {
    const random = seededRandom(seed);
    const withShifts = (...shiftsDeg: number[]) => withRadialFeeder(scheduledAcGrid(seed), 'ac2', shiftsDeg);
    const [plain, vectorGroups] = [withShifts(0, 0), withShifts(150, 330)];
    expectSameAnswers(plain, [vectorGroups, withShifts(180, -180), withShifts(360 * random(), -360 * random())]);
    const [before, after] = [plain, vectorGroups].map((grid) => flowOf(grid).acBuses!.at(-1)!.angleDeg);
    expect(after - before).toBeCloseTo(330 - 150, 5);
  });

  it('of 330° gives the angles of one of −30°', () => {
    const [turned, plain] = [330, -30].map(
      (shiftDeg) => flowOf(withRadialFeeder(scheduledAcGrid(1), 'ac2', [shiftDeg, 0])).acBuses!.at(-1)!.angleDeg,
    );
    expect(turned).toBeCloseTo(plain, 5);
  });

  it('changes nothing where the shifts around a loop add up to a whole turn', () => {
    const grid = scheduledAcGrid(1);
    const shiftsDeg = [150, 0, 180, 30];
    const acBranches = grid.acBranches?.map((branch, at) => ({ ...branch, shiftDeg: shiftsDeg[at] }));
    expectSameAnswers(grid, [{ ...grid, acBranches }]);
  });

  it('is found from starting angles that were saved without it', () => {
    const plain = withRadialFeeder(scheduledAcGrid(1), 'ac2', [0, 0]);
    const saved = flowOf(plain).acBuses!;
    const shifted = withRadialFeeder(scheduledAcGrid(1), 'ac2', [150, 0]);
    const acBuses = shifted.acBuses?.map((bus, at) => ({ ...bus, startAngleDeg: saved[at].angleDeg }));
    expectSameAnswers(plain, [{ ...shifted, acBuses }]);
  });
});
