import { type PlantState, setPointsAt } from '../analysis/estimation/state-estimate.ts';
import { droopFlow } from '../analysis/power-flow/droop-flow.ts';
import type { Flow } from '../analysis/power-flow/result.ts';
import type { DcLayer } from '../case/forms.ts';
import type { SetPoint } from '../case/operating-point.ts';
import { nameOperations, indexById, type Operation, withOperations } from '../case/topology.ts';
import { carriedMw } from '../model/elements/line.ts';
import {
  dcGridViolations,
  describeViolation,
  type Extremes,
  flowViolations,
  isSameLimit,
  loadingAndVoltageOf,
} from '../model/limits.ts';
import { measuredConverterPu } from '../model/measured-state.ts';
import { Deadline } from '../numerics/deadline.ts';
import { breakerOf, dutyOf, overDuty } from '../problems/transition/breaker.ts';
import { type Plan, planSteps } from './steps.ts';
import type { AdviceOptions, SwitchOption, SwitchStep } from './switch-option.ts';

/** What is not known of the plant. */
export interface PlantUncertainty {
  best: PlantState;
  /** Other plants that the readings allow, a deviation away on average. */
  others: PlantState[];
  /** A dead band that converters may have, with no telling where in it each stands. */
  deadBandPu: number;
}

/** A flow's uncertainty is so many of its deviations. */
const DEVIATIONS = 3;

/** A state as it is expected, and with each flow and voltage at its worst. */
export interface UncertainState {
  grid: DcLayer;
  expected: Flow;
  worst: Flow;
}

/**
 * The states on either side of `operation` under the set-points, once the `earlier` operations are done. Every sampled
 * plant starts from its own view of the measured state, so only what changes from there is uncertain.
 */
export function statesAround(
  { best, others, deadBandPu }: PlantUncertainty,
  setPoints: readonly SetPoint[],
  operation: Operation,
  earlier: readonly Operation[] = [],
): { before: UncertainState; after: UncertainState } {
  const bestPu = measuredConverterPu(best.grid, best);
  const seenFrom = (plant: PlantState): SetPoint[] => {
    const plantPu = measuredConverterPu(plant.grid, plant);
    return setPoints.map((each, index) => ({
      ...each,
      vPu: each.vPu + plantPu[index] - bestPu[index],
      pDcMw: each.pDcMw + plant.converterMw[index] - best.converterMw[index],
    }));
  };
  const outcome = (operations: readonly Operation[], slack: boolean): UncertainState => {
    const grid = withOperations(best.grid, operations);
    const expected = droopFlow(grid, setPoints);
    const draws = others.map((plant) => droopFlow(withOperations(plant.grid, operations), seenFrom(plant)));
    // From one edge of its band, a converter does nothing until it reaches the other.
    const unmoved = setPoints.map((each) => ({ ...each, deadBandPu: 2 * Math.max(each.deadBandPu ?? 0, deadBandPu) }));
    const extremes = slack && deadBandPu > 0 ? [expected, droopFlow(grid, unmoved)] : [expected];
    return { grid, expected, worst: worstOf(grid, extremes, draws) };
  };
  return { before: outcome(earlier, false), after: outcome([...earlier, operation], true) };
}

/** The first of `extremes` is the expected state, around which the draws lie. */
function worstOf(grid: DcLayer, extremes: Flow[], draws: Flow[]): Flow {
  const [expected] = extremes;
  const isComparable = ({ deadBusIds }: Flow): boolean => deadBusIds.length === expected.deadBusIds.length;
  const [cases, samples] = [extremes.filter(isComparable), draws.filter(isComparable)];
  const spread = (valueIn: (flow: Flow) => number): number =>
    samples.length > 0
      ? (DEVIATIONS * Math.hypot(...samples.map((flow) => valueIn(flow) - valueIn(expected)))) /
        Math.sqrt(samples.length)
      : 0;
  return {
    ...expected,
    lines: expected.lines.map((line, index) => {
      const mostMw = Math.max(...cases.map(({ lines }) => carriedMw(lines[index])));
      return { ...line, fromMw: mostMw + spread(({ lines }) => lines[index].fromMw), toMw: 0 };
    }),
    buses: expected.buses.map((bus, index) => {
      const voltagesPu = cases.map(({ buses }) => buses[index].vPu);
      const spreadPu = spread(({ buses }) => buses[index].vPu);
      const [lowPu, highPu] = [Math.min(...voltagesPu) - spreadPu, Math.max(...voltagesPu) + spreadPu];
      const { vMinPu, vMaxPu } = grid.buses[index];
      return { ...bus, vPu: vMaxPu - highPu < lowPu - vMinPu ? highPu : lowPu };
    }),
  };
}

