import { setPointsThrough } from '../../analysis/power-flow/set-points.ts';
import type { OperatingPoint } from '../../case/operating-point.ts';
import { topologyOf } from '../../case/topology.ts';
import { heldNetworkAt } from '../../model/dc-layer.ts';
import { constraintsAt, withConstraintsAtMost } from '../../model/constraints.ts';
import { heldAt, type Network } from '../../model/network.ts';
import type { Deadline } from '../../numerics/deadline.ts';
import type { Checked, OpfProblem } from '../dispatch/problem.ts';
import type { SearchSettings } from '../switching/search.ts';
import { DisturbanceSet } from './disturbance-set.ts';
import { MARGIN_TUNING } from './tuning.ts';
import { solveWorstCorners } from './worst-corners.ts';

const { rounds: ROUNDS, pad: PAD } = MARGIN_TUNING;

/** `problem` is the nominal one: it has the original limits. */
export interface MarginContext extends SearchSettings {
  problem: OpfProblem;
}

/** A dispatch, the tightened limits under which it was found, and its bound under those on its own topology. */
export interface TightenedDispatch {
  point: Checked;
  limits: OpfProblem;
  boundMw: number;
}

/** The droop power flow has verified it over `share` of the disturbance set. That share is its disturbance margin. */
export interface RobustDispatch extends TightenedDispatch {
  share: number;
  /** The last verification, which may be of a point that has since been replaced. */
  verified?: { point: Checked; worstCase: DisturbanceSet };
}

/** `infeasible` and `cut-off` refer to the tightened limits, so no failure proves that there is no robust dispatch. */
type TighteningOutcome =
  | { status: 'robust'; robust: RobustDispatch }
  | { status: TighteningFailure; robust?: undefined; firstIterate?: TightenedDispatch };

type TighteningFailure = 'infeasible' | 'cut-off' | 'time-limit' | 'not-found';

/**
 * Constraint tightening on one topology: find the worst case, tighten each limit by its swing, solve again, and repeat
 * until the worst case violates nothing. Later rounds seldom loosen a limit, so it stops once it is past `cutoffMw`.
 */
export function tightenUntilRobust(
  { problem, redispatch }: MarginContext,
  start: TightenedDispatch,
  share: number,
  deadline: Deadline,
  { cutoffMw = Infinity, mostRounds = ROUNDS.most } = {},
): TighteningOutcome {
  const closed = topologyOf(start.point);
  let { point, limits, boundMw } = start;
  let firstIterate: TightenedDispatch | undefined;
  for (let round = 0; !deadline.hasPassed; round++) {
    const worstCase = worstCaseAround(problem, point, share, deadline);
    if (!worstCase) break;
    if (!worstCase.envelope.isViolated)
      return { status: 'robust', robust: { point, share, limits, boundMw, verified: { point, worstCase } } };
    if (round === mostRounds) break;
    limits = tightened(round < ROUNDS.fresh ? problem : limits, point, worstCase, round);
    const next = redispatch(heldAt(limits, closed), deadline);
    if (next.boundMw === Infinity) return { status: 'infeasible', firstIterate };
    if (next.boundMw > cutoffMw) return { status: 'cut-off', firstIterate };
    if (!next.point) break;
    [point, boundMw] = [next.point, next.boundMw];
    firstIterate ??= { point, limits, boundMw };
  }
  return { status: deadline.hasPassed ? 'time-limit' : 'not-found', firstIterate };
}

/** The same, starting from the optimum of a topology under `limits`. */
export function robustUnder(
  context: MarginContext,
  limits: OpfProblem,
  closed: readonly boolean[],
  share: number,
  deadline: Deadline,
  cutoffMw = Infinity,
): RobustDispatch | undefined {
  const { point, boundMw } = context.redispatch(heldAt(limits, closed), deadline);
  if (!point || boundMw >= cutoffMw) return undefined;
  return tightenUntilRobust(context, { point, limits, boundMw }, share, deadline, { cutoffMw }).robust;
}

/** The settings of a topology search under `limits` that accepts a dispatch only once it has been made robust. */
export function robustSearchSettings(
  context: MarginContext,
  { share, limits }: Pick<RobustDispatch, 'share' | 'limits'>,
  deadline: Deadline,
): SearchSettings {
  const confirm: SearchSettings['confirm'] = (point, cutoffMw) =>
    tightenUntilRobust(context, { point, limits, boundMw: 0 }, share, deadline, { cutoffMw }).robust?.point;
  return { ...context, confirm };
}

/** The worst case of this very dispatch, if it is at hand. */
export function knownWorstCase({ point, verified }: RobustDispatch): DisturbanceSet | undefined {
  return verified?.point === point ? verified.worstCase : undefined;
}

/** The disturbance set with its worst corners solved, under the set-points of `point` and on its topology. */
export function worstCaseAround(
  network: Network,
  point: OperatingPoint,
  share: number,
  deadline: Deadline,
): DisturbanceSet | undefined {
  const held = heldNetworkAt(network, point, 'short-term');
  const set = new DisturbanceSet(held, setPointsThrough(held.grid, point), share);
  return solveWorstCorners(set, deadline) ? set : undefined;
}

/** `limits`, tightened wherever the swing from `point` to its worst case needs more room than they leave. */
export function tightened(
  limits: OpfProblem,
  point: OperatingPoint,
  { network, envelope }: DisturbanceSet,
  round = 0,
): OpfProblem {
  const v = point.buses.map(({ vPu }) => vPu);
  network.returns?.neutrals.forEach(({ node }, at) => (v[node] = point.neutrals?.[at].vPu ?? 0));
  const constraints = constraintsAt(network, v);
  const growth = 2 ** round;
  return withConstraintsAtMost(limits, constraints, (constraint, { isVoltage }) => {
    const limit = envelope.leastLimit[constraint];
    const swing = Math.max(envelope.most[constraint] - constraints.values[constraint] || 0, 0);
    return isVoltage ? limit - swing - PAD.voltagePu * growth : limit * (1 - PAD.flowShare * growth) - swing;
  });
}
