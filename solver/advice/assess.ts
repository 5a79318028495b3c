import { acOverloads } from '../ac/schedule.ts';
import type { GridCase } from '../grid/case.ts';
import type { Violation } from '../grid/operating-point.ts';
import { type Operation, withOperations } from '../grid/topology.ts';
import { isSameLimit, severityOf } from '../limits.ts';
import type { Risk } from '../security/risks.ts';
import { relieved, risksOf, secured, worsens } from './merit.ts';
import { type Prospect, Prospects } from './prospects.ts';
import { brokenRule, splitsGrid } from './rules.ts';
import { OUT_OF_TIME, type Plan, planSteps } from './steps.ts';
import type { AdviceOptions, SwitchOption } from './switch-option.ts';

/** Of the time left, for one AC/DC power flow. */
const AC_CHECK_SHARE = 0.5;

/** What these operations would save and risk, and the safe steps through them or why there are none. */
export function assessSwitch(grid: GridCase, operations: readonly Operation[], options: AdviceOptions): SwitchOption {
  return assess(new Prospects(grid, options), operations);
}

export function assess(prospects: Prospects, asked: readonly Operation[]): SwitchOption {
  const operations = (['close', 'open'] as const).flatMap((kind) => asked.filter(({ action }) => action === kind));
  const { present } = prospects;
  const reached = splitsGrid(prospects.grid, operations) ? undefined : prospects.after(operations);
  // Cutting load off would pass for a saving and a relief.
  const after = reached && reached.flow.cutOffMw <= present.flow.cutOffMw ? reached : undefined;
  const plan = planOf(prospects, operations, reached);
  const [before, outlook] = [
    prospects.outlookOf(present, after ?? present),
    after && prospects.outlookOf(after, present),
  ];
  const savingMw = after ? present.flow.lossMw - after.flow.lossMw : 0;
  const benefitMw = after ? prospects.benefitMw(present, after) : 0;
  const risks = after ? [...risksOf(prospects, after), ...acRisksOf(prospects, plan, after)] : [];
  const secures = after ? secured(present, after) : [];
  return {
    operations,
    before,
    ...(outlook && { after: outlook }),
    savingMw,
    ...(before.costPerH !== undefined && { savingPerH: before.costPerH - (outlook?.costPerH ?? before.costPerH) }),
    ...(benefitMw !== savingMw && { benefitMw }),
    savingShare: present.flow.lossMw > 0 ? benefitMw / present.flow.lossMw : 0,
    ...(risks.length > 0 && { risks }),
    ...(secures.length > 0 && { secures }),
    relieves: after && !worsens(present, after) ? relieved(present, after) : [],
    ...plan,
  };
}

function planOf({ grid, present, options, deadline }: Prospects, operations: Operation[], after?: Prospect): Plan {
  const obstacle = brokenRule(grid, operations);
  if (obstacle) return { steps: [], obstacle };
  if (deadline.hasPassed) return { steps: [], obstacle: OUT_OF_TIME };
  if (!after) return { steps: [], obstacle: 'No dispatch was found that the grid could hold afterwards.' };
  return planSteps(
    grid,
    operations,
    { present: present.flow, final: after.setPoints, finalGrid: after.grid },
    options.closingLimitPu,
    deadline,
  );
}

/** The AC/DC power flow of every state on the way. The AC generators follow a new schedule only in the last. */
function acRisksOf(prospects: Prospects, { steps }: Plan, after: Prospect): Risk[] {
  const { ac } = prospects.options;
  if (!ac) return [];
  const worst: Violation[] = [];
  let [grid, setPoints] = [prospects.grid, prospects.present.setPoints];
  for (const step of steps) {
    if (step.kind === 'operate') grid = withOperations(grid, [step.operation]);
    else setPoints = step.setPoints;
    const scheduled = (step === steps.at(-1) && after.schedule) || ac.schedule;
    const overloads = acOverloads(
      prospects.wholeOf(grid),
      scheduled,
      setPoints,
      prospects.deadline.portion(AC_CHECK_SHARE),
    );
    if (!overloads) return [{ kind: 'ac-unchecked' }];
    worst.push(...overloads);
  }
  return worst
    .sort((one, other) => severityOf(other) - severityOf(one))
    .filter((violation, at) => worst.findIndex((other) => isSameLimit(violation, other)) === at)
    .map((violation) => ({ kind: 'ac-overload', violation }));
}
