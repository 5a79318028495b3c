import { describe, expect, it } from 'vitest';
import { advise } from '../../../../solver/advice/advise.ts';
import { assessSwitch } from '../../../../solver/advice/assess.ts';
import { remedyFor } from '../../../../solver/advice/remedy.ts';
import { exposesLoad } from '../../../../solver/advice/switch-option.ts';
import { analyseContingencies, isWithstood } from '../../../../solver/analysis/contingency/contingencies.ts';
import { describeRisk } from '../../../../solver/analysis/contingency/risks.ts';
import { droopFlow } from '../../../../solver/analysis/power-flow/droop-flow.ts';
import { caseSetPoints } from '../../../../solver/analysis/power-flow/set-points.ts';
import type { GridCase } from '../../../../solver/case/case.ts';
import { topologyOf, withTopology } from '../../../../solver/case/topology.ts';
import { certify } from '../../../../solver/certificate/certify.ts';
import { severityOf } from '../../../../solver/model/limits.ts';
import type { Dispatch } from '../../../../solver/problems/dispatch/result.ts';
import { TUNING } from '../../../../solver/problems/security/tuning.ts';
import { loadCase, withLoads } from '../../../support/cases.ts';
import { randomGrid } from '../../../support/random-grid.ts';
import { changed, dispatched, openLines } from '../support.ts';

const offshore = { ...loadCase('offshore'), security: undefined };
const b4 = loadCase('b4-modified');
const SECURE = { security: 'n-1', margin: 'none' } as const;
const ADVICE = {
  margin: 'none',
  maxOperations: 1,
  minSavingMw: 0.02,
  minSavingShare: 0.01,
  closingLimitPu: 0.05,
  timeLimitS: 100,
  now: () => 0,
} as const;

/** By the power flow of the case with each element out, and the certificate's limits. */
function insecureIds(grid: GridCase, result: Dispatch) {
  const held = withTopology(grid, topologyOf(result));
  const contingencies = [
    ...held.lines.map(({ id }) => [id, changed(held, 'lines', { closed: false }, id)] as const),
    ...held.converters.map(({ id }) => [id, changed(held, 'converters', { inService: false }, id)] as const),
  ];
  const violates = (each: GridCase) =>
    certify(each, droopFlow(each, result.setPoints), 'contingency').violations.some(
      ({ quantity }) => quantity !== 'unserved-load',
    );
  return contingencies.filter(([, each]) => violates(each)).map(([id]) => id);
}

describe('the offshore grid', () => {
  it.each([
    [0, 4, -309_399.7, 1543],
    [1, 5, -372_451.9, 721],
  ])(
    'with %d operations has %d insecure outages, and is secure at %d an hour',
    (maxOperations, insecure, costPerH, curtailedMw) => {
      const plain = dispatched(offshore, { margin: 'none', maxOperations });
      const secure = dispatched(offshore, { ...SECURE, maxOperations });
      expect([insecureIds(offshore, plain).length, insecureIds(offshore, secure), plain.secure]).toEqual([
        insecure,
        [],
        undefined,
      ]);
      expect(secure).toMatchObject({
        secure: true,
        costPerH: expect.closeTo(costPerH, -1),
        curtailedMw: expect.closeTo(curtailedMw, 0),
      });
      expect(secure.securityCostPerH).toBeCloseTo(secure.costPerH! - plain.costPerH!, 0);
    },
  );

  it('takes its security from the case unless told otherwise, and costs less with an outage exempt', () => {
    const grid = { ...offshore, security: 'n-1' } as const;
    const secure = dispatched(grid, { static: true });
    const plain = dispatched(grid, { static: true, security: 'none' });
    const exempt = analyseContingencies(grid, plain.setPoints)
      .filter((each) => !isWithstood(each))
      .map(({ outage }) => outage);
    expect(dispatched(grid, { static: true, exempt: exempt.slice(1) }).costPerH).toBeGreaterThan(
      plain.costPerH! + 1000,
    );
    expect(dispatched(grid, { static: true, exempt })).toMatchObject({ secure: true, costPerH: plain.costPerH });
    expect(secure.costPerH).toBeGreaterThan(plain.costPerH! + 1e5);
  });
});

it('secures all that it can of the demo grid, and names the rest', () => {
  const result = dispatched(b4, { ...SECURE, static: true });
  expect(insecureIds(b4, dispatched(b4, { static: true, margin: 'none' })).length).toBeGreaterThan(10);
  expect(insecureIds(b4, result)).toEqual(['D1-E1', 'E1-B1']);
  expect([result.secure, result.insecureOutages!.map(({ outage }) => outage.id).sort()]).toEqual([
    false,
    ['D1-E1', 'E1-B1'],
  ]);
});

it('retries a relaxed contingency with little excess', () => {
  const grid = loadCase('mesh-25');
  expect(
    insecureIds(grid, dispatched(grid, { static: true, security: 'n-1', margin: 'verified' })).length,
  ).toBeLessThanOrEqual(11);
});

it('rejects a larger disturbance margin that increases existing N-1 violations', () => {
  const grid = withLoads(b4, 571, 520);
  const [plain, withMargin] = (['none', 'verified'] as const).map((margin) =>
    dispatched(grid, { ...SECURE, margin, static: true, now: () => 0 }),
  );
  const overloadOf = ({ insecureOutages }: Dispatch) =>
    insecureOutages!.reduce((sum, { violations }) => sum + severityOf(violations[0]), 0);
  expect(insecureIds(grid, withMargin)).toEqual(insecureIds(grid, plain));
  expect(overloadOf(withMargin)).toBeLessThan(overloadOf(plain) + TUNING.tie.excess);
  expect(withMargin.heldBand).toBe(1);
});

