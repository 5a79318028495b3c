import { expect, test } from 'vitest';
import type { ProposalOption } from '../../../electron/protocol/records.ts';
import {
  exposuresInBrief,
  isNotAdvised,
  noRiskText,
  risksInBrief,
  risksOf,
} from '../../../renderer/proposals/risks.ts';
import type { StudyResult } from '../../../solver/advice/switch-option.ts';
import type { Risk } from '../../../solver/analysis/contingency/risks.ts';
import { loadCase } from '../../support/cases.ts';
import { stateAfter } from '../../support/staged-events.ts';

const loading = (lineId: string, share: number) => ({ highestLoading: { lineId, share } });
const studyResult = (outageShare: number, cutOffMw = 0): StudyResult => ({
  lossMw: 5,
  lineMw: [],
  violations: [],
  ...loading('L1', 1),
  worstOutage: { lineId: 'L2', cutOffMw, ...loading('L3', outageShare) },
});
const risks = (before: StudyResult, after: StudyResult, stepShare = 1) =>
  risksOf({
    id: 'open L0',
    operations: [],
    savingMw: 1,
    savingShare: 0.2,
    relieves: [],
    before,
    after,
    steps: [{ kind: 'dispatch', purpose: 'transition', ...loading('L4', stepShare) }],
  }).map(({ text }) => text.replaceAll('\u00a0', ' '));

test('an outage that gets no worse, or stays within the limits, is no risk of the switch', () => {
  expect(risks(studyResult(1.6), studyResult(1.6))).toEqual([]);
  expect(risks(studyResult(0.5), studyResult(0.9))).toEqual([]);
});

test('an option of an older journal is not said to leave no station on one line', () => {
  const textOf = (after: StudyResult) => noRiskText({ after } as ProposalOption);
  const outage = { kind: 'line', id: 'L2' } as const;
  const worstContingency = { outage, cutOffMw: 0, collapsedBusIds: [], violations: [] };
  expect(textOf({ ...studyResult(0.5), worstContingency })).toContain('no station');
  expect(textOf(studyResult(0.5))).not.toContain('no station');
});

test('a worse outage and an overload while switching are both named', () => {
  expect(risks(studyResult(1.6), studyResult(1.9), 1.14)).toEqual([
    'Losing L2 would then load L3 to 190%.',
    'L4 carries 114% for seconds while switching.',
  ]);
});

test('load that an outage would newly cut off is named before its loading', () => {
  expect(risks(studyResult(1.6), studyResult(1.9, 480))).toEqual(['Losing L2 would then cut off 480 MW.']);
});

test('risks are named in the order of the contingencies, in brief too, and rule a switch out only under N-1', () => {
  const violations = [{ quantity: 'line-flow', elementId: 'L3', value: 450, limit: 360, unit: 'MW' } as const];
  const worse = {
    outage: { kind: 'converter', id: 'C1' },
    cutOffMw: 0,
    collapsedBusIds: [] as string[],
    violations,
  } as const;
  const radial = (id: string, busId: string, lostInfeedMw: number): Risk => ({
    kind: 'radial',
    outage: { kind: 'line', id },
    islandedBusIds: [busId],
    lostInfeedMw,
    converterId: 'Cw',
  });
  const option: ProposalOption = {
    id: 'open L0',
    operations: [],
    savingMw: 1,
    savingShare: 0.2,
    relieves: [],
    steps: [],
    before: studyResult(1),
    after: studyResult(1),
    risks: [
      radial('L6', 'East', 300),
      radial('L7', 'West', 900),
      { kind: 'single-fed', outage: { kind: 'line', id: 'L5' }, cutOffMw: 200, beforeMw: 0 },
      { kind: 'worse-outage', after: { ...worse, ...loading('L3', 1.5) }, wasWithstood: true },
    ],
  };
  expect(risksOf(option).map(({ text }) => text.replaceAll('\u00a0', ' '))).toEqual([
    'New N-1 violation in contingency C1: L3 at 150%.',
    'Contingency L5 would cut off 200 MW, against none now.',
    'Leaves West on one line: losing L7 takes 900 MW of infeed from Cw.',
    'Leaves East on one line: losing L6 takes 300 MW of infeed from Cw.',
  ]);
  expect(risksInBrief(option)).toMatch(
    /^New N-1 violation in contingency C1 · 200.MW of load on one line · 2 more risks$/,
  );
  expect(exposuresInBrief(option)).toMatch(/^200.MW of load, West, East on one line \(up to 900.MW at risk\)$/);
  expect(['b4-modified', 'offshore'].map((name) => isNotAdvised(stateAfter(loadCase(name)), option))).toEqual([
    false,
    true,
  ]);
});
