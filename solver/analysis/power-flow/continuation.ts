// Where a converter across both poles joins them in one island, one pole can be in its dead bands while the other is not.
// Nothing then holds that pole's voltage, and it drifts until a converter answers. This follows the drift by
// pseudo-transient continuation: each round, a damping term ties every terminal to where it last stood.
import { type DroopPiece, pieceAt } from '../../model/elements/droop.ts';
import type { Terminal } from './terminal.ts';

/** The damping must outweigh the negative conductance of the loads. A stiffer one is surer of that, and slower. */
const DAMPING_DROOPS_PU = [0.2, 0.02];
const MOST_ROUNDS = 200;
/** What is left of the damping power in a steady state. */
const CONVERGED_PU = 1e-10;

/** `solve` finds the steady state of the terminals' present characteristics, which must be falling everywhere. */
export function solveByContinuation(solve: () => boolean, regulating: readonly Terminal[], v: Float64Array): boolean {
  return DAMPING_DROOPS_PU.some((droopPu) => drift(solve, regulating, v, droopPu));
}

function drift(solve: () => boolean, regulating: readonly Terminal[], v: Float64Array, droopPu: number): boolean {
  const own = regulating.map(({ pieces }) => pieces);
  let anchors = regulating.map(() => 0);
  let [hasConverged, stride, lastPu] = [false, 1, Infinity];
  for (let round = 0; round < MOST_ROUNDS && !hasConverged; round++) {
    regulating.forEach(
      (terminal, at) => (terminal.pieces = own[at].map((piece) => damped(piece, anchors[at], droopPu))),
    );
    if (!solve()) break;
    const drifts = regulating.map((terminal, at) => terminal.voltageIn(v) - terminal.setV - anchors[at]);
    const dampingPu = Math.max(...drifts.map(Math.abs)) / droopPu;
    hasConverged = dampingPu <= CONVERGED_PU;
    // A drift that keeps its pace is still crossing a dead band.
    stride = Math.abs(dampingPu - lastPu) < lastPu / 4 ? 2 * stride : 1;
    lastPu = dampingPu;
    anchors = anchors.map((anchor, at) => anchor + stride * drifts[at]);
  }
  regulating.forEach((terminal, at) => {
    terminal.pieces = own[at];
    terminal.piece = pieceAt(own[at], terminal.voltageIn(v) - terminal.setV);
  });
  return hasConverged;
}

function damped(piece: DroopPiece, anchor: number, droopPu: number): DroopPiece {
  const p = piece.p - (piece.v - anchor) / droopPu;
  return { ...piece, p, droop: 1 / (1 / piece.droop + 1 / droopPu) };
}