it('does not hang a load on one line to call the grid secure', () => {
  const grid = changed(withLoads(b4, 425, 290), 'lines', { shortTermLimitMw: 280, limitMw: 280 }, 'D1-E1');
  expect(openLines(dispatched(grid, { ...SECURE, maxOperations: 1 }))).not.toContain('D1-E1');
});

it('is secure at every corner of the margin that it reports, on random grids with dead bands', () => {
  let secure = 0;
  for (let seed = 0; seed < 8; seed++) {
    const plain = randomGrid(7, seed);
    const lines = plain.lines.map((line) => ({ ...line, limitMw: 1.6 * line.limitMw! }));
    const grid = changed({ ...plain, lines }, 'converters', { deadBandPu: seed % 2 ? 0.002 : undefined });
    const result = dispatched(grid, { static: true, security: 'n-1', margin: 'verified' });
    const named = result.insecureOutages!.map(({ outage }) => outage.id);
    for (let bits = 0; bits < 2 ** grid.loads.length; bits++) {
      const loadsMw = grid.loads.map(
        ({ pMw }, at) => pMw * (1 + 0.1 * result.secureBand! * ((bits >> at) & 1 ? 1 : -1)),
      );
      expect(insecureIds(withLoads(grid, ...loadsMw), result).filter((id) => !named.includes(id))).toEqual([]);
    }
    secure += Number(result.secure && result.secureBand === 1);
  }
  expect(secure).toBeGreaterThan(2);
});

describe('a contingency', () => {
  const link = { ...b4, lines: b4.lines.filter(({ id }) => id !== 'D1-E1') };
  const of = (grid: GridCase, id: string) =>
    analyseContingencies(grid, caseSetPoints(grid)).find(({ outage }) => outage.id === id)!;

  it('is secure where it only cuts off what it disconnects', () => {
    expect(of(withLoads(link, 425, 100), 'E1-B1')).toMatchObject({
      cutOffMw: 100,
      collapsedBusIds: [],
      violations: [],
    });
  });

  it('is a collapse where the other generators cannot take over', () => {
    const lost = of(changed(b4, 'generators', { pMaxMw: 280 }), 'Cb-A1');
    expect([isWithstood(lost), lost.collapsedBusIds.length, lost.cutOffMw]).toEqual([false, 7, 905]);
  });
});

describe('advice', () => {
  it('names the load that a switch would hang on one line, and ranks it below one that spares it', () => {
    const { options } = advise(loadCase('mesh-25'), {
      ...ADVICE,
      margin: 'paper',
      maxOperations: 3,
      minSavingShare: 0.002,
    });
    expect(options.map(exposesLoad)).toEqual(options.map(exposesLoad).sort());
    const [risk] = assessSwitch(withLoads(b4, 425, 280), [{ lineId: 'D1-E1', action: 'open' }], ADVICE).risks!;
    expect(describeRisk(risk)).toBe(
      'Afterwards, the loss of line E1-B1 would cut off 280.0 MW of load, against none now.',
    );
  });

  it('keeps the offshore grid secure', () => {
    const [best] = advise(offshore, { ...ADVICE, security: 'n-1' }).options;
    expect(best).toMatchObject({ operations: [{ lineId: 'South-West' }], after: { insecureOutages: 0 } });
  });

  it('closes a line that makes the grid secure, though it saves nothing', () => {
    const grid = changed(
      changed(withLoads(b4, 425, 280), 'lines', { closed: false }, 'A1-B1b', 'A1-C2'),
      'lines',
      { switchable: false },
      'A1-C2',
    );
    const { options } = advise(changed(grid, 'generators', { pMaxMw: 130 }, 'G-B2', 'G-D1', 'G-C2'), {
      ...ADVICE,
      security: 'n-1',
      minSavingMw: 100,
    });
    expect(options[0]).toMatchObject({
      operations: [{ lineId: 'A1-B1b', action: 'close' }],
      secures: expect.any(Array),
    });
  });
});

describe('a remedy', () => {
  const remedy = (grid: GridCase, id: string) => remedyFor(grid, caseSetPoints(grid), { kind: 'line', id }, ADVICE);

  it('is a redispatch where that will do', () => {
    expect(remedy(withLoads(b4, 425, 400), 'A1-B1a')).toMatchObject({
      kind: 'redispatch',
      operations: [],
      shedding: [],
    });
  });

  it('closes a spare line, and otherwise sheds the least load', () => {
    const spare = { ...b4.lines.find(({ id }) => id === 'E1-B1')!, id: 'spare', closed: false };
    expect(remedy({ ...withLoads(b4, 300, 400), lines: [...b4.lines, spare] }, 'D1-E1')).toMatchObject({
      kind: 'switch',
      operations: [{ lineId: 'spare' }],
    });
    expect(remedy(b4, 'D1-E1')).toMatchObject({
      kind: 'shedding',
      shedding: [{ elementId: 'Cb-E1', loadMw: expect.closeTo(-181, 0) }],
    });
  });
});
