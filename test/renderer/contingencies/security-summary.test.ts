import { expect, test } from 'vitest';
import { rankMeasured, type SecurityEstimate } from '../../../electron/protocol/security.ts';
import { effectText } from '../../../renderer/contingencies/effect-text.ts';
import { securitySummary } from '../../../renderer/contingencies/security-summary.ts';
import { stateShowing } from '../../../renderer/diagram/calculated-state.ts';
import { conditionsOf } from '../../../renderer/diagram/conditions.ts';
import { type Contingency, flowAfter } from '../../../solver/analysis/contingency/contingencies.ts';
import { caseSetPoints } from '../../../solver/analysis/power-flow/set-points.ts';
import type { Violation } from '../../../solver/case/operating-point.ts';
import { loadCase } from '../../support/cases.ts';
import { stateAfter } from '../../support/staged-events.ts';

const contingency = (id: string, fields: Partial<Contingency> = {}): Contingency => ({
  outage: { kind: 'line', id },
  cutOffMw: 0,
  collapsedBusIds: [],
  violations: [],
  ...fields,
});
const overload = (elementId: string, value: number): Violation => ({
  quantity: 'line-flow',
  elementId,
  value,
  limit: 300,
  unit: 'MW',
});
const plain = (text: string): string => text.replaceAll('\u00a0', ' ');
const islanding = contingency('L1', { islandedBusIds: ['West'], lostInfeedMw: 900, lostInfeedConverterId: 'Cw' });

test('a line with a high short-term limit is not hidden behind a worse violation', () => {
  const both = contingency('L1', { violations: [overload('L2', 402)], highestLoading: { lineId: 'L3', share: 1.6 } });
  expect(plain(effectText(both))).toBe('L2 flow 402.0 MW, limit 300.0 MW; L3 at 160%');
});

test('a slight overload does not read 100%', () => {
  const slight = { violations: [overload('L2', 301.2)], highestLoading: { lineId: 'L2', share: 1.004 } };
  expect(plain(effectText(contingency('L1', slight)))).toBe('L2 at 100.4%');
});

test('with AC networks, only the DC grid is called secure', () => {
  const state = { ...stateAfter(loadCase('b4-modified')), security: { screening: {}, insecure: [], remedies: [] } };
  expect(securitySummary(state, false).title).toBe('N-1 secure');
  expect(securitySummary({ ...state, wholeCase: state.grid }, false).title).toBe('N-1 secure in the DC grid');
});

test('islanding outranks an excess within the error of the meters, and a loaded return a less loaded line', () => {
  const ranked = rankMeasured([
    contingency('noise', { violations: [overload('L2', 300.1)] }),
    contingency('line', { highestLoading: { lineId: 'L2', share: 1.05 } }),
    contingency('return', { highestReturnLoading: { lineId: 'L2', share: 1.1 } }),
    islanding,
  ]);
  expect(ranked.map((each) => plain(effectText(each)))).toEqual([
    'West islanded; Cw loses 900 MW of infeed',
    'L2 return at 110%, within its short-term limit',
    'L2 at 105%, within its short-term limit',
    'no violation',
  ]);
});

test('where N-1 is not asked for, the line is quiet and claims only what the estimate found', () => {
  const summary = (estimate: SecurityEstimate) =>
    securitySummary(
      {
        ...stateAfter(loadCase('b4-modified')),
        security: { screening: { estimate }, insecure: [islanding.outage], remedies: [] },
      },
      false,
    );
  const cost = { mw: 0.4 };
  expect(summary({ cost, insecureCount: 0 }).tone).toBe('noted');
  expect(plain(summary({ cost, insecureCount: 0 }).text)).toContain('N-1 would cost about 0.40 MW of loss.');
  expect(summary({ cost, insecureCount: 1 }).text).toContain('No N-1 secure dispatch was found: the best leaves 1');
  expect(summary({}).text).not.toContain('cost');
});

test('the post-contingency diagram marks a line only above its short-term limit', () => {
  const b4 = loadCase('b4-modified');
  const flow = flowAfter(b4, caseSetPoints(b4), { kind: 'line', id: 'E1-B1' });
  const line = b4.lines.findIndex(({ id }) => id === 'D1-E1');
  const isMarked = (shortTermLimitMw: number): boolean => {
    const grid = { ...b4, lines: b4.lines.with(line, { ...b4.lines[line], shortTermLimitMw }) };
    return conditionsOf(stateShowing(stateAfter(grid), grid, flow, [], 'contingency'), false).lines[line].overloaded;
  };
  expect([360, 600].map(isMarked)).toEqual([true, false]);
});
