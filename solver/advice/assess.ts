import { compareContingencies } from '../analysis/contingency/comparison.ts';
import { outageOf, type Risk } from '../analysis/contingency/risks.ts';
import type { DcLayer } from '../case/forms.ts';
import type { Violation } from '../case/operating-point.ts';
import { type Operation, withOperations } from '../case/topology.ts';
import { isSameLimit, worstFirst } from '../model/limits.ts';
import { acOverloads } from '../problems/ac-schedule.ts';
import { Candidates, type CandidateTopology } from './candidates.ts';
import { clearedViolations, risksOf, securedContingencies, worsens } from './merit.ts';
import { ruleViolation, splitsGrid } from './rules.ts';
import { blocked, OUT_OF_TIME, type Plan, planSteps } from './steps.ts';
import type { AdviceOptions, SwitchOption } from './switch-option.ts';

/** Of the time left, for one AC/DC power flow. */
const AC_CHECK_SHARE = 0.5;

/** What these operations would save and risk, and the safe steps through them or why there are none. */
export function assessSwitch(grid: DcLayer, operations: readonly Operation[], options: AdviceOptions): SwitchOption {
  return assess(new Candidates(grid, options), operations);
}

export function assess(candidates: Candidates, asked: readonly Operation[]): SwitchOption {
  const operations = (['close', 'open'] as const).flatMap((kind) => asked.filter(({ action }) => action === kind));
  const { present } = candidates;
  const reached = splitsGrid(candidates.grid, operations) ? undefined : candidates.after(operations);
  // Cutting load off would pass for a saving, and clear violations.
  const after = reached && reached.flow.cutOffMw <= present.flow.cutOffMw ? reached : undefined;
  const plan = planOf(candidates, operations, reached);
  const before = candidates.studyResultOf(present, after ?? present);
  const studyResult = after && candidates.studyResultOf(after, present);
  const savingMw = after ? present.flow.lossMw - after.flow.lossMw : 0;
  const benefitMw = after ? candidates.benefitMw(present, after) : 0;
  const risks = after ? [...risksOf(candidates, after), ...acRisksOf(candidates, plan, after)] : [];
  const secures = after ? securedContingencies(present, after) : [];
  const [was, now] = [present, after].map((each) => each && candidates.contingenciesOf(each));
  const atRisk = risks.flatMap((risk) => outageOf(risk) ?? []);
  return {
    operations,
    before,
    ...(studyResult && { after: studyResult }),
    savingMw,
    ...(before.costPerH !== undefined && { savingPerH: before.costPerH - (studyResult?.costPerH ?? before.costPerH) }),
    ...(benefitMw !== savingMw && { benefitMw }),
    savingShare: present.flow.lossMw > 0 ? benefitMw / present.flow.lossMw : 0,
    ...(risks.length > 0 && { risks }),
    ...(was && now && { contingencies: compareContingencies(was, now, [...secures, ...atRisk]) }),
    ...(secures.length > 0 && { secures }),
    relieves: after && !worsens(present, after) ? worstFirst(clearedViolations(present, after)) : [],
    ...plan,
  };
}

function planOf(
  { grid, present, options, deadline }: Candidates,
  operations: Operation[],
  after?: CandidateTopology,
): Plan {
  const violatedRule = ruleViolation(grid, operations);
  if (violatedRule) return blocked(violatedRule);
  if (deadline.hasPassed) return blocked(OUT_OF_TIME);
  if (!after) return blocked('No dispatch with a steady state was found for the new topology.');
  const ends = { present: present.flow, final: after.setPoints, finalGrid: after.grid };
  return planSteps(grid, operations, ends, options.closingLimitPu, deadline);
}

/** The AC/DC power flow of every intermediate state. The AC generators follow a new schedule only in the last. */
function acRisksOf(candidates: Candidates, { steps }: Plan, after: CandidateTopology): Risk[] {
  const { ac, now } = candidates.options;
  if (!ac) return [];
  const worst: Violation[] = [];
  let [grid, setPoints] = [candidates.grid, candidates.present.setPoints];
  for (const step of steps) {
    if (step.kind === 'operate') grid = withOperations(grid, [step.operation]);
    else setPoints = step.setPoints;
    const scheduled = (step === steps.at(-1) && after.schedule) || ac.schedule;
    const timeLimitS = (AC_CHECK_SHARE * candidates.deadline.remainingMs) / 1000;
    const overloads = acOverloads(candidates.wholeOf(grid), scheduled, setPoints, { timeLimitS, now });
    if (!overloads) return [{ kind: 'ac-unchecked' }];
    worst.push(...overloads);
  }
  return worstFirst(worst)
    .filter((violation, at, ranked) => ranked.findIndex((other) => isSameLimit(violation, other)) === at)
    .map((violation) => ({ kind: 'ac-overload', violation }));
}
