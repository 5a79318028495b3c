import {
  type Contingency,
  eachContingency,
  isWithstood,
  type OutageRef,
} from '../../analysis/contingency/contingencies.ts';
import { type FlowSolution, solveFlow } from '../../analysis/power-flow/droop-flow.ts';
import { setPointsThrough } from '../../analysis/power-flow/set-points.ts';
import type { SetPoint } from '../../case/operating-point.ts';
import { heldNetworkAt } from '../../model/dc-layer.ts';
import { severityOf } from '../../model/limits.ts';
import type { Network } from '../../model/network.ts';
import type { InForceState } from '../dispatch/in-force.ts';
import type { Checked, OpfProblem } from '../dispatch/problem.ts';
import type { Corner } from '../margin/disturbance-set.ts';

export interface SecuritySettings {
  /** Whether N-1 security must hold over the disturbance margin too. */
  holdsMargin: boolean;
  exempt: readonly OutageRef[];
}

/** The intact grid or one contingency, at the present loads or at one corner of the disturbance margin. */
export interface GridState {
  outage?: OutageRef;
  corner?: Corner;
}

/** With the excess of its worst violation, in that limit's `excessUnit`. */
export type ViolatedState = GridState & { excess: number };

/** The contingency analysis of one dispatch. */
export interface Assessment extends InForceState {
  settings: SecuritySettings;
  /** With the post-contingency limits. */
  network: Network;
  setPoints: SetPoint[];
  intact: FlowSolution;
  contingencies: Contingency[];
  voltages: Map<OutageRef, Float64Array>;
  secure: OutageRef[];
  /** The contingencies that violate a limit without a collapse, worst first. */
  violated: ViolatedState[];
  /** The violated corners of the full disturbance margin, by outage, as far as they have been screened. */
  corners: Map<OutageRef | undefined, ViolatedState[]>;
  /** The constraints when a contingency last held that margin, and their slack at its corners. A search's iterates share it. */
  headrooms: Map<string, { values: Float64Array; headroom: Float64Array }>;
}

export function assess(problem: OpfProblem, dispatch: Checked | InForceState, settings: SecuritySettings): Assessment {
  const state = 'point' in dispatch ? dispatch : { point: dispatch, checked: dispatch };
  const network = heldNetworkAt(problem, state.point, 'contingency');
  const setPoints = setPointsThrough(network.grid, state.point);
  const voltages = new Map<OutageRef, Float64Array>();
  const contingencies = [...eachContingency(network, setPoints, settings.exempt, voltages)];
  const secure = contingencies.filter(isWithstood).map(({ outage }) => outage);
  const violated = contingencies
    .filter(({ violations, collapsedBusIds }) => violations.length > 0 && collapsedBusIds.length === 0)
    .map(({ outage, violations }) => ({ outage, excess: severityOf(violations[0]) }))
    .sort((one, other) => other.excess - one.excess);
  const analysis = {
    network,
    setPoints,
    intact: solveFlow(network, setPoints),
    contingencies,
    voltages,
    secure,
    violated,
  };
  return { ...state, ...analysis, settings, corners: new Map(), headrooms: new Map() };
}

export function keyOf({ outage, corner }: GridState): string {
  return JSON.stringify([outage?.kind, outage?.id, corner]);
}
