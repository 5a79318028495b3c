// After an outage the grid depends on a dispatch only through where its droop lines lie. So a limit of that state needs no
// copy of the grid in the program: it is one linear row in a variable for each droop line, made anew at each dispatch.
import type { Settled } from '../../analysis/power-flow/droop-flow.ts';
import { responseOf } from '../../analysis/power-flow/response.ts';
import type { Terminal } from '../../analysis/power-flow/terminal.ts';
import { LEAST_ROW_DROOP_PU } from '../../model/elements/droop.ts';
import { emptyGauges, excessOf, gaugesOf, readGauges } from '../../model/gauges.ts';

/** What places one converter's characteristic along one of its pieces: ofV · its set voltage + ofP · its set power. */
export interface Lever {
  /** The same for the same lever in any state. */
  key: string;
  converter: number;
  ofV: number;
  ofP: number;
}

/** The excess of one gauge, to first order: `constant` + Σ slopes · levers. */
export interface Cut {
  gauge: number;
  levers: readonly Lever[];
  slopes: number[];
  constant: number;
}

/** Gauges are all but linear in the voltages, and are differenced over this much of a lever. */
const NUDGE = 1e-6;

/** The tangents of some gauges at a settled state. With `dispatchesTransfers`, converters with no droop are levers too. */
export function cutsAt(settled: Settled, gauges: readonly number[], dispatchesTransfers: boolean): Cut[] {
  if (gauges.length === 0) return [];
  const { network, v } = settled;
  const moving = settled.terminals.filter(
    ({ state }) => state === 'free' || (state === 'fixed' && dispatchesTransfers),
  );
  const levers = moving.map(leverOf);
  const respond = responseOf(settled);
  const [read, nudged, nudgedV] = [gaugesOf(network, v), emptyGauges(network), v.slice()];
  const cuts = gauges.map((gauge): Cut => ({ gauge, levers, slopes: [], constant: excessOf(read, gauge) }));
  moving.forEach((terminal, at) => {
    const { ofV, ofP } = levers[at];
    const change = respond(terminal);
    for (let node = 0; node < v.length; node++) nudgedV[node] = v[node] + (NUDGE / ofP) * change[node];
    readGauges(network, nudgedV, nudged);
    for (const cut of cuts) {
      const slope = (excessOf(nudged, cut.gauge) - excessOf(read, cut.gauge)) / NUDGE;
      cut.slopes.push(slope);
      cut.constant -= slope * (ofV * terminal.setV + ofP * terminal.setP);
    }
  });
  return cuts;
}

export function excessBy({ levers, slopes, constant }: Cut, positionOf: (lever: Lever) => number): number {
  return levers.reduce((sum, lever, at) => sum + slopes[at] * positionOf(lever), constant);
}

function leverOf({ state, piece, station: { index: converter } }: Terminal): Lever {
  const droop = state === 'fixed' ? Infinity : piece.droop;
  const ofV = 1 / Math.max(droop, LEAST_ROW_DROOP_PU);
  return { key: `${converter} ${droop}`, converter, ofV, ofP: Math.min(droop / LEAST_ROW_DROOP_PU, 1) }; // (14)
}
