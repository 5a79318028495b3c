import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { assessSwitch } from '../../../solver/advice/assess.ts';
import { analyseContingencies } from '../../../solver/analysis/contingency/contingencies.ts';
import { acDcFlow } from '../../../solver/analysis/power-flow/ac-dc-flow.ts';
import { droopFlow } from '../../../solver/analysis/power-flow/droop-flow.ts';
import { caseSetPoints } from '../../../solver/analysis/power-flow/set-points.ts';
import type { GridCase } from '../../../solver/case/case.ts';
import { importMatlab } from '../../../solver/case/formats/matlab/import-matlab.ts';
import { parseCase } from '../../../solver/case/formats/parse-case.ts';
import { conductorCaseOf } from '../../../solver/case/poles.ts';
import { withPositionsOf } from '../../../solver/case/single-line.ts';
import { certify } from '../../../solver/certificate/certify.ts';
import { dcLayerOf } from '../../../solver/model/dc-layer.ts';
import { flowViolations } from '../../../solver/model/limits.ts';
import { loadCase, loadFault, projectPath, withLoads } from '../../support/cases.ts';
import { asBipole, randomBipole } from '../../support/random-bipole.ts';
import { changed, dispatched, openLines, solved } from './support.ts';

const bipole = loadCase('bipole');
const unrated = changed(bipole, 'lines', { limitMw: undefined });
const b4 = loadCase('b4-modified');
const flowOf = (grid: GridCase) => droopFlow(grid, caseSetPoints(grid));
const near = (values: number[], digits: number) => values.map((value) => expect.closeTo(value, digits));

describe('the power flow of a bipole', () => {
  it('has the voltages of nodal analysis, with a pole converter and a conductor out', () => {
    const flow = flowOf(bipole);
    expect(flow.buses.map(({ positiveKv, negativeKv, neutralKv }) => [positiveKv, negativeKv, neutralKv])).toEqual([
      near([526.39542, -530.526533, 1.650959], 5),
      near([525.427043, -531.537757, 2.468363], 5),
      near([525, -525, 0], 5),
      near([523.813083, -521.522109, 1.783485], 5),
    ]);
    expect(flow.lossMw).toBeCloseTo(29.28777, 5);
    expect(flow.lines.reduce((sum, { fromMw, toMw }) => sum + fromMw + toMw, 0)).toBeCloseTo(29.28777, 5);
  });

  it('names a conductor that is overloaded though its line is not, as the certificate does', () => {
    const grid = changed(changed(bipole, 'buses', { neutralLimitKv: 2 }), 'lines', { returnLimitKa: 0.73 });
    const broken = flowViolations(grid, flowOf(grid));
    expect(broken.map(({ quantity, elementId }) => `${quantity} ${elementId}`)).toEqual([
      'line-flow Hub-North-',
      'neutral-voltage Isle',
      'return-current Hub-Isle',
    ]);
    expect(
      certify(grid, flowOf(grid))
        .violations.map(({ value }) => value)
        .sort(),
    ).toEqual(near(broken.map(({ value }) => value).sort(), 6));
  });

  it('is that of the single-line grid while it is balanced', () => {
    expect(flowOf(asBipole(b4)).buses.map(({ vPu }) => vPu)).toEqual(
      near(
        flowOf(b4).buses.map(({ vPu }) => vPu),
        9,
      ),
    );
  });

  it('keeps one pole running when the other has no steady state', () => {
    const flow = flowOf(changed(unrated, 'converters', { inService: false }, 'North+'));
    expect(flow.buses.map(({ positiveKv, negativeKv }) => [positiveKv, negativeKv! < -500])).toEqual(
      Array(4).fill([0, true]),
    );
    expect([flow.cutOffMw, flow.deadBusIds]).toEqual([800, []]);
  });

  it('lets a symmetric monopole run on with a conductor out, and no earth', () => {
    const symmetric = changed(withLoads(b4, 300, 250), 'lines', { poles: 2 });
    const grid = parseCase(changed(symmetric, 'lines', { conductorsOut: ['negative'] }, 'A1-B1a'));
    const line = dispatched(grid, { static: true }).lines.find(({ id }) => id === 'A1-B1a')!;
    expect([line.negativeKa, line.positiveKa! > 0.1, flowOf(grid).cutOffMw]).toEqual([0, true, 0]);
  });

  it('carries nothing on a line with every conductor out', () => {
    expect(acDcFlow(loadFault('conductors-out.m'))!.lines.map(({ fromMw }) => Math.abs(fromMw))).toEqual(
      near([0, 304.64], 2),
    );
    const grid = changed(b4, 'lines', { conductorsOut: ['positive'] }, 'A1-B1a');
    expect(flowOf(grid).lossMw).toBe(flowOf(changed(b4, 'lines', { closed: false }, 'A1-B1a')).lossMw);
  });
});

