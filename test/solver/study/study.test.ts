import { describe, expect, it } from 'vitest';
import { studyPicture } from '../../../electron/cli/study-picture.ts';
import type { Profile } from '../../../solver/case/profile.ts';
import { studyStretch } from '../../../solver/study/steady.ts';
import { steadyStretches } from '../../../solver/study/stretches.ts';
import { loadCase } from '../../support/cases.ts';
import { AC_BUS, linkWith, netGrid } from '../../support/pandapower.ts';

const b4 = loadCase('b4-modified');

function profileOf(...b1Mw: number[]): Profile {
  return {
    timeS: Float64Array.from(b1Mw, (_, row) => 10 * row),
    columns: new Map([['D-B1', Float64Array.from(b1Mw)]]),
  };
}
const spans = (profile: Profile) => steadyStretches(b4, profile).map(({ fromS, toS }) => `${fromS}-${toS}`);

describe('a study', () => {
  it('compares every method on a grid with a de-energised AC bus', () => {
    const grid = netGrid(linkWith({ bus: [AC_BUS], load: [{ name: 'Village', bus: 3, p_mw: 6 }] }));
    const { methods } = studyStretch(grid, { timeS: Float64Array.of(0), columns: new Map() }, { fromS: 0, toS: 0 }, 5);
    for (const method of methods)
      expect(method).toMatchObject({ status: 'feasible', violations: [{ elementId: 'Village', value: 6 }] });
  });

  it('takes each span in which nothing changes', () => {
    expect(spans(profileOf(400, 400, 400, 450, 500, 500))).toEqual(['0-20', '40-50']);
  });

  it('takes the lightest, median and heaviest instants of a profile that never rests', () => {
    expect(spans(profileOf(430, 500, 410, 400, 450))).toEqual(['0-0', '10-10', '30-30']);
    expect(spans(profileOf(400))).toEqual(['0-0']);
  });

  it('takes every time span with its own length, and three of a long export', () => {
    expect(spans({ ...profileOf(400, 400, 450, 500), heldUntilS: 45 })).toEqual(['0-20', '20-30', '30-45']);
    const rising = profileOf(...Array.from({ length: 101 }, (_, row) => 400 + row));
    expect(spans({ ...rising, heldUntilS: 1010 })).toEqual(['0-10', '500-510', '1000-1010']);
  });

  it('shows that local droop can lose less than static OPF, by overloading a line', () => {
    const profile = profileOf(571, 571);
    profile.columns.set('D-E1', Float64Array.of(520, 520));
    const [droop, staticOpf] = studyStretch(b4, profile, { fromS: 0, toS: 10 }, 600).methods;
    expect(droop.lossMw).toBeLessThan(staticOpf.lossMw!);
    expect(droop.violations).toMatchObject([{ quantity: 'line-flow', elementId: 'D1-E1' }]);
  });

  it('draws a method with no dispatch, and keeps names as text', () => {
    const empty = { timeS: Float64Array.of(0), columns: new Map() };
    const stretch = studyStretch(loadCase('overload'), empty, { fromS: 0, toS: 0 }, 600);
    const picture = studyPicture({ name: '<script>&', stretches: [stretch] });
    expect(picture).toMatch(/infeasible|none found/);
    expect(picture).not.toMatch(/<script|NaN|undefined/);
  });
});
