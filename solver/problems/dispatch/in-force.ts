// The dispatch in force is kept for as long as it holds and nothing better is found. So a solve that a busy machine cuts
// short, or that ends a hair away from the last one, moves no set-point.
import { flowOf, settleNetwork } from '../../analysis/power-flow/droop-flow.ts';
import type { OperatingPoint, SetPoint } from '../../case/operating-point.ts';
import { TOLERANCE_PU } from '../../case/tolerance.ts';
import { canRegulate } from '../../model/elements/station.ts';
import { stateOf } from '../../model/point.ts';
import type { Checked, Problem } from './problem.ts';
import { checked } from './recover.ts';
import type { InForce } from './result.ts';

/** Where the droop lines in force lead on a problem. Fixed converters follow their own AC nodes. */
export interface Standing {
  point: OperatingPoint;
  /** The same, if it keeps every limit. */
  kept?: Checked;
}

export function standingOn(problem: Problem, { setPoints }: InForce): Standing | undefined {
  const isAlike = problem.stations.every(
    (station) =>
      setPoints[station.index]?.id === station.converter.id &&
      setPoints[station.index].control === (canRegulate(station) ? 'droop' : 'power'),
  );
  if (!isAlike) return undefined;
  const settled = settleNetwork(problem, setPoints);
  if (settled.terminals.length < problem.stations.length) return undefined;
  const point = stateOf(flowOf(settled));
  return { point, kept: checked(problem, point) };
}

/** Those in force, where the new ones differ by no more than the solvers' accuracy. */
export function steadied(setPoints: SetPoint[], inForce: InForce | undefined, baseMva: number): SetPoint[] {
  const isSame = ({ vPu, pDcMw, ...rest }: SetPoint, index: number): boolean => {
    const { vPu: heldPu = NaN, pDcMw: heldMw = NaN, ...held } = inForce?.setPoints[index] ?? {};
    const apartPu = Math.max(Math.abs(vPu - heldPu), Math.abs(pDcMw - heldMw) / baseMva);
    return apartPu <= SAME_SHARE * TOLERANCE_PU && JSON.stringify(rest) === JSON.stringify(held);
  };
  return inForce && setPoints.every(isSame) ? inForce.setPoints : setPoints;
}

const SAME_SHARE = 0.01;
