import { describe, expect, it } from 'vitest';
import type { Converter } from '../../../../solver/case/case.ts';
import { stationAt } from '../../../../solver/model/elements/station.ts';
import { seededRandom } from '../../../../solver/numerics/random.ts';
import { loadCase } from '../../../support/cases.ts';

const station = loadCase('real-stations').converters[0];

/** Tries AC node voltages and reactive currents on a grid, with phasors. */
function leastCurrentBySearch(converter: Converter, pNode: number, capPu: number) {
  const { rPu: r, xPu: x, vAcMinPu, vAcMaxPu } = converter;
  let least = Infinity;
  for (let step = 0; step <= 50; step++) {
    const vNode = vAcMinPu + ((vAcMaxPu - vAcMinPu) * step) / 50;
    for (let im = -0.6; im <= 0.6; im += 0.001) {
      const re = -pNode / vNode;
      const [vRe, vIm] = [vNode + r * re - x * im, r * im + x * re];
      const qMvar = (vIm * re - vRe * im) * 1000;
      if (vRe * vRe + vIm * vIm > capPu ** 2 || qMvar < converter.qMinMvar || qMvar > converter.qMaxMvar) continue;
      least = Math.min(least, Math.hypot(re, im));
    }
  }
  return least;
}

describe('a station', () => {
  it('runs at a point within its limits, and a search finds none with less current', () => {
    const random = seededRandom(1);
    let compared = 0;
    for (let trial = 0; trial < 150; trial++) {
      const qMinMvar = -300 + 350 * random();
      const converter = { ...station, xPu: 0.3 * random(), qMinMvar, qMaxMvar: qMinMvar + 20 + 400 * random() };
      const [pNode, capPu] = [2 * random() - 1, 0.92 + 0.2 * random()];
      const searched = leastCurrentBySearch(converter, pNode, capPu);
      if (searched === Infinity) continue;
      compared++;
      const state = stationAt(converter, 1000, pNode, capPu);
      expect(state.current).toBeLessThanOrEqual(searched + 1e-9);
      expect(state.current * state.vConv).toBeCloseTo(Math.hypot(state.pAc, state.qAc), 10);
      expect(state.vConv).toBeLessThan(capPu + 1e-9);
      expect(state.qAc * 1000).toBeGreaterThan(converter.qMinMvar - 1e-6);
      expect(state.qAc * 1000).toBeLessThan(converter.qMaxMvar + 1e-6);
    }
    expect(compared).toBeGreaterThan(100);
  });

  it('with no impedance has one AC voltage, as high as the cap allows', () => {
    const state = stationAt({ ...station, rPu: 0, xPu: 0 }, 1000, 0.5, 1);
    expect(state).toMatchObject({ pAc: -0.5, qAc: 0, vConv: 1, vNode: 1, current: 0.5 });
    expect(state.pDc).toBeCloseTo(0.5 - 0.0011 - 0.0015 * 0.5 - 0.008 * 0.25, 12);
  });

  it('shows a terminal voltage above a cap that it cannot keep', () => {
    const state = stationAt(station, 1000, 0.5, 0.6);
    expect(state.vConv).toBeGreaterThan(0.6);
    expect(state.qAc).toBeCloseTo(-0.5, 10);
  });
});
