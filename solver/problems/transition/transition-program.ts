import type { Violation } from '../../case/operating-point.ts';
import { networkOf } from '../../model/compile.ts';
import { canRegulate } from '../../model/elements/station.ts';
import type { DcState } from '../../model/equations/dc-grid.ts';
import type { Estimate } from '../../model/equations/estimate.ts';
import type { Network } from '../../model/network.ts';
import { minus, type Operand, sum, times, type Variable } from '../../numerics/affine.ts';
import { type Expression, scaled } from '../../numerics/nonlinear/expression.ts';
import type { NonlinearProgram } from '../../numerics/nonlinear/program.ts';
import type { HeldState } from '../dispatch/held-state.ts';
import { stretched } from '../dispatch/stretch.ts';
import type { Breaker } from './breaker.ts';

/**
 * What a transition weighs, most important first. Strain is 0 where a quantity is comfortable and 1 on its limit; the
 * rest are per unit. Moving one MW from one station to another costs twice `movedPower`, so the line is unloaded for
 * as long as that takes a tenth of a MW off it.
 */
const COST = {
  worstStrain: 100,
  strain: 1,
  breakerPower: 0.5,
  movedPower: 0.025,
  /** A schedule stands for an AC network or a contract, so it is left only to keep a limit. */
  movedOffSchedule: 0.5,
  movedVoltage: 0.05,
  voltageSwing: 30,
};
/** A lower voltage level buys a little line headroom, which is not worth swinging the whole grid further than this. */
const FREE_SWING_PU = 0.01;

/** A line is comfortable within its continuous limit; any quantity, only this share of its band short of the limit. */
const COMFORT_SHARE = 0.1;

/** Keeps both sides as far from the voltage, short-term and breaker limits as it can. */
export function addHeadroom(
  program: NonlinearProgram,
  network: Network,
  sides: readonly DcState[],
  breaker: Breaker,
  tolerated: readonly Violation[],
): void {
  const { grid, baseMw } = network;
  const worst = costed(program, COST.worstStrain);
  const strains = new Map<string, Variable>();
  const strainOf = (key: string): Variable => {
    const strain = strains.get(key) ?? costed(program, COST.strain);
    if (!strains.has(key)) program.atMost(strain, worst);
    strains.set(key, strain);
    return strain;
  };
  /** value ≤ comfortable at no strain, and ≤ limit at a strain of 1. */
  const ease = (value: Expression, strain: Variable, comfortable: number, limit: number): void =>
    program.between(-Infinity, [...value, times(comfortable - limit, strain)], comfortable);

  const continuous = networkOf(grid, 'continuous', baseMw).branches;
  for (const limit of sides.flatMap(({ limits }) => limits)) {
    const { quantity, index, value, least, most } = limit;
    const strain = strainOf(`${quantity} ${index}`);
    const widest = stretched(network, limit, tolerated);
    if (quantity === 'line-flow') {
      const [steady, brief] = [continuous[index], network.branches[index]];
      const share = Math.min(steady.forward / brief.forward || 1, steady.iMax / brief.iMax || 1, 1 - COMFORT_SHARE);
      ease(value, strain, share * most, widest.most);
    } else {
      const comfort = COMFORT_SHARE * (most - least);
      ease(value, strain, most - comfort, widest.most);
      ease(scaled(-1, value), strain, -least - comfort, -widest.least);
    }
  }

  const { line, limitPu } = breaker;
  const { from, to, r } = network.branches[line];
  const [{ v, currents }] = sides;
  const [vFrom, vTo] = [v[from], v[to]];
  if (!vFrom || !vTo) return;
  // What flows in it, or would if it were closed with nothing else changing.
  const current = currents[line] ?? times(1 / r, minus(vFrom, vTo));
  withinMagnitude(program, current, costed(program, COST.breakerPower));
  for (const sign of limitPu < Infinity ? [1, -1] : []) {
    ease([times(sign, current)], strainOf('breaker'), ((1 - COMFORT_SHARE) * limitPu) / r, limitPu / r);
  }
}

/** The redispatch penalty: no station moves further from where it stands than is useful. */
export function addRedispatchPenalty(
  program: NonlinearProgram,
  network: Network,
  before: HeldState,
  present: Estimate,
): void {
  network.stations.forEach((station, at) => {
    const [power, v] = [before.powers.get(station.index), before.v[station.node]];
    if (!power || !v || !canRegulate(station)) return;
    const isScheduled = station.generators.some((unit) => network.grid.generators[unit].scheduleMw !== undefined);
    const price = isScheduled ? COST.movedOffSchedule : COST.movedPower;
    withinMagnitude(program, minus(power, present.pDc[at]), costed(program, price));
    if (present.v[station.node] === 0) return;
    const moved = minus(v, present.v[station.node]);
    withinMagnitude(program, moved, costed(program, COST.movedVoltage));
    withinMagnitude(program, moved, sum(FREE_SWING_PU, costed(program, COST.voltageSwing)));
  });
}

function costed(program: NonlinearProgram, cost: number): Variable {
  const variable = program.variable(0, Infinity, 1);
  program.addCost([times(cost, variable)]);
  return variable;
}

function withinMagnitude(program: NonlinearProgram, value: Operand, most: Operand): void {
  program.atMost(value, most);
  program.atMost(times(-1, most), value);
}
