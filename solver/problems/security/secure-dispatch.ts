import type { OutageRef } from '../../analysis/contingency/contingencies.ts';
import type { Deadline } from '../../numerics/deadline.ts';
import type { OpfProblem } from '../dispatch/problem.ts';
import { BestSoFar } from './best-so-far.ts';
import { Scenarios } from './scenarios.ts';
import { type Broken, Screening } from './screening.ts';
import { type Leash, secureStep, type Step } from './secure-step.ts';
import { type Secured, securedAsItIs, withFindings } from './secured.ts';

export interface Hints {
  /** Outages that probably bind. */
  likely?: readonly OutageRef[];
  /** The start is not the best dispatch without security, but where an earlier search ended. That one gave these up. */
  givenUp?: readonly OutageRef[];
  /** A dispatch is of no use past this objective, or if it leaves more outages than this insecure. */
  cutoffMw?: number;
  mostInsecure?: number;
}

const MOST_ROUNDS = 60;
/** An outage that was given up, and is missed by less than this in the end, gets one more try. */
const PARDONABLE_EXCESS = 0.02;
/** A corner that even the cuts miss by this much is given up on the spot, rather than have it drag the dispatch away. */
const HOPELESS_CORNER = 1e-3;
/**
 * Cuts err with the square of a step. So one that mends their error is kept about as short as that error is small, against
 * the pull of each outage that is given up.
 */
const RESTRAINT = { atUnitExcess: 0.03, leastExcess: 1e-4 };
/** From where an earlier search ended, steps are this short, and this much longer for each unit of excess. A gain doubles them. */
const ONWARD_REACH = { first: 0.05, ofExcess: 3 };
/** Of the time: the rest is for measuring the band of the result. */
const SEARCH_SHARE = 0.85;

/**
 * From a dispatch of the problem's own topology to the best that withstands every outage. States are added as the droop
 * power flow finds them broken, and it has the last word. Gives up, with nothing, once it would be of no use.
 */
export function secureDispatch(
  problem: OpfProblem,
  start: Screening,
  deadline: Deadline,
  { likely = [], givenUp, cutoffMw = Infinity, mostInsecure = Infinity }: Hints = {},
): Secured | undefined {
  const until = deadline.portion(SEARCH_SHARE);
  const scenarios = new Scenarios();
  const best = new BestSoFar();
  const isOpen = (state: Broken): boolean => !scenarios.isGivenUp(state);
  for (const outage of givenUp ?? []) if (start.canModel(outage)) scenarios.giveUp(scenarios.of({ outage }));
  let reach = givenUp ? ONWARD_REACH.first : Infinity;
  let mayPardon = !givenUp;
  let isMending = false;

  for (let round = 0, screening = start; ; round++) {
    // No step could do better than one that nothing held back, by cuts that were right.
    const isOptimum =
      !isMending && !givenUp && !scenarios.modelled.some((each) => each.binds && each.wasMisjudged(screening));
    const hasGivenUp = scenarios.giveUpWorst(screening);
    const outages = screening.brokenOutages();
    if (screening.insecureCount - outages.filter(isOpen).length > mostInsecure) return undefined;
    // The band is looked at only once every outage is withstood or given up.
    const corners = outages.some(isOpen) ? undefined : screening.brokenCorners(deadline);
    const broken = [...outages, ...(corners ?? [])];
    const unmended = broken.filter(isOpen);

    const hasGained = best.offer(screening, outages, corners);
    const point = screening.checked;
    if (isOptimum && point && point.objectiveMw >= cutoffMw && broken.length === unmended.length) return undefined;

    const isDone = unmended.length === 0 && !hasGivenUp && (isOptimum || !hasGained);
    if (round === MOST_ROUNDS || until.hasPassed) break;
    if (isDone && !(mayPardon && pardonSlightest(scenarios, outages))) break;
    mayPardon &&= !isDone;

    isMending = round > 0 && unmended.some((state) => scenarios.has(state));
    if (round > 0 && hasGained && !isMending) reach *= 2;
    if (round === 0) for (const outage of likely) if (start.canModel(outage)) scenarios.of({ outage });
    scenarios.addWorst(unmended);
    const leash: Leash = {
      restraint: isMending ? restraintFor(unmended, scenarios.givenUp.length) : 0,
      reach: reach + ONWARD_REACH.ofExcess * worstOf(outages.filter(isOpen)),
    };
    const step = withoutHopelessCorners(scenarios, () =>
      secureStep(problem, screening, scenarios.modelled, leash, until),
    );
    const next = step?.checked();
    if (!step || !next) break;
    for (const [scenario, excesses] of step.excesses) scenario.take(excesses, !isMending);
    screening = Screening.of(problem, next, start.settings);
  }
  const { found } = best;
  return found && withFindings(securedAsItIs(found.screening, found.point, deadline), scenarios);
}

function restraintFor(unmended: readonly Broken[], givenUpCount: number): number {
  return (RESTRAINT.atUnitExcess * Math.max(givenUpCount, 1)) / Math.max(worstOf(unmended), RESTRAINT.leastExcess);
}

function worstOf(states: readonly Broken[]): number {
  return states.reduce((most, { excess }) => Math.max(most, excess), 0);
}

function withoutHopelessCorners(scenarios: Scenarios, solve: () => Step | undefined): Step | undefined {
  for (;;) {
    const step = solve();
    const hopeless = [...(step?.excesses ?? [])].filter(
      ([{ state }, excesses]) => state.corner && Math.max(...excesses) > HOPELESS_CORNER,
    );
    if (hopeless.length === 0) return step;
    for (const [scenario] of hopeless) scenarios.giveUp(scenario);
  }
}

/** One that is missed by little may have been given up along with worse ones, and can be kept now that those are. */
function pardonSlightest(scenarios: Scenarios, brokenOutages: readonly Broken[]): boolean {
  const slightest = brokenOutages.at(-1);
  if (!slightest || slightest.excess >= PARDONABLE_EXCESS) return false;
  Object.assign(scenarios.of(slightest), { isGivenUp: false, failures: 0 });
  return true;
}
