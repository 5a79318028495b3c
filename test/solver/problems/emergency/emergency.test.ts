import { describe, expect, it } from 'vitest';
import { droopFlow } from '../../../../solver/analysis/power-flow/droop-flow.ts';
import { certify } from '../../../../solver/certificate/certify.ts';
import { hasDispatch } from '../../../../solver/problems/dispatch/result.ts';
import { bindingConstraintsOf } from '../../../../solver/problems/emergency/binding-constraints.ts';
import { emergencyDispatch } from '../../../../solver/problems/emergency/emergency.ts';
import { loadCase, withLoads } from '../../../support/cases.ts';
import { changed, dispatched, solved } from '../support.ts';

const b4 = loadCase('b4-modified');
const stopped = { now: () => 0 };
const AMPLE_S = 1000;

describe('the emergency dispatch', () => {
  it('shares an overload evenly between the lines that must carry it', () => {
    const { violations } = emergencyDispatch(loadCase('infeasible'), stopped)!;
    expect(violations.map(({ elementId }) => elementId)).toEqual(['D1-E1', 'E1-B1']);
    for (const { value } of violations) expect(value).toBeCloseTo(326.3, 0);
  });

  it.each(['overload', 'infeasible'])('of %s obeys the physics, and is where its set-points lead', (name) => {
    const grid = loadCase(name);
    const emergency = emergencyDispatch(grid, stopped)!;
    expect(certify(grid, emergency)).toEqual({ mismatches: [], violations: emergency.violations });
    expect(droopFlow(grid, emergency.setPoints).lossMw).toBeCloseTo(emergency.lossMw, 6);
  });

  it('gives a relief that is just enough', () => {
    const { reliefMw } = emergencyDispatch(loadCase('infeasible'), stopped)!;
    const isFeasibleLess = (shedMw: number) =>
      hasDispatch(solved(withLoads(b4, 425, 650 - shedMw), { static: true, margin: 'none' }));
    expect([isFeasibleLess(reliefMw! - 0.1), isFeasibleLess(reliefMw! + 0.1)]).toEqual([false, true]);
  });

  it('is the ordinary dispatch where there is one', () => {
    const emergency = emergencyDispatch(b4, stopped)!;
    expect(emergency).toMatchObject({ violations: [], reliefMw: 0 });
    expect(emergency.lossMw).toBeCloseTo(dispatched(b4, { static: true, margin: 'none' }).lossMw, 3);
  });

  it('names voltages where the band is too narrow, and a converter that its load overloads', () => {
    const quantities = (grid: typeof b4) =>
      new Set(emergencyDispatch(grid, stopped)!.violations.map(({ quantity }) => quantity));
    expect(quantities(changed(b4, 'buses', { vMinPu: 1.058 }))).toEqual(new Set(['bus-voltage']));
    expect(quantities(changed(b4, 'converters', { pMinMw: -450 }))).toEqual(new Set(['converter-power']));
  });

  it('does not exist where the generators cannot balance the load', () => {
    expect(emergencyDispatch(changed(b4, 'generators', { pMaxMw: 200 }), stopped)).toBeUndefined();
  });
});

describe('the obstacles', () => {
  it('of a shortage are the generators, and load to shed', () => {
    const { violations, reliefMw, relief } = bindingConstraintsOf(changed(b4, 'generators', { pMaxMw: 200 }), AMPLE_S);
    expect(violations.map(({ elementId }) => elementId)).toEqual(b4.generators.map(({ id }) => id));
    expect(reliefMw).toBeGreaterThan(905 - 800);
    expect(reliefMw).toBeLessThan(905 - 800 + 5);
    expect(relief!.every(({ loadMw }) => loadMw < 0)).toBe(true);
  });

  it('of a surplus are the generator that must run, and load to add', () => {
    const { violations, reliefMw, relief } = bindingConstraintsOf(withLoads(b4, 10, 20), AMPLE_S);
    expect(violations).toMatchObject([{ elementId: 'G-C2', limit: 120 }]);
    expect(reliefMw).toBeCloseTo(89.6, 0);
    expect(relief!.every(({ loadMw }) => loadMw > 0)).toBe(true);
  });

  it('of a DC injection that its lines cannot carry away are relieved at that injection', () => {
    const grid = changed(
      { ...b4, dcInjections: [{ id: 'wind', bus: 'B2', pMw: 700 }] },
      'converters',
      { inService: false },
      'Cb-B2',
    );
    expect(bindingConstraintsOf(grid, AMPLE_S).relief![0]).toMatchObject({
      element: 'dc-injection',
      elementId: 'wind',
    });
  });
});
