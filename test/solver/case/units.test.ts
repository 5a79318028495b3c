import { expect, test } from 'vitest';
import { describeEvent } from '../../../electron/protocol/describe.ts';
import { amountIn, moneyIn, moneyText, PER_HOUR, PER_MWH, unitsOf } from '../../../solver/case/units.ts';
import { loadCase } from '../../support/cases.ts';

const grid = loadCase('b4-modified');

function unitsAt(ratingMw: number, baseKv: number) {
  const converters = grid.converters.map((each) => ({ ...each, pMinMw: -ratingMw, pMaxMw: ratingMw }));
  return unitsOf({ ...grid, converters, buses: grid.buses.map((bus) => ({ ...bus, baseKv })) });
}

test.each([
  [0.05, 0.38, '30.0 kW', '380.0 V'],
  [1, 10, '600 kW', '10.0 kV'],
  [20, 20, '12.0 MW', '20.0 kV'],
  [10_000, 800, '6000 MW', '800.0 kV'],
])('a grid of %s MW at %s kV is written in its own units', (ratingMw, baseKv, power, voltage) => {
  const units = unitsAt(ratingMw, baseKv);
  expect([amountIn(units, 0.6 * ratingMw, 'MW', 0), amountIn(units, baseKv, 'kV', 1)]).toEqual([power, voltage]);
});

test('an entered figure is told as it was entered', () => {
  const override = { kind: 'line-derate', elementId: 'L', limitMw: 0.0071, operator: 'Operator A' } as const;
  expect(describeEvent({ type: 'override-set', override }, unitsAt(0.05, 0.38))?.text).toMatch(/to 7\.1 kW$/);
});

test('money keeps its decimals while it is small', () => {
  expect([-1_420_253.7, 13.487, 0.01234, 0].map(moneyText)).toEqual(['-1,420,254', '13.49', '0.0123', '0']);
});

test.each([
  ['EUR', '130,820 €/h', '50 €/MWh', '-7.25 €'],
  ['USD', '130,820 $/h', '50 $/MWh', '-7.25 $'],
  ['NOK', '130,820 NOK/h', '50 NOK/MWh', '-7.25 NOK'],
  [undefined, '130,820 /h', '50 /MWh', '-7.25'],
  ['eu', '130,820 /h', '50 /MWh', '-7.25'],
])('money in the currency %s is written %s', (currency, ...expected) => {
  const units = unitsOf({ ...grid, currency });
  expect([moneyIn(units, 130_820.4, PER_HOUR), moneyIn(units, 50, PER_MWH), moneyIn(units, -7.25)]).toEqual(expected);
});
