import { describe, expect, it } from 'vitest';
import { droopFlow } from '../../../solver/analysis/power-flow/droop-flow.ts';
import type { GridCase } from '../../../solver/case/case.ts';
import type { OperatingPoint } from '../../../solver/case/operating-point.ts';
import { certify } from '../../../solver/certificate/certify.ts';
import { loadCase } from '../../support/cases.ts';
import { changed, dispatched, PASSED } from '../problems/support.ts';

const grid = loadCase('real-stations');
const point = dispatched(grid, { static: true });

describe('the certificate', () => {
  it.each<[string, (point: OperatingPoint) => unknown, string]>([
    ['a voltage', ({ buses }) => (buses[3].vPu += 1e-7), 'line-flow'],
    ['a line’s flow', ({ lines }) => (lines[0].toMw += 0.002), 'nodal-balance'],
    ['a converter’s AC power', ({ converters }) => (converters[0].pAcMw += 0.002), 'converter-loss'],
    ['a converter’s reactive power', ({ converters }) => (converters[0].qAcMvar += 20), 'converter-loss'],
    ['a generator', ({ generators }) => (generators[0].pMw += 0.002), 'ac-balance'],
    ['the loss', (wrong) => (wrong.lossMw += 0.002), 'total-loss'],
    ['a line’s state', ({ lines }) => (lines[0].closed = false), 'topology'],
    ['the order of a list', ({ buses }) => buses.reverse(), 'elements'],
    ['the length of a list', ({ generators }) => generators.pop(), 'elements'],
    ['a NaN', ({ converters }) => (converters[1].vConvPu = NaN), 'converter-loss'],
    ['power through a dead converter', ({ converters }) => (converters[1].vConvPu = 0), 'de-energised'],
  ])('finds an error in %s', (_, spoil, equation) => {
    const wrong = structuredClone(point);
    spoil(wrong);
    expect(certify(grid, wrong).mismatches.map((mismatch) => mismatch.equation)).toContain(equation);
  });

  it.each<[string, GridCase]>([
    ['bus-voltage', changed(grid, 'buses', { vMaxPu: 1.05 })],
    ['bus-voltage', changed(grid, 'buses', { vMinPu: 1.055 })],
    ['line-flow', changed(grid, 'lines', { limitMw: 299.99 })],
    ['converter-power', changed(grid, 'converters', { pMinMw: -500 })],
    ['converter-current', changed(grid, 'converters', { iMaxPu: 0.5 })],
    ['converter-reactive-power', changed(grid, 'converters', { qMaxMvar: 10 })],
    ['converter-voltage', changed(grid, 'converters', { vConvMaxPu: 1.04 })],
    ['converter-voltage', changed(grid, 'converters', { modulationMax: 0.8 })],
    ['converter-voltage', changed(grid, 'converters', { vAcMaxPu: 1.04 })],
    ['generator-power', changed(grid, 'generators', { pMaxMw: 200 })],
  ])('names a broken limit on %s', (quantity, stricter) => {
    const { mismatches, violations } = certify(stricter, point);
    expect(mismatches).toEqual([]);
    expect(new Set(violations.map((violation) => violation.quantity))).toEqual(new Set([quantity]));
  });

  it('holds lines to their short-term limit when asked', () => {
    expect(certify(changed(grid, 'lines', { limitMw: 260 }), point, 'short-term')).toEqual(PASSED);
    expect(certify(changed(grid, 'lines', { limitMw: 240 }), point, 'short-term').violations).not.toEqual([]);
  });

  it('accepts a flow with a dead bus, and names its load as unserved', () => {
    const split = changed(grid, 'lines', { closed: false, limitMw: undefined }, 'D1-E1', 'E1-B1');
    const { mismatches, violations } = certify(split, droopFlow(split, point.setPoints));
    expect(mismatches).toEqual([]);
    expect(violations).toContainEqual({
      quantity: 'unserved-load',
      elementId: 'Cb-E1',
      value: 520,
      limit: 0,
      unit: 'MW',
    });
  });
});
