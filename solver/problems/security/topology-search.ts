import { outageRisks, putsLoadAtRisk } from '../../analysis/contingency/risks.ts';
import { heldAt, positionsOf } from '../../model/network.ts';
import type { Deadline } from '../../numerics/deadline.ts';
import type { Checked, OpfProblem } from '../dispatch/problem.ts';
import { SwitchingRules } from '../switching/decisions.ts';
import { descend, type TopologyObjective } from '../switching/descent.ts';
import type { SearchSettings } from '../switching/search.ts';
import { assess } from './assessment.ts';
import { type PresentSettings, securePresent } from './cycle.ts';
import { isBetter, isFullySecure } from './ranking.ts';
import { type Secured, secureDispatch } from './secure-dispatch.ts';

type Candidate = Secured & { unsecured: Checked };

/** The most secure topology that a descent finds, and of those the cheapest. `present` is the best dispatch without security. */
export function searchSecurely(
  problem: OpfProblem,
  present: Checked | undefined,
  settings: PresentSettings & SearchSettings & { sparesLoad: boolean },
  deadline: Deadline,
): Candidate | undefined {
  const unswitched = securePresent(heldAt(problem, positionsOf(problem)), present, settings, deadline);
  const first = unswitched && { ...unswitched, unsecured: present ?? unswitched.point };
  if (settings.maxOperations === 0) return first;

  // Losing a radially fed load is no N-1 violation, so the search must not gain security by making a load radial.
  const mustSpareLoad = first && (settings.sparesLoad || !isFullySecure(first));
  const objective: TopologyObjective<Candidate> = {
    evaluate(closed, parent, best) {
      const held = heldAt(problem, closed);
      const unsecured = settings.redispatch(held, deadline).point;
      if (!unsecured || (best && isFullySecure(best) && unsecured.objectiveMw >= best.costMw)) return undefined;
      const options = { binding: parent?.binding, rival: best };
      const { secured } = secureDispatch(held, assess(held, unsecured, settings), deadline, options);
      const exposesLoad =
        mustSpareLoad && secured && outageRisks(first.contingencies, secured.contingencies).some(putsLoadAtRisk);
      return secured && !exposesLoad ? { ...secured, unsecured } : undefined;
    },
    isBetter: (one, other) => isBetter(one, other, settings.gap),
  };
  const rules = new SwitchingRules(problem, settings);
  return descend(problem, rules, first, settings.warmStarts, objective, deadline);
}
