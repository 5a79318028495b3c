import { severityOf } from '../limits.ts';
import { heldAt, positionsOf } from '../network/network.ts';
import type { Deadline } from '../numerics/deadline.ts';
import type { Problem } from '../opf/problem.ts';
import type { Checked } from '../opf/recover.ts';
import { Rules } from '../opf/search/decisions.ts';
import { descend, type Judge } from '../opf/search/descent.ts';
import type { SearchSettings } from '../opf/search/search.ts';
import { type Contingency, isWithstood, type OutageRef } from './contingencies.ts';
import { outageRisks, putsLoadAtRisk } from './risks.ts';
import type { SecuritySettings } from './screening.ts';
import { type Hints, type Secured, securedAsItIs, secureDispatch } from './secure-dispatch.ts';

/** Totals of excess that differ by less than this are equally bad. */
const LIKE_EXCESS = 0.02;
const LIKE_BAND = 0.01;

/** The most secure topology that a descent finds, and of those the cheapest. `present` is the best dispatch without security. */
export function searchSecurely(
  problem: Problem,
  present: Checked | undefined,
  settings: SecuritySettings &
    SearchSettings & { sparesLoad: boolean; standing?: Checked; likely?: readonly OutageRef[] },
  deadline: Deadline,
): (Secured & { unsecured: Checked }) | undefined {
  type Outcome = Secured & { unsecured: Checked };
  const secure = (held: Problem, unsecured: Checked | undefined, hints?: Hints): Outcome | undefined => {
    const secured = unsecured && secureDispatch(held, unsecured, settings, deadline, hints);
    return secured && { ...secured, unsecured };
  };
  const unswitched = heldAt(problem, positionsOf(problem));
  const kept = settings.standing && securedAsItIs(unswitched, settings.standing, settings, deadline);
  const first = secure(unswitched, present, { likely: settings.likely });
  if (kept && !(first && isBetter(first, kept, settings.gap))) {
    return { ...kept, binding: first?.binding ?? [], unsecured: present ?? kept.point };
  }
  if (settings.maxOperations === 0) return first;

  // A load on one line passes the test of security, so hanging it on one must not pass for a way to become secure.
  const mustSpareLoad = first && (settings.sparesLoad || !isFullySecure(first));
  const judge: Judge<Outcome> = {
    evaluate(closed, parent, best) {
      const held = heldAt(problem, closed);
      const cutoffMw = best && isFullySecure(best) ? best.point.objectiveMw : Infinity;
      const unsecured = settings.redispatch(held, deadline).point;
      if (!unsecured || unsecured.objectiveMw >= cutoffMw) return undefined;
      const outcome = secure(held, unsecured, {
        likely: parent?.binding,
        cutoffMw,
        mostInsecure: best && insecurityOf(best)[0],
      });
      const exposesLoad =
        mustSpareLoad && outcome && outageRisks(first.contingencies, outcome.contingencies).some(putsLoadAtRisk);
      return exposesLoad ? undefined : outcome;
    },
    isBetter: (one, other) => isBetter(one, other, settings.gap),
  };
  return descend(problem, new Rules(problem, settings.maxOperations), first, settings.warmStarts, judge, deadline);
}

function isBetter(one: Secured, other: Secured, gap: number): boolean {
  const [[count, excess], [otherCount, otherExcess]] = [insecurityOf(one), insecurityOf(other)];
  if (count !== otherCount) return count < otherCount;
  if (Math.abs(excess - otherExcess) > LIKE_EXCESS) return excess < otherExcess;
  for (const band of ['heldBand', 'secureBand'] as const) {
    if (Math.abs(one[band] - other[band]) > LIKE_BAND) return one[band] > other[band];
  }
  return one.point.objectiveMw * (1 + gap) < other.point.objectiveMw;
}

function isFullySecure({ contingencies, secureBand }: Secured): boolean {
  return secureBand === 1 && contingencies.every(isWithstood);
}

/** How many outages are not withstood, and by how much in all. A collapse counts as a whole unit. */
function insecurityOf({ contingencies }: Secured): [count: number, excess: number] {
  const insecure = contingencies.filter((each) => !isWithstood(each));
  const excessOf = ({ collapsedBusIds, violations }: Contingency): number =>
    collapsedBusIds.length > 0 ? 1 : severityOf(violations[0]);
  return [insecure.length, insecure.reduce((sum, each) => sum + excessOf(each), 0)];
}
