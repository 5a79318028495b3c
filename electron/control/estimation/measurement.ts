import type { AdviceOptions } from '../../../solver/advice/switch-option.ts';
import type { PlantUncertainty } from '../../../solver/advice/switching-risk.ts';
import type { BackOff } from '../../../solver/analysis/estimation/back-off.ts';
import type { GridCase, Line } from '../../../solver/case/case.ts';
import { indexById } from '../../../solver/case/topology.ts';
import { type BreakerState, isLive, type Snapshot } from '../../protocol/plant.ts';
import type { FeasibleOrders } from '../overrides/feasible-orders.ts';
import type { Terms } from '../terms.ts';

/** A snapshot in which every value is good. */
export interface GoodSnapshot extends Snapshot {
  busPu: number[];
  converterMw: number[];
  converterAvailable: boolean[];
  loadMw: number[];
  availableMw: number[];
  lineMw: number[];
}

/** The estimated state on a known topology: the only thing that the console acts on. Its cases have what was learned. */
export interface Measurement {
  atMs: number;
  /** In force when it was taken, and so for all that is worked out from it. */
  terms: Terms;
  snapshot: GoodSnapshot;
  /** The overrides of `terms`, as far as they can be followed now. */
  orders: FeasibleOrders;
  /** With the operator's locks and overrides, and each limit backed off by its uncertainty: what is dispatched. */
  grid: GridCase;
  backOff: BackOff;
  /** The same with the real limits, which switching is judged by. It is `grid` itself where nothing is backed off. */
  rated: GridCase;
  /** What set-points are checked on. It has no orders, and every converter that could run: they say which do. */
  physical: GridCase;
  /** With AC networks, once they have a schedule: what a switch is checked against. */
  ac?: AdviceOptions['ac'];
  /** What must be added to each converter's set voltage for it to act as meant. */
  offsetsPu: readonly number[];
  /** The plant is just its case and follows set-points at once, as only a simulation does. */
  isIdeal: boolean;
  doubts(): PlantUncertainty;
}

export function isGood(snapshot: Snapshot): snapshot is GoodSnapshot {
  return snapshot.faults.length === 0;
}

export function isSettled(breaker: BreakerState): boolean {
  return breaker === 'open' || breaker === 'closed';
}

export interface LineReading {
  line: Line;
  from: number;
  to: number;
  fromMw: number;
  /** Per pole, away from the `from` bus. */
  currentKa: number;
  lossMw: number;
  /** At the end that carries more. */
  flowMw: number;
  /** The measured voltage of `from` over `to`. */
  acrossKv: number;
}

export function lineReadings(grid: GridCase, { busPu, lineMw }: Pick<GoodSnapshot, 'busPu' | 'lineMw'>): LineReading[] {
  const busIndex = indexById(grid.buses);
  return grid.lines.map((line, index) => {
    const [from, to] = [busIndex(line.from), busIndex(line.to)];
    const { baseKv } = grid.buses[from];
    const fromMw = lineMw[index];
    const currentKa = isLive(busPu[from]) ? fromMw / (line.poles * busPu[from] * baseKv) : 0;
    const lossMw = line.poles * line.resistanceOhm * currentKa ** 2;
    const flowMw = Math.max(Math.abs(fromMw), Math.abs(lossMw - fromMw));
    return { line, from, to, fromMw, currentKa, lossMw, flowMw, acrossKv: (busPu[from] - busPu[to]) * baseKv };
  });
}

/** The clause that says why there is no measurement. `mayPass`: the readings disagree, as they can just after a step. */
export interface Unusable {
  unusable: string;
  mayPass?: boolean;
}

export type Observation = Measurement | Unusable;
