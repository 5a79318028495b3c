import { describe, expect, it } from 'vitest';
import { droopPicture } from '../../../../renderer/diagram/details/droop.ts';
import { factsOf } from '../../../../renderer/diagram/details/facts.ts';
import { droopFlow } from '../../../../solver/analysis/power-flow/droop-flow.ts';
import { caseSetPoints } from '../../../../solver/analysis/power-flow/set-points.ts';
import { loadCase } from '../../../support/cases.ts';
import { dispatched, lostReading, reading, stateAfter } from '../../../support/staged-events.ts';

const b4 = loadCase('b4-modified');

describe('the droop picture', () => {
  it('has the plant’s operating point on the line through the set-point, wherever the load takes it', () => {
    for (const loadFactor of [1, 1.3]) {
      const picture = droopPicture(stateAfter(b4, ...dispatched(b4), reading(b4, loadFactor)), false, 0);
      const [, low, high] = picture.characteristic;
      const kvAt = (powerMw: number) => low.y + ((powerMw - low.x) * (high.y - low.y)) / (high.x - low.x);
      expect(picture.setPoint).toEqual({ x: 460, y: 380 });
      expect(kvAt(460)).toBeCloseTo(380, 6);
      expect(kvAt(picture.operatingPoint!.x)).toBeCloseTo(picture.operatingPoint!.y, 4);
    }
  });

  it('has a dead band upright and each segment at its own slope, with the operating point on them', () => {
    const shape = { deadBandPu: 0.002, droopSegments: [{ beyondPu: 0.004, droopPu: 0.01 }] };
    const grid = { ...b4, converters: b4.converters.map((each) => ({ ...each, ...shape })) };
    for (const loadFactor of [0.7, 1.05, 1.3]) {
      const picture = droopPicture(stateAfter(grid, ...dispatched(grid), reading(grid, loadFactor)), false, 0);
      const { characteristic: points, operatingPoint } = picture;
      expect(points.filter(({ x }) => x === 460).map(({ y }) => y - 380)).toEqual([
        expect.closeTo(0.76),
        expect.closeTo(-0.76),
      ]);
      const next = points.findIndex(({ y }) => y < operatingPoint!.y);
      const [above, below] = [points[next - 1], points[next]];
      const share = (operatingPoint!.y - above.y) / (below.y - above.y);
      expect(above.x + share * (below.x - above.x)).toBeCloseTo(operatingPoint!.x, 1);
    }
  });

  it('ends the slope where the generation that is available ends', () => {
    const state = stateAfter(b4, ...dispatched(b4), reading(b4, 1, { availableMw: [1000, 1000, 400, 1000] }));
    expect(droopPicture(state, false, 3).characteristic.map(({ x }) => x)).toEqual([120, 120, 400, 400]);
  });

  it('is upright at the present load for a converter with nothing to vary', () => {
    const state = stateAfter(b4, ...dispatched(b4), reading(b4, 1.2));
    expect(new Set(droopPicture(state, false, 1).characteristic.map(({ x }) => x))).toEqual(new Set([-510]));
  });

  it('has only its limits before any dispatch or reading', () => {
    expect(droopPicture(stateAfter(b4), true, 0)).toMatchObject({ characteristic: [], operatingPoint: undefined });
  });
});

describe('the facts', () => {
  it('of a two-pole line give the direction and the loss that the power flow has', () => {
    const grid = loadCase('cigre-b4');
    const { lines } = droopFlow(grid, caseSetPoints(grid));
    const state = stateAfter(grid, reading(grid));
    grid.lines.forEach(({ id, from, to }, index) => {
      const facts = factsOf(state, false, { kind: 'line', id })!;
      expect(parseFloat(facts.list.Loss!)).toBeCloseTo(lines[index].fromMw + lines[index].toMw, 1);
      expect(facts.meaning).toBe(lines[index].fromMw > 0 ? `from ${from} to ${to}` : `from ${to} to ${from}`);
    });
  });

  it('say that a set-point was not sent until the plant has confirmed one', () => {
    const listAfter = (count: number) =>
      factsOf(stateAfter(b4, ...dispatched(b4).slice(0, count)), false, { kind: 'converter', id: 'Cb-A1' })!.list;
    expect(listAfter(1)).toHaveProperty(['Set-point, not sent']);
    expect(listAfter(3)['Set-point']).toMatch(/^460.0\sMW at 380.0\skV$/);
  });

  it('are stale after a lost reading, and absent for an element of another grid', () => {
    const state = stateAfter(b4, reading(b4), lostReading(b4));
    expect(factsOf(state, false, { kind: 'load', id: 'D-B1' })).toMatchObject({ figure: '425.0\u00a0MW', stale: true });
    expect(factsOf(state, false, { kind: 'bus', id: 'Z9' })).toBeUndefined();
  });
});
