import { lineLimitsMw } from '../elements/line.ts';
import type { GridCase } from '../grid/case.ts';
import type { OperatingPoint, Violation } from '../grid/operating-point.ts';
import { minus, type Operand, sum, times, type Variable } from '../numerics/affine.ts';
import type { Program } from '../numerics/conic/program.ts';
import type { Breaker } from './breaker.ts';
import type { Side } from './transition-side.ts';

/**
 * What a transition weighs, most important first. Strain is 0 where a quantity is comfortable and 1 on its limit; the
 * rest are per unit. Moving one MW from one station to another costs twice `movedPower`, so the line is unloaded for
 * as long as that takes a tenth of a MW off it.
 */
const COST = { worstStrain: 100, strain: 1, breakerPower: 1, movedPower: 0.05, movedVoltage: 0.05, voltageSwing: 30 };
/** A lower voltage level buys a little line headroom, which is not worth swinging the whole grid further than this. */
const FREE_SWING_PU = 0.01;

/** A line is comfortable within its continuous limit; any quantity, only this share of its band short of the limit. */
const COMFORT_SHARE = 0.1;
const UNBOUNDED = 1000;

/** Keeps both sides as far from the voltage, short-term and breaker limits as it can. */
export function addHeadroom(
  program: Program,
  grid: GridCase,
  [before, after]: readonly Side[],
  breaker: Breaker,
  tolerated: readonly Violation[],
): void {
  const worst = costed(program, COST.worstStrain);
  const newStrain = (): Variable => {
    const strain = costed(program, COST.strain);
    program.atMost(strain, worst);
    return strain;
  };
  const eased = (strain: Variable, comfortable: number, limit: number): Operand =>
    sum(comfortable, times(limit - comfortable, strain));
  const brokenAt = (quantity: Violation['quantity'], id: string): number[] =>
    tolerated.filter((each) => each.quantity === quantity && each.elementId === id).map(({ value }) => value);

  grid.buses.forEach(({ id, vMinPu, vMaxPu }, bus) => {
    const [strain, comfort, broken] = [newStrain(), COMFORT_SHARE * (vMaxPu - vMinPu), brokenAt('bus-voltage', id)];
    const least = eased(strain, (vMinPu + comfort) ** 2, Math.min(vMinPu, ...broken) ** 2);
    const most = eased(strain, (vMaxPu - comfort) ** 2, Math.max(vMaxPu, ...broken) ** 2);
    for (const w of [before.w[bus], after.w[bus]]) if (w) program.between(least, w, most); // (12)
  });

  // At the lowest voltages, a rating in kA holds whatever the program makes of them.
  const lowest = grid.buses.map(({ vMinPu }) => ({ vPu: vMinPu }));
  const [continuousMw, shortTermMw] = [
    lineLimitsMw(grid, lowest, 'continuous'),
    lineLimitsMw(grid, lowest, 'short-term'),
  ];
  grid.lines.forEach((line, index) => {
    const limitMw = shortTermMw[index];
    if (limitMw === Infinity) return;
    const comfortableMw = Math.min(continuousMw[index], (1 - COMFORT_SHARE) * limitMw);
    const mostMw = Math.max(limitMw, ...brokenAt('line-flow', line.id));
    const most = eased(newStrain(), comfortableMw / grid.baseMva, mostMw / grid.baseMva);
    for (const state of [before.lines[index], after.lines[index]]) {
      if (state) withinMagnitude(program, state.flow, minus(most, state.halfLoss)); // (11)
    }
  });

  const { line, from, to, limitPu } = breaker;
  if (!before.w[from] || !before.w[to]) return;
  const g = before.network.baseMw / grid.baseMva / before.network.branches[line].r;
  const current = times(g / (before.nearPu[from] + before.nearPu[to]), minus(before.w[from], before.w[to]));
  withinMagnitude(program, current, costed(program, COST.breakerPower));
  if (limitPu === Infinity) return;
  withinMagnitude(program, current, eased(newStrain(), (1 - COMFORT_SHARE) * g * limitPu, g * limitPu));
}

/** Moves no station further from where it stands than is useful. */
export function addInertia(program: Program, grid: GridCase, side: Side, present: OperatingPoint): void {
  side.regulators.forEach((regulator, index) => {
    const { vPu } = present.buses[side.network.wiring.busIndex(grid.converters[index].bus)];
    if (!regulator) return;
    const pPu = present.converters[index].pDcMw / grid.baseMva;
    withinMagnitude(program, minus(regulator.p, pPu), costed(program, COST.movedPower));
    if (vPu === 0) return;
    withinMagnitude(program, minus(regulator.v, vPu), costed(program, COST.movedVoltage));
    withinMagnitude(program, minus(regulator.v, vPu), sum(FREE_SWING_PU, costed(program, COST.voltageSwing)));
  });
}

function costed(program: Program, cost: number): Variable {
  const variable = program.variable(0, UNBOUNDED);
  program.addCost(times(cost, variable));
  return variable;
}

function withinMagnitude(program: Program, value: Operand, most: Operand): void {
  program.between(times(-1, most), value, most);
}
