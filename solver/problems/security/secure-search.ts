import { outageRisks, putsLoadAtRisk } from '../../analysis/contingency/risks.ts';
import { heldAt, positionsOf } from '../../model/network.ts';
import type { Deadline } from '../../numerics/deadline.ts';
import type { Checked, OpfProblem } from '../dispatch/problem.ts';
import { SwitchingRules } from '../switching/decisions.ts';
import { descend, type TopologyObjective } from '../switching/descent.ts';
import type { SearchSettings } from '../switching/search.ts';
import { Screening } from './screening.ts';
import { secureDispatch } from './secure-dispatch.ts';
import { type PresentSettings, securePresent } from './secure-present.ts';
import { insecurityOf, isBetter, isFullySecure, type Secured } from './secured.ts';

type Outcome = Secured & { unsecured: Checked };

/** The most secure topology that a descent finds, and of those the cheapest. `present` is the best dispatch without security. */
export function searchSecurely(
  problem: OpfProblem,
  present: Checked | undefined,
  settings: PresentSettings & SearchSettings & { sparesLoad: boolean },
  deadline: Deadline,
): Outcome | undefined {
  const secured = securePresent(heldAt(problem, positionsOf(problem)), present, settings, deadline);
  const first = secured && { ...secured, unsecured: present ?? secured.point };
  if (settings.maxOperations === 0) return first;

  // A load on one line passes the test of security, so hanging it on one must not pass for a way to become secure.
  const mustSpareLoad = first && (settings.sparesLoad || !isFullySecure(first));
  const judge: TopologyObjective<Outcome> = {
    evaluate(closed, parent, best) {
      const held = heldAt(problem, closed);
      const cutoffMw = best && isFullySecure(best) ? best.point.objectiveMw : Infinity;
      const unsecured = settings.redispatch(held, deadline).point;
      if (!unsecured || unsecured.objectiveMw >= cutoffMw) return undefined;
      const outcome = secureDispatch(held, Screening.of(held, unsecured, settings), deadline, {
        likely: parent?.binding,
        cutoffMw,
        mostInsecure: best && insecurityOf(best)[0],
      });
      const exposesLoad =
        mustSpareLoad && outcome && outageRisks(first.contingencies, outcome.contingencies).some(putsLoadAtRisk);
      return outcome && !exposesLoad ? { ...outcome, unsecured } : undefined;
    },
    isBetter: (one, other) => isBetter(one, other, settings.gap),
  };
  return descend(
    problem,
    new SwitchingRules(problem, settings.maxOperations),
    first,
    settings.warmStarts,
    judge,
    deadline,
  );
}
