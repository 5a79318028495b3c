// Preventive N-1 dispatch of one topology, by constraint generation in a trust region.
import { type Contingency, isWithstood } from '../../analysis/contingency/contingencies.ts';
import type { Deadline } from '../../numerics/deadline.ts';
import type { Checked, OpfProblem } from '../dispatch/problem.ts';
import { assess, type Assessment, keyOf } from './assessment.ts';
import { marginsHeld, violatedCorners } from './disturbance-margin.ts';
import { solveMaster } from './master-problem.ts';
import { Incumbent, insecurityOf, isFullySecure, type Rank } from './ranking.ts';
import { expanded, shrunk, type TrustRegion, withRoomFor } from './trust-region.ts';
import { TUNING } from './tuning.ts';
import { type ActiveSet, WorkingSet } from './working-set.ts';

/** A dispatch with its security, by the droop power flow. */
export interface Secured extends Rank, ActiveSet {
  point: Checked;
  /** All that are not exempt. */
  contingencies: Contingency[];
}

/** `cut-off`: it cannot beat the rival. `not-found`: no iterate was feasible in the intact grid. */
export type SecureOutcome =
  { status: 'found'; secured: Secured } | { status: 'cut-off' | 'not-found'; secured?: undefined };

/** A cold start is from the optimum without security, and a warm one from an earlier search's result. */
export interface SearchOptions extends Partial<ActiveSet> {
  isWarmStart?: boolean;
  rival?: Rank;
}

export function secureDispatch(
  problem: OpfProblem,
  start: Assessment,
  deadline: Deadline,
  options: SearchOptions = {},
): SecureOutcome {
  const { isWarmStart = false, rival } = options;
  const until = deadline.portion(TUNING.searchShare);
  const workingSet = new WorkingSet(start, options, isWarmStart ? 0 : TUNING.retry.count);
  const incumbent = new Incumbent();
  let region: TrustRegion = { radius: isWarmStart ? TUNING.radius.initial : Infinity, proximalWeight: 0 };

  for (let round = 0, iterate = start; ; round++) {
    // No step can improve on an unrestricted one whose cuts were exact.
    const isOptimal = !isWarmStart && region.proximalWeight === 0 && workingSet.predicted(iterate);
    const newlyRelaxed = workingSet.relaxInfeasible(iterate);
    if (rival && cannotBeat(rival, iterate, workingSet, isOptimal)) return { status: 'cut-off' };

    // Screen. The disturbance margin waits until every contingency is secure or relaxed.
    const outages = workingSet.enforced(iterate.violated);
    const corners = outages.length === 0 ? violatedCorners(iterate, deadline) : undefined;
    const violated = corners ? workingSet.enforced(corners) : outages;

    // Accept, and test for convergence.
    const hasImproved = incumbent.offer(iterate, corners);
    const hasConverged = violated.length === 0 && newlyRelaxed === 0 && (isOptimal || !hasImproved);
    if (round === TUNING.maxRounds || until.hasPassed || (hasConverged && !workingSet.retryRelaxed(iterate))) break;

    // Resize. A violation in a state that had cuts means that the last step went further than they are valid.
    if (round > 0) {
      const hasOvershot = violated.some((state) => workingSet.has(state));
      region = hasOvershot ? shrunk(region, violated, workingSet.relaxed.length) : expanded(region, hasImproved);
    }

    // Add cuts, and solve.
    workingSet.addWorst(violated);
    const step = solveMaster(problem, iterate, workingSet, withRoomFor(region, violated), until);
    if (step.status === 'failed') break;
    iterate = { ...assess(problem, step.point, start.settings), headrooms: start.headrooms };
  }

  if (!incumbent.best) return { status: 'not-found' };
  const { iterate, point } = incumbent.best;
  return { status: 'found', secured: withActiveSet(securedOf(iterate, point, deadline), workingSet) };
}

/** More cuts neither secure a relaxed contingency nor lower the cost of an optimal iterate. */
function cannotBeat(rival: Rank, iterate: Assessment, workingSet: WorkingSet, isOptimal: boolean): boolean {
  const lostCount = insecurityOf(iterate).insecureCount - workingSet.enforced(iterate.violated).length;
  if (lostCount > rival.insecureCount) return true;
  return isOptimal && isFullySecure(rival) && (iterate.checked?.objectiveMw ?? -Infinity) >= rival.costMw;
}

export function securedOf(assessment: Assessment, point: Checked, deadline: Deadline): Secured {
  const rank = { ...insecurityOf(assessment), ...marginsHeld(assessment, deadline), costMw: point.objectiveMw };
  return { ...rank, point, contingencies: assessment.contingencies, binding: [], relaxed: [] };
}

/** A contingency that is secure in this dispatch does not count as relaxed. */
export function withActiveSet(secured: Secured, { binding, relaxed }: ActiveSet): Secured {
  const insecure = new Set(secured.contingencies.filter((each) => !isWithstood(each)).map(keyOf));
  return { ...secured, binding, relaxed: relaxed.filter((outage) => insecure.has(keyOf({ outage }))) };
}
