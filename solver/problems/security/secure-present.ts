// The secure dispatch of the present topology, from one cycle to the next.
import type { Deadline } from '../../numerics/deadline.ts';
import type { InForceState } from '../dispatch/in-force.ts';
import type { Checked, OpfProblem } from '../dispatch/problem.ts';
import type { InForce } from '../dispatch/result.ts';
import { costPerHAt } from '../dispatch/valuation.ts';
import { Screening, type SecuritySettings } from './screening.ts';
import { secureDispatch } from './secure-dispatch.ts';
import { insecurityOf, isBetter, isFullySecure, type Secured, securedAsItIs, withFindings } from './secured.ts';

export interface PresentSettings extends SecuritySettings {
  gap: number;
  /** The dispatch in force, and where it has led. */
  inForce?: InForce;
  inForceState?: InForceState;
}

const MOST_POLISHES = 3;
/** Loads, prices or limits have jumped if the optimum without security has changed by this share. */
const JUMP_SHARE = 0.005;

/**
 * The dispatch in force, unless a better one is found. Where outages held it back on this very topology, the search goes on
 * from it in short steps: that is quick and steady, and lets a search end that is too long for one cycle. Short steps do not
 * follow a jump or win back what was given up, so then it also starts afresh from `unsecured`.
 */
export function securePresent(
  problem: OpfProblem,
  unsecured: Checked | undefined,
  settings: PresentSettings,
  deadline: Deadline,
): Secured | undefined {
  const { inForceState, inForce, gap } = settings;
  const { bindingOutages: likely = [], givenUpOutages: givenUp = [], lines = [] } = inForce ?? {};
  const goesOn = likely.length > 0 && problem.branches.every(({ closed }, line) => closed === lines[line]?.closed);
  const start =
    inForceState && (inForceState.checked || goesOn) ? new Screening(problem, inForceState, settings) : undefined;
  const kept = start?.checked && securedAsItIs(start, start.checked, deadline);
  const onward = goesOn && start ? secureDispatch(problem, start, deadline, { likely, givenUp }) : undefined;
  const held = unlessBettered(kept, onward, gap);
  if (!unsecured) return held;
  if (inForce && onward && held && !needsReview(held, inForce) && !hasJumped(problem, unsecured, inForce)) return held;
  const fresh = secureDispatch(problem, Screening.of(problem, unsecured, settings), deadline, { likely });
  return unlessBettered(held, fresh && !onward ? polished(problem, fresh, settings, deadline) : fresh, gap);
}

/** What was learned of the outages is taken over either way. */
function unlessBettered(held: Secured | undefined, found: Secured | undefined, gap: number): Secured | undefined {
  if (!held || !found) return held ?? found;
  if (isBetter(found, held, gap)) return found;
  return held.binding.length > 0 ? held : withFindings(held, found);
}

function needsReview(
  now: Secured,
  { insecureOutages = [], heldBand = 1, secureBand = 1, isReviewDue }: InForce,
): boolean {
  return (
    !!isReviewDue ||
    insecurityOf(now)[0] > insecureOutages.length ||
    now.heldBand < heldBand ||
    now.secureBand < secureBand
  );
}

function hasJumped({ valuation }: OpfProblem, { objectiveMw }: Checked, inForce: InForce): boolean {
  const { lossMw = NaN, securityCostMw = 0, costPerH = NaN, securityCostPerH = 0 } = inForce;
  const changeMw = valuation
    ? (costPerHAt(valuation, objectiveMw) - (costPerH - securityCostPerH)) / valuation.lossPricePerMwh
    : objectiveMw - (lossMw - securityCostMw);
  return !(Math.abs(changeMw) <= JUMP_SHARE * objectiveMw);
}

/** Takes at once the short steps that the next cycles would, which leaves those nothing to change. */
function polished(problem: OpfProblem, found: Secured, settings: PresentSettings, deadline: Deadline): Secured {
  let best = found;
  for (let count = 0; count < MOST_POLISHES && !deadline.hasPassed; count++) {
    if (isFullySecure(best) || best.binding.length === 0) break;
    const hints = { likely: best.binding, givenUp: best.givenUp };
    const next = secureDispatch(problem, Screening.of(problem, best.point, settings), deadline, hints);
    if (!next || !isBetter(next, best, settings.gap)) break;
    best = next;
  }
  return best;
}
