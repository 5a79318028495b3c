import { describe, expect, it } from 'vitest';
import { readCaseFile } from '../../../electron/files/read-case.ts';
import { type Diagnosis, diagnosisOf } from '../../../solver/analysis/diagnosis.ts';
import { acDcFlow, acDcFlowOrDiagnosis } from '../../../solver/analysis/power-flow/ac-dc-flow.ts';
import type { GridCase } from '../../../solver/case/case.ts';
import type { NoDispatch, SolveOptions } from '../../../solver/problems/dispatch/result.ts';
import { whatIf } from '../../../solver/study/what-if.ts';
import { projectPath } from '../../support/cases.ts';
import { randomBipole } from '../../support/random-bipole.ts';
import { countingClock, solved } from '../problems/support.ts';

const grid = readCaseFile(projectPath('test/fixtures/formats/ac-dc.m'));

/** Only a converter feeds the island of bus 7. */
function withIslandLoad(pMw: number): GridCase {
  return { ...grid, acLoads: grid.acLoads!.map((load) => (load.bus === '7' ? { ...load, pMw } : load)) };
}

/** A load at unity power factor behind a reactance of 0.5 pu from 1 pu, which can pass 1 pu at most. */
function withWeakFeeder(loadPu: number): GridCase {
  const { bus } = grid.acGenerators![0];
  return {
    ...grid,
    acBuses: [...grid.acBuses!, { id: 'far', vMinPu: 0.9, vMaxPu: 1.1 }],
    acBranches: [...grid.acBranches!, { id: 'weak', from: bus, to: 'far', inService: true, rPu: 0, xPu: 0.5 }],
    acGenerators: grid.acGenerators!.map((unit) => (unit.bus === bus ? { ...unit, setVPu: 1 } : unit)),
    acLoads: [...grid.acLoads!, { id: 'D-far', bus: 'far', pMw: loadPu * grid.baseMva }],
  };
}

function whyNoDispatch(given: GridCase, options: SolveOptions = { static: true }): Diagnosis {
  const { status, diagnosis } = solved(given, { margin: 'none', ...options }) as NoDispatch;
  expect(status).toBe('not-found');
  return diagnosis!;
}

describe('with no dispatch', () => {
  it('names the island that is short of power, and the limits in its way', () => {
    const { cause, acIslands, violations, mismatches, message } = whyNoDispatch(withIslandLoad(130));
    expect([cause, mismatches]).toEqual(['locally-infeasible', []]);
    expect(acIslands).toContain('7');
    expect(violations).toContainEqual(expect.objectContaining({ quantity: 'converter-power', elementId: 'C3' }));
    expect(message).toMatch(/The AC island of bus 7 has 130.0 MW of load, and its generators and converters can give/);
  });

  it('names the bus that no violation would supply', () => {
    expect(whyNoDispatch(withWeakFeeder(50)).mismatches[0]).toMatchObject({ network: 'ac', busId: 'far' });
  });

  it('names the DC buses of a bipole that is short of generation', () => {
    const bipole = randomBipole(6, 2);
    const generators = bipole.generators.map((unit) => ({ ...unit, pMaxMw: 50 }));
    const { mismatches, message } = whyNoDispatch({ ...bipole, generators });
    const shortMw = bipole.loads.reduce((sum, { pMw }) => sum + pMw, -50 * generators.length);
    expect(mismatches.reduce((sum, { pMw }) => sum + pMw, 0) / shortMw).toBeCloseTo(1, 2);
    expect(message).toMatch(/its generators can give 200.0 MW at most/);
  });

  it('blames the time limit only where it cut a search short', () => {
    const hurried = (isStatic: boolean) =>
      whyNoDispatch(withIslandLoad(130), { static: isStatic, timeLimitS: 0.001, now: countingClock(1) });
    expect(hurried(true).cause).toBe('locally-infeasible');
    expect(hurried(false)).toMatchObject({ cause: 'time-limit', violations: hurried(true).violations });
  });

  it('calls it a stall where a feasible state exists, or the restoration phase fails', () => {
    const feasible = diagnosisOf(grid, 'dispatch', { violations: [], mismatches: [] }, false);
    expect(feasible.message).toMatch(/^The solver stalled. The equations and limits can all be met/);
    expect(diagnosisOf(grid, 'dispatch', undefined, false).message).toMatch(
      /^The solver stalled. Check for impedances/,
    );
  });
});

it('gives the load beyond the nose of a feeder as the mismatch of a power flow', () => {
  expect(acDcFlow(withWeakFeeder(0.95))).toBeDefined();
  expect(acDcFlow(withWeakFeeder(1.3))).toBeUndefined();
  const { cause, mismatches, violations } = acDcFlowOrDiagnosis(withWeakFeeder(1.3)) as Diagnosis;
  expect([cause, mismatches.length, mismatches[0].busId]).toEqual(['locally-infeasible', 1, 'far']);
  expect(mismatches[0].pMw + mismatches[0].qMvar).toBeCloseTo(0.3 * grid.baseMva, 0);
  expect(violations).toMatchObject([{ elementId: 'far', value: expect.closeTo(Math.SQRT1_2, 1) }]);
});

it.each(['local-droop', 'static'] as const)('reaches study mode under %s', (method) => {
  const { status, notes } = whatIf(withWeakFeeder(50), { method, margin: 'none' }, { timeLimitS: 60 });
  expect(status).toBe('not-found');
  expect(notes[0]).toMatch(/AC bus far would have a deficit/);
});
