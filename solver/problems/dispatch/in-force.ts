// The dispatch in force is retained while it is feasible and nothing better is found. So no set-point moves when a solve
// reaches its time limit, or differs from the last one only by rounding.
import { flowOf, solveFlow } from '../../analysis/power-flow/droop-flow.ts';
import type { OperatingPoint, SetPoint } from '../../case/operating-point.ts';
import { TOLERANCE_PU } from '../../case/tolerance.ts';
import { canRegulate } from '../../model/elements/station.ts';
import { stateOf } from '../../model/point.ts';
import type { OpfSolution } from './dispatch.ts';
import type { Checked, OpfProblem } from './problem.ts';
import { checked } from './recover.ts';
import type { InForce } from './result.ts';

/** The steady state under the set-points in force. Fixed converters follow their own AC nodes. */
export interface InForceState {
  point: OperatingPoint;
  /** The same, if it passes the certificate. */
  checked?: Checked;
}

export function inForceStateOn(problem: OpfProblem, { setPoints }: InForce): InForceState | undefined {
  const isAlike = problem.stations.every(
    (station) =>
      setPoints[station.index]?.id === station.converter.id &&
      setPoints[station.index].control === (canRegulate(station) ? 'droop' : 'power'),
  );
  if (!isAlike) return undefined;
  const solution = solveFlow(problem, setPoints);
  if (solution.terminals.length < problem.stations.length) return undefined;
  const point = stateOf(flowOf(solution));
  return { point, checked: checked(problem, point) };
}

/** The dispatch in force may pass within the certificate's tolerance where the relaxation is infeasible. Nothing then bounds it. */
export function boundBeside(inForce: InForceState, { boundMw }: OpfSolution): number {
  return inForce.checked && boundMw === Infinity ? 0 : boundMw;
}

/** Those in force, where the new ones differ by no more than the solvers' accuracy. */
export function preferInForce(setPoints: SetPoint[], inForce: InForce | undefined, baseMva: number): SetPoint[] {
  const isSame = ({ vPu, pDcMw, ...rest }: SetPoint, index: number): boolean => {
    const { vPu: heldPu = NaN, pDcMw: heldMw = NaN, ...held } = inForce?.setPoints[index] ?? {};
    const apartPu = Math.max(Math.abs(vPu - heldPu), Math.abs(pDcMw - heldMw) / baseMva);
    return apartPu <= SAME_SHARE * TOLERANCE_PU && JSON.stringify(rest) === JSON.stringify(held);
  };
  return inForce && setPoints.every(isSame) ? inForce.setPoints : setPoints;
}

const SAME_SHARE = 0.01;
