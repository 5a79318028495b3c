import { type Affine, sum, times, type Variable } from '../../numerics/affine.ts';
import type { Program } from '../../numerics/conic/program.ts';
import type { OpfProblem, OpfStation } from './problem.ts';

/** A margin that varies by less than this over a station's range is taken as constant. */
const STEADY_PU = 5e-7;

/**
 * A station's DC power limits (19m), and the paper's margin (19s) with the magnitude of p, on w = v²:
 * (vMin + κμ|p|)² ≤ w ≤ (vMax − κμ|p|)².
 *
 * The upper side is not convex. For a bound it is replaced by its secant over the station's range, which lies above
 * it; for a dispatch, by its tangent at the power `near`, which lies below. The lower side takes a tangent in both.
 */
export function addPowerLimits(
  program: Program,
  { baseMw, nodes }: OpfProblem,
  { node, converter, marginSlope: slope }: OpfStation,
  w: Variable,
  pDc: Affine,
  near?: number,
): void {
  const [pMin, pMax] = [converter.pMinMw / baseMw, converter.pMaxMw / baseMw];
  program.between(pMin, pDc, pMax);
  if (slope === 0) return;

  const { vMin, vMax } = nodes[node];
  const range = program.range(pDc);
  const [pLeast, pMost] = [Math.max(range[0], pMin), Math.min(range[1], pMax)];
  const [least, most] = [Math.max(pLeast, -pMost, 0), Math.max(-pLeast, pMost)];
  program.narrow(w, (vMin + slope * least) ** 2, Math.max(vMax - slope * least, 0) ** 2);
  if (slope * (most - least) < STEADY_PU) return;

  const [first, second] = near === undefined ? [least, most] : [Math.abs(near), Math.abs(near)];
  const middle = (first + second) / 2;
  for (const sign of [...(pMost > 0 ? [1] : []), ...(pLeast < 0 ? [-1] : [])]) {
    const magnitude = times(sign, pDc);
    program.atMost(w, chord(vMax, -slope, first, second, magnitude));
    program.atMost(chord(vMin, slope, middle, middle, magnitude), w);
  }
}

/** The straight line that meets (v + slope·p)² at two values of p. */
function chord(v: number, slope: number, first: number, second: number, p: Affine): Affine {
  return sum(v ** 2 - slope ** 2 * first * second, times(2 * v * slope + slope ** 2 * (first + second), p));
}