describe('the certificate of a bipole', () => {
  const flow = flowOf(unrated);
  it('passes its power flow', () => expect(certify(unrated, flow)).toEqual({ mismatches: [], violations: [] }));

  it.each([
    ['buses', 'positiveKv'],
    ['buses', 'negativeKv'],
    ['buses', 'neutralKv'],
    ['buses', 'vPu'],
    ['lines', 'positiveKa'],
    ['lines', 'returnKa'],
    ['lines', 'fromMw'],
  ] as const)('fails a wrong or missing %s.%s', (list, field) => {
    const [first, ...rest] = flow[list];
    for (const value of [Object(first)[field] + 0.01, undefined]) {
      expect(certify(unrated, { ...flow, [list]: [{ ...first, [field]: value }, ...rest] }).mismatches).not.toEqual([]);
    }
  });

  it('fails the flow of another earth or return', () => {
    const others = [changed(unrated, 'buses', { earthOhm: 5 }, 'Hub'), changed(unrated, 'lines', { returnOhm: 2 })];
    for (const other of others) expect(certify(unrated, flowOf(other)).mismatches).not.toEqual([]);
  });
});

describe('the dispatch of a bipole', () => {
  it('is that of the single-line grid while it is balanced, with its switch and its proof', () => {
    const [plain, result] = [dispatched(b4), dispatched(asBipole(b4))];
    expect(result).toMatchObject({
      status: 'optimal',
      lossMw: expect.closeTo(plain.lossMw, 4),
      lowerBoundMw: expect.closeTo(plain.lowerBoundMw, 3),
    });
    expect([openLines(result), openLines(plain).length]).toEqual([openLines(plain), 1]);
  });

  it('is not mirrored where the negative conductors differ from the positive', () => {
    const result = dispatched(changed(unrated, 'lines', { negativeOhm: 5 }), { static: true, margin: 'none' });
    expect(result.status).toBe('feasible');
    expect(result.lossMw).toBeGreaterThan(dispatched(unrated, { static: true, margin: 'none' }).lossMw);
  });

  it('is a local optimum that its set-points reproduce, on random unbalanced and mixed grids', () => {
    for (const seed of [0, 1, 2, 4, 5, 7, 8, 9]) {
      const grid = randomBipole(8, seed);
      const result = dispatched(grid, { static: true, margin: 'verified' });
      expect([result.status, result.lowerBoundMw, result.heldBand]).toEqual(['feasible', 0, 1]);
      expect(result.lossMw).toBeLessThan(flowOf(grid).lossMw);
      expect(droopFlow(withPositionsOf(grid, result), result.setPoints).lossMw).toBeCloseTo(result.lossMw, 6);
    }
  });

  it.each([
    ['returns', changed(unrated, 'lines', { returnLimitKa: 0.4 })],
    ['neutrals', changed(unrated, 'buses', { neutralLimitKv: 1 })],
  ])('keeps the limits of its %s, which cost it wind', (_, limited) => {
    const windy = (grid: GridCase) =>
      changed(grid, 'generators', { pMinMw: 0, costPerMwh: -10 }, 'GHub+', 'GHub-', 'GIsle-');
    const costOf = (grid: GridCase) => dispatched(windy(grid), { static: true, margin: 'verified' }).costPerH!;
    expect(costOf(limited)).toBeGreaterThan(costOf(unrated) + 100);
  });

  it('finds none where a conductor must be overloaded', () => expect(solved(bipole).status).toBe('not-found'));

  it('withstands the loss of each pole of each line and station', () => {
    const grid = asBipole(withLoads(b4, 300, 250));
    const result = dispatched(grid, { static: true, security: 'n-1', margin: 'none' });
    const contingencies = analyseContingencies(grid, result.setPoints);
    expect([result.secure, contingencies.length]).toEqual([true, 2 * (b4.lines.length + b4.converters.length)]);
    expect(contingencies.flatMap(({ violations }) => violations)).toEqual([]);
  });

  it('opens one pole of a line in safe steps', () => {
    const grid = conductorCaseOf(asBipole(withLoads(b4, 300, 250)));
    const options = {
      margin: 'none',
      maxOperations: 1,
      minSavingMw: 0,
      minSavingShare: 0,
      closingLimitPu: 0.05,
      timeLimitS: 100,
    } as const;
    const { steps, obstacle } = assessSwitch(grid, [{ lineId: 'A1-B1a-', action: 'open' }], options);
    expect([obstacle, steps.filter(({ kind }) => kind === 'operate').length]).toEqual([undefined, 1]);
  });
});

