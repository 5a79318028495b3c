import type { Violation } from '../../case/operating-point.ts';
import { ratedAs } from '../../model/compile.ts';
import { canRegulate } from '../../model/elements/station.ts';
import type { DcState } from '../../model/equations/dc-grid.ts';
import type { Estimate } from '../../model/equations/estimate.ts';
import { rowsByRating } from '../../model/grid-limits.ts';
import type { Network } from '../../model/network.ts';
import { minus, type Operand, sum, times, type Variable } from '../../numerics/affine.ts';
import { type Expression, scaled } from '../../numerics/nonlinear/expression.ts';
import type { NonlinearProgram } from '../../numerics/nonlinear/program.ts';
import type { HeldState } from '../dispatch/held-state.ts';
import { stretched } from '../dispatch/stretch.ts';
import type { Breaker } from './breaker.ts';
import { TRANSITION_TUNING } from './tuning.ts';

const { cost: COST, freeSwingPu, guardBandShare } = TRANSITION_TUNING;

/** Keeps both sides as far from the voltage, short-term and breaker limits as it can. */
export function addHeadroom(
  program: NonlinearProgram,
  network: Network,
  sides: readonly DcState[],
  breaker: Breaker,
  tolerated: readonly Violation[],
): void {
  const worst = program.penalised(COST.worstEncroachment, 1);
  const encroachments = new Map<string, Variable>();
  const encroachmentOf = (key: string): Variable => {
    const encroachment = encroachments.get(key) ?? program.penalised(COST.encroachment, 1);
    if (!encroachments.has(key)) program.atMost(encroachment, worst);
    encroachments.set(key, encroachment);
    return encroachment;
  };
  /** value ≤ threshold with no encroachment, and ≤ limit with an encroachment of 1. */
  const softLimit = (value: Expression, encroachment: Variable, threshold: number, limit: number): void =>
    program.between(-Infinity, [...value, times(threshold - limit, encroachment)], threshold);

  const networks = { shortTerm: network, continuous: ratedAs(network, 'continuous') };
  for (const { shortTerm: limit, continuous } of sides.flatMap((side) => rowsByRating(networks, side))) {
    const { quantity, index, value, least, most } = limit;
    const encroachment = encroachmentOf(`${quantity} ${index}`);
    const widest = stretched(network, limit, tolerated);
    if (quantity === 'line-flow') {
      softLimit(value, encroachment, Math.min(continuous.most, (1 - guardBandShare) * most), widest.most);
    } else {
      const guardBand = guardBandShare * (most - least);
      softLimit(value, encroachment, most - guardBand, widest.most);
      softLimit(scaled(-1, value), encroachment, -least - guardBand, -widest.least);
    }
  }

  const { line, limitPu } = breaker;
  const { from, to, r } = network.branches[line];
  const [{ v, currents }] = sides;
  const [vFrom, vTo] = [v[from], v[to]];
  if (!vFrom || !vTo) return;
  // What flows in it, or would if it were closed with nothing else changing.
  const current = currents[line] ?? times(1 / r, minus(vFrom, vTo));
  withinMagnitude(program, current, program.penalised(COST.breakerPower, 1));
  for (const sign of limitPu < Infinity ? [1, -1] : []) {
    softLimit([times(sign, current)], encroachmentOf('breaker'), ((1 - guardBandShare) * limitPu) / r, limitPu / r);
  }
}

/** The redispatch penalty: no station moves further from its present state than is useful. */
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
    withinMagnitude(program, minus(power, present.pDc[at]), program.penalised(price, 1));
    if (present.v[station.node] === 0) return;
    const moved = minus(v, present.v[station.node]);
    withinMagnitude(program, moved, program.penalised(COST.movedVoltage, 1));
    withinMagnitude(program, moved, sum(freeSwingPu, program.penalised(COST.voltageSwing, 1)));
  });
}

function withinMagnitude(program: NonlinearProgram, value: Operand, most: Operand): void {
  program.atMost(value, most);
  program.atMost(times(-1, most), value);
}
