// A post-contingency state depends on the dispatch only through the positions of the droop lines. So its limits need no
// copy of the grid in the master problem: each is one linear cut in those positions, linearised again at each iterate.
import type { FlowSolution } from '../../analysis/power-flow/droop-flow.ts';
import { responseOf } from '../../analysis/power-flow/response.ts';
import type { Terminal } from '../../analysis/power-flow/terminal.ts';
import { constraintsAt, emptyConstraints, evaluateConstraints, excessOf } from '../../model/constraints.ts';
import { LEAST_ROW_DROOP_PU } from '../../model/elements/droop.ts';
import type { Assessment } from './assessment.ts';
import { TUNING } from './tuning.ts';

/** The position of one piece of a converter's droop characteristic: ofV · its set voltage + ofP · its set power. */
export interface Control {
  /** The same for the same control in any state. */
  key: string;
  converter: number;
  ofV: number;
  ofP: number;
}

/** The excess of one constraint, to first order: `constant` + Σ slopes · controls. */
export interface Cut {
  constraint: number;
  controls: readonly Control[];
  slopes: number[];
  constant: number;
}

/** The tangents of some constraints at a solved state. */
export function cutsAt(solution: FlowSolution, constraints: readonly number[], hasAcNetwork: boolean): Cut[] {
  if (constraints.length === 0) return [];
  const { network, v } = solution;
  const { differenceStep } = TUNING.cuts;
  const dispatched = dispatchedIn(solution, hasAcNetwork);
  const controls = dispatched.map(controlOf);
  const respond = responseOf(solution);
  const [read, perturbed, perturbedV] = [constraintsAt(network, v), emptyConstraints(network), v.slice()];
  const cuts = constraints.map((constraint): Cut => ({
    constraint,
    controls,
    slopes: [],
    constant: excessOf(read, constraint),
  }));
  dispatched.forEach((terminal, at) => {
    const { ofV, ofP } = controls[at];
    const change = respond(terminal);
    for (let node = 0; node < v.length; node++) perturbedV[node] = v[node] + (differenceStep / ofP) * change[node];
    evaluateConstraints(network, perturbedV, perturbed);
    for (const cut of cuts) {
      const slope = (excessOf(perturbed, cut.constraint) - excessOf(read, cut.constraint)) / differenceStep;
      cut.slopes.push(slope);
      cut.constant -= slope * (ofV * terminal.setV + ofP * terminal.setP);
    }
  });
  return cuts;
}

export function controlValue({ converter, ofV, ofP }: Control, { setPoints, network }: Assessment): number {
  return ofV * setPoints[converter].vPu + (ofP * setPoints[converter].pDcMw) / network.baseMw;
}

export function excessBy(
  { controls, slopes, constant }: Omit<Cut, 'constraint'>,
  valueOf: (control: Control) => number,
): number {
  return controls.reduce((sum, control, at) => sum + slopes[at] * valueOf(control), constant);
}

/** The terminals that a set-point moves. With AC networks, a converter with no droop is one too. */
export function dispatchedIn({ terminals }: FlowSolution, hasAcNetwork: boolean): Terminal[] {
  return terminals.filter(({ state }) => state === 'free' || (state === 'fixed' && hasAcNetwork));
}

export function controlOf({ state, piece: { droop }, station: { index: converter } }: Terminal): Control {
  if (state === 'fixed') return powerControlOf(converter);
  const ofV = 1 / Math.max(droop, LEAST_ROW_DROOP_PU);
  return { key: `${converter} ${droop}`, converter, ofV, ofP: Math.min(droop / LEAST_ROW_DROOP_PU, 1) }; // (14)
}

export function powerControlOf(converter: number): Control {
  return { key: `${converter} ${Infinity}`, converter, ofV: 0, ofP: 1 };
}