/** The short-term limit that the uncertainty alone puts at risk. One that is violated anyway is for other checks. */
export function riskIn({ grid, expected, worst }: UncertainState): string | undefined {
  const violated = dcGridViolations(grid, expected, 'short-term');
  const risked = dcGridViolations(grid, worst, 'short-term').find(
    (violation) => !violated.some((each) => isSameLimit(each, violation)),
  );
  return risked && `allowing for the model's uncertainty, ${describeViolation(risked)}`;
}

/** Droop this much weaker than the converters' stands for converters that stay in their dead bands. */
const WEAK_DROOP = 30;

/**
 * The options with their steps assessed on the plant as it is known: each loading with its uncertainty, and a
 * blocking reason where that passes a short-term limit. A transition that leans on droop is weighed against one that does not.
 */
export function robustOptions(
  grid: DcLayer,
  options: readonly SwitchOption[],
  uncertainty: PlantUncertainty,
  { closingLimitPu, timeLimitS, now }: Pick<AdviceOptions, 'closingLimitPu' | 'timeLimitS' | 'now'>,
): SwitchOption[] {
  const deadline = new Deadline(timeLimitS * 1000, now);
  const present = droopFlow(uncertainty.best.grid, setPointsAt(uncertainty.best));
  const converters = grid.converters.map((each) => ({ ...each, droopPu: WEAK_DROOP * each.droopPu }));
  return options.map((option) => {
    const final = option.steps.at(-1);
    if (final?.kind !== 'dispatch') return option;
    const ends = { present, final: final.setPoints };
    const plans = [assessedPlan(option.steps, uncertainty, closingLimitPu)];
    if (uncertainty.deadBandPu > 0) {
      const { steps } = planSteps({ ...grid, converters }, option.operations, ends, closingLimitPu, deadline);
      const restored = steps.map((step) => (step.kind === 'dispatch' ? withDroopOf(grid, step) : step));
      if (steps.length > 0) plans.push(assessedPlan(restored, uncertainty, closingLimitPu));
    }
    const { steps, obstacle } = plans.reduce((best, plan) => (isBetter(plan, best) ? plan : best));
    return obstacle ? { ...option, steps: [], obstacle } : { ...option, steps };
  });
}

function isBetter(plan: Plan, other: Plan): boolean {
  const peak = ({ steps }: Plan): number =>
    Math.max(...steps.map(({ highestLoading: at }) => (at ? at.share + (at.uncertainty ?? 0) : 0)));
  return !plan.obstacle === !other.obstacle ? peak(plan) < peak(other) : !plan.obstacle;
}

function withDroopOf<Step extends { setPoints: SetPoint[] }>({ converters }: DcLayer, step: Step): Step {
  return { ...step, setPoints: step.setPoints.map((each, index) => ({ ...each, droopPu: converters[index].droopPu })) };
}

function assessedPlan(planned: readonly SwitchStep[], uncertainty: PlantUncertainty, closingLimitPu: number): Plan {
  const steps: SwitchStep[] = [];
  const done: Operation[] = [];
  const { best } = uncertainty;
  const tolerated = flowViolations(best.grid, droopFlow(best.grid, setPointsAt(best)), 'short-term');
  let reason: string | undefined;
  planned.forEach((step, index) => {
    if (step.kind !== 'dispatch') return;
    const next = planned.at(index + 1);
    if (next?.kind !== 'operate') {
      const grid = withOperations(best.grid, done);
      steps.push({ ...step, ...loadingAndVoltageOf(grid, droopFlow(grid, step.setPoints)) });
      return;
    }
    const { operation } = next;
    const { before, after } = statesAround(uncertainty, step.setPoints, operation, done);
    const breaker = breakerOf(before.grid, operation, closingLimitPu);
    steps.push(
      { ...step, ...worstLoadingIn(before) },
      { ...next, ...dutyOf(before.grid, breaker, before.expected), ...worstLoadingIn(after) },
    );
    const violation = [before, after]
      .flatMap(({ grid, expected }) => flowViolations(grid, expected, 'short-term'))
      .find((found) => !tolerated.some((each) => isSameLimit(each, found)));
    const blockingReason =
      overDuty(before.grid, breaker, before.expected) ??
      (violation && describeViolation(violation)) ??
      riskIn(before) ??
      riskIn(after);
    if (blockingReason) reason ??= `It is not safe to ${nameOperations([operation])}: ${blockingReason}.`;
    done.push(operation);
  });
  return { steps, obstacle: reason };
}

/** The line that may be loaded most, with what is expected of it and how much more it may be. */
function worstLoadingIn({ grid, expected, worst }: UncertainState): Extremes {
  const extremes = loadingAndVoltageOf(grid, expected);
  const most = loadingAndVoltageOf(grid, worst).highestLoading;
  if (!most || most.share <= (extremes.highestLoading?.share ?? 0)) return extremes;
  const line = indexById(grid.lines)(most.lineId);
  const share = (most.share * carriedMw(expected.lines[line])) / carriedMw(worst.lines[line]);
  return { ...extremes, highestLoading: { lineId: most.lineId, share, uncertainty: most.share - share } };
}
