import type { AdviceOptions } from '../../../solver/advice/switch-option.ts';
import type { PlantUncertainty } from '../../../solver/advice/switching-risk.ts';
import type { DcLayer, EstimatedPlant } from '../../../solver/case/forms.ts';
import type { BackOff } from '../../../solver/model/elements/limit.ts';
import type { BreakerState, Snapshot } from '../../protocol/plant.ts';
import type { OperatorInputs } from '../operator-inputs.ts';
import type { FeasibleOrders } from '../overrides/feasible-orders.ts';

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
  inputs: OperatorInputs;
  snapshot: GoodSnapshot;
  /** The overrides of `inputs`, as far as they can be followed now. */
  orders: FeasibleOrders;
  /** With the operator's locks and overrides, and each limit backed off by its uncertainty: what is dispatched. */
  grid: DcLayer;
  backOff: BackOff;
  /** The same with the real limits, which switching is judged by. It is `grid` itself where nothing is backed off. */
  rated: DcLayer;
  physical: EstimatedPlant;
  /** With AC networks, once they have a schedule: what a switch is checked against. */
  ac?: AdviceOptions['ac'];
  /** What must be added to each converter's set voltage for it to act as meant. */
  offsetsPu: readonly number[];
  /** The plant is just its case and follows set-points at once, as only a simulation does. */
  isIdeal: boolean;
  uncertainty(): PlantUncertainty;
}

export function isGood(snapshot: Snapshot): snapshot is GoodSnapshot {
  return snapshot.faults.length === 0;
}

export function isDefinite(breaker: BreakerState): boolean {
  return breaker === 'open' || breaker === 'closed';
}

/** The clause that says why there is no measurement. `mayPass`: the readings disagree, as they can just after a step. */
export interface Unusable {
  unusable: string;
  mayPass?: boolean;
}

export type Observation = Measurement | Unusable;
