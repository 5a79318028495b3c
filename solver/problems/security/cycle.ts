// The secure dispatch of the present topology, from one cycle to the next.
import type { Deadline } from '../../numerics/deadline.ts';
import type { InForceState } from '../dispatch/in-force.ts';
import type { Checked, OpfProblem } from '../dispatch/problem.ts';
import type { InForce } from '../dispatch/result.ts';
import { costPerHAt } from '../dispatch/valuation.ts';
import { assess, type SecuritySettings } from './assessment.ts';
import { isBetter, isFullySecure } from './ranking.ts';
import { type Secured, secureDispatch, securedOf, withActiveSet } from './secure-dispatch.ts';
import { TUNING } from './tuning.ts';

export interface PresentSettings extends SecuritySettings {
  gap: number;
  /** The dispatch in force, and its power flow at the present loads. */
  inForce?: InForce;
  inForceState?: InForceState;
}

/**
 * The dispatch in force, unless a better one is found. If contingencies bound it on this topology, the search is warm-started
 * from it, so that one too long for a cycle ends over several. That uses a small trust region, so it cannot track a large
 * load change or recover a relaxed contingency. For those the search also starts cold, from `unsecured`.
 */
export function securePresent(
  problem: OpfProblem,
  unsecured: Checked | undefined,
  settings: PresentSettings,
  deadline: Deadline,
): Secured | undefined {
  const { inForceState: state, inForce, gap } = settings;
  const { bindingOutages: binding = [], givenUpOutages: relaxed = [], lines = [] } = inForce ?? {};
  const isWarm = binding.length > 0 && problem.branches.every(({ closed }, line) => closed === lines[line]?.closed);
  const start = state && (state.checked || isWarm) ? assess(problem, state, settings) : undefined;
  const kept = start?.checked && securedOf(start, start.checked, deadline);
  const options = { binding, relaxed, isWarmStart: true };
  const warm = isWarm && start ? secureDispatch(problem, start, deadline, options).secured : undefined;
  const best = betterOf(kept, warm, gap);
  if (!unsecured) return best;
  if (inForce && warm && best && !needsReview(best, inForce) && !hasJumped(problem, unsecured, inForce)) return best;
  const cold = secureDispatch(problem, assess(problem, unsecured, settings), deadline, { binding }).secured;
  return betterOf(best, cold && !warm ? refined(problem, cold, settings, deadline) : cold, gap);
}

/** An incumbent with no active set takes over the candidate's. */
function betterOf(incumbent: Secured | undefined, candidate: Secured | undefined, gap: number): Secured | undefined {
  if (!incumbent || !candidate) return incumbent ?? candidate;
  if (isBetter(candidate, incumbent, gap)) return candidate;
  return incumbent.binding.length > 0 ? incumbent : withActiveSet(incumbent, candidate);
}

function needsReview(now: Secured, inForce: InForce): boolean {
  const { insecureOutages = [], heldBand = 1, secureBand = 1, isReviewDue = false } = inForce;
  const hasLostMargin = now.heldBand < heldBand || now.secureBand < secureBand;
  return isReviewDue || now.insecureCount > insecureOutages.length || hasLostMargin;
}

/** Whether loads, prices or limits have changed much, judged by the optimum without security. */
function hasJumped({ valuation }: OpfProblem, { objectiveMw }: Checked, inForce: InForce): boolean {
  const { lossMw = NaN, securityCostMw = 0, costPerH = NaN, securityCostPerH = 0 } = inForce;
  const changeMw = valuation
    ? (costPerHAt(valuation, objectiveMw) - (costPerH - securityCostPerH)) / valuation.lossPricePerMwh
    : objectiveMw - (lossMw - securityCostMw);
  return !(Math.abs(changeMw) <= TUNING.coldStartChange * objectiveMw);
}

/** Runs the next cycles' warm-started searches now, so that constant loads give constant set-points. */
function refined(problem: OpfProblem, found: Secured, settings: PresentSettings, deadline: Deadline): Secured {
  let best = found;
  for (let count = 0; count < TUNING.maxRefinements && !deadline.hasPassed; count++) {
    if (isFullySecure(best) || best.binding.length === 0) break;
    const start = assess(problem, best.point, settings);
    const { secured } = secureDispatch(problem, start, deadline, { ...best, isWarmStart: true });
    if (!secured || !isBetter(secured, best, settings.gap)) break;
    best = secured;
  }
  return best;
}