it.each([
  [changed(bipole, 'buses', { earthOhm: undefined }), /converters.*the DC grid of "Hub\+" has no earth/],
  [changed(bipole, 'lines', { conductorsOut: ['return'] }, 'Hub-Isle', 'Isle-South'), /"Isle-" has no return path/],
  [changed(bipole, 'lines', { poles: 1 }), /"Isle-South" has no negative conductor/],
  [
    changed(bipole, 'lines', { returnOhm: undefined, conductorsOut: ['return'] }, 'Hub-Isle'),
    /"Hub-Isle" has no return conductor/,
  ],
  [changed(bipole, 'lines', { poles: 1, negativeOhm: 2 }), /negativeOhm: "Hub-North" has no negative conductor/],
  [changed(bipole, 'lines', { dcDcStage: true }), /"Hub-North" is a DC\/DC stage/],
  [
    { ...bipole, buses: [...bipole.buses, { ...bipole.buses[0], id: 'Hub+' }] },
    /"Hub\+" is the name of one pole of "Hub"/,
  ],
])('refuses a bipole that cannot be, by name (%#)', (grid, message) => {
  expect(() => parseCase(grid)).toThrow(message);
});

it("reads PowerModelsMCDC's poles, earths and conductors", () => {
  const source = readFileSync(projectPath('test/fixtures/faults/conductors-out.m'), 'utf8')
    .replace('Qacmax Qacmin', 'Qacmax Qacmin conv_confi connect_at ground_type ground_z status_p status_n')
    .replace('100 -100;', '100 -100 2 0 1 0.5 1 1;')
    .replace('100 -100;', '100 -100 1 2 0 0 0 1;')
    .replace('2 2 0.01 0 1 1 1;', '1 2 0.02 2 0 1 1;');
  const { grid } = importMatlab(source);
  expect(grid.converters.map(({ id, pole, pMaxMw }) => [id, pole, pMaxMw])).toEqual([
    ['C1+', 'positive', 200],
    ['C1-', 'negative', 200],
    ['C2', 'negative', 400],
  ]);
  expect(grid.buses[0]).toMatchObject({ earthOhm: 450, neutralLimitKv: 30 });
  expect(conductorCaseOf(grid).lines).toMatchObject([
    { id: '1-2_2-', limitKa: expect.closeTo(400 / 300, 8), resistanceOhm: 9 },
  ]);
  expect(grid.lines[1].returnOhm).toBe(18);
});

describe('a bipole that is earthed through a high resistance', () => {
  it('has the same power flow wherever on their droop lines its set-points lie', () => {
    const layer = dcLayerOf(loadFault('one-pole-station.json'));
    const isOpen = (id: string) => ['6-1+', '4-5+', '3-4-'].includes(id);
    const grid = { ...layer, lines: layer.lines.map((line) => ({ ...line, closed: !isOpen(line.id) })) };
    const { setPoints, lossMw } = dispatched(grid, { static: true, margin: 'none' });
    const slid = setPoints.map((each) =>
      each.control === 'droop' && each.id.endsWith('+')
        ? { ...each, pDcMw: each.pDcMw + 300, vPu: each.vPu - (300 * each.droopPu) / grid.baseMva }
        : each,
    );
    expect(droopFlow(grid, slid)).toMatchObject({ deadBusIds: [], lossMw: expect.closeTo(lossMw, 4) });
  });
});
