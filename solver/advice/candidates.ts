import { summariseContingencies } from '../analysis/contingency/comparison.ts';
import { contingenciesWithin, type Contingency, type OutageRef } from '../analysis/contingency/contingencies.ts';
import { lineOutagesIn, worstOutage } from '../analysis/contingency/line-outages.ts';
import { droopFlow } from '../analysis/power-flow/droop-flow.ts';
import type { Flow } from '../analysis/power-flow/result.ts';
import { caseSetPoints } from '../analysis/power-flow/set-points.ts';
import type { ConductorCase, DcLayer } from '../case/forms.ts';
import type { Economics, SetPoint, Violation } from '../case/operating-point.ts';
import { describeOperations, type Operation, operationsTo, topologyOf, withOperations } from '../case/topology.ts';
import { networkOf } from '../model/compile.ts';
import { withLayer, withTransfers } from '../model/dc-layer.ts';
import { economicsOf } from '../model/elements/generator.ts';
import { flowViolations, loadingAndVoltageOf } from '../model/limits.ts';
import { Deadline } from '../numerics/deadline.ts';
import { type AcSchedule, scheduleOf } from '../problems/ac-schedule.ts';
import { bestDispatch } from '../problems/best-dispatch.ts';
import type { Dispatch, EmergencyDispatch } from '../problems/dispatch/result.ts';
import { valuationOf } from '../problems/dispatch/valuation.ts';
import type { AdviceOptions, StudyResult } from './switch-option.ts';

/** One topology under its best dispatch, as the droop power flow finds it. */
export interface CandidateTopology {
  grid: DcLayer;
  setPoints: SetPoint[];
  flow: Flow;
  violations: Violation[];
  disturbanceMargin: number;
  /** With security: the contingencies that have a violation. */
  insecure: OutageRef[];
  /** Absent for an emergency dispatch, whose loss says nothing of what switching saves. */
  optimum?: Dispatch;
  /** With AC networks: the AC/DC optimum whose transfers it follows, if there was time for one. */
  schedule?: AcSchedule;
  solveMs: number;
}

/** Of the time left: what the screening of outages may take, and the AC/DC optimum of one topology. */
const TIME_SHARE = { screening: 0.3, schedule: 0.3 };

/** The topologies that operations lead to from one grid, each solved once, under one deadline. */
export class Candidates {
  readonly grid: DcLayer;
  readonly options: AdviceOptions;
  readonly deadline: Deadline;
  /** What a MWh of loss is worth; undefined with no costs. */
  readonly lossPricePerMwh: number | undefined;
  readonly #known = new Map<string, CandidateTopology | undefined>();
  readonly #contingencies = new Map<CandidateTopology, Contingency[] | undefined>();
  #present: CandidateTopology | undefined;

  constructor(grid: DcLayer, options: AdviceOptions) {
    this.grid = grid;
    this.options = { ...options, security: options.security ?? grid.security };
    this.deadline = new Deadline(options.timeLimitS * 1000, options.now);
    this.lossPricePerMwh = valuationOf(networkOf(this.wholeOf(grid)))?.lossPricePerMwh;
    const { present } = options;
    if (present)
      this.#known.set(describeOperations([]), candidateOf(grid, present.setPoints, present, this.#scheduleOf(grid)));
  }

  /** With no dispatch at all, the case's own set-points stand in. */
  get present(): CandidateTopology {
    return (this.#present ??= this.after([]) ?? candidateOf(this.grid, caseSetPoints(this.grid)));
  }

  after(operations: readonly Operation[]): CandidateTopology | undefined {
    const switched = withOperations(this.grid, operations);
    const key = describeOperations(operationsTo(this.grid, topologyOf(switched)));
    if (!this.#known.has(key) && !this.deadline.hasPassed) {
      const schedule = this.#scheduleOf(switched);
      const grid = schedule ? withTransfers(switched, schedule.transfers) : switched;
      const best = bestDispatch(grid, { ...this.options, timeLimitS: this.deadline.remainingMs / 1000 });
      this.#known.set(key, best && candidateOf(grid, best.setPoints, best, schedule));
    }
    return this.#known.get(key);
  }

  /** The case with its AC networks, where it is the DC layer of one. */
  wholeOf(grid: DcLayer): ConductorCase {
    return this.options.ac ? withLayer(this.options.ac.grid, grid) : grid;
  }

  /** Two candidates' figures in terms that compare: of the whole AC/DC grid where both have those. */
  figuresOf(candidate: CandidateTopology, beside: CandidateTopology): { lossMw: number } & Partial<Economics> {
    const { grid, flow, schedule } = candidate;
    if (!schedule || !beside.schedule) return { lossMw: flow.lossMw, ...economicsOf(grid, flow.generators) };
    return { lossMw: flow.lossMw, ...economicsOf(this.wholeOf(grid), schedule.point.generators) };
  }

  /** What going from one to the other saves, in MW of loss or in the MW of loss that would cost as much. */
  benefitMw(from: CandidateTopology, to: CandidateTopology): number {
    const [before, after] = [this.figuresOf(from, to), this.figuresOf(to, from)];
    if (before.costPerH !== undefined && after.costPerH !== undefined && this.lossPricePerMwh) {
      return (before.costPerH - after.costPerH) / this.lossPricePerMwh;
    }
    return from.schedule && to.schedule
      ? from.schedule.point.lossMw - to.schedule.point.lossMw
      : before.lossMw - after.lossMw;
  }

  studyResultOf(candidate: CandidateTopology, beside: CandidateTopology): StudyResult {
    const { grid, flow, violations } = candidate;
    const contingencies = this.contingenciesOf(candidate);
    const binding = candidate.optimum?.bindingOutages?.at(0);
    const worst = contingencies && worstOutage(lineOutagesIn(contingencies));
    return {
      ...this.figuresOf(candidate, beside),
      lineMw: flow.lines.map(({ fromMw }) => fromMw),
      converterMw: flow.converters.map(({ pDcMw }) => pDcMw),
      violations,
      ...loadingAndVoltageOf(grid, flow),
      ...(worst && { worstOutage: worst }),
      ...(contingencies && summariseContingencies(contingencies)),
      ...(binding && { bindingOutage: binding }),
    };
  }

  contingenciesOf(candidate: CandidateTopology): Contingency[] | undefined {
    if (!this.#contingencies.has(candidate)) {
      const [{ grid, setPoints }, deadline] = [candidate, this.deadline.portion(TIME_SHARE.screening)];
      this.#contingencies.set(candidate, contingenciesWithin(grid, setPoints, deadline, this.options.exempt));
    }
    return this.#contingencies.get(candidate);
  }

  #scheduleOf(grid: DcLayer): AcSchedule | undefined {
    const { ac, security, exempt, now } = this.options;
    const timeLimitS = (TIME_SHARE.schedule * this.deadline.remainingMs) / 1000;
    // On a large AC network it would not finish, and would take the time of the checks.
    if (!ac || ac.schedule.solveMs > timeLimitS * 1000) return undefined;
    const schedule = scheduleOf(this.wholeOf(grid), { timeLimitS, now, security, exempt });
    return schedule?.violations.length === 0 ? schedule : undefined;
  }
}

function candidateOf(
  grid: DcLayer,
  setPoints: SetPoint[],
  source?: Dispatch | EmergencyDispatch,
  schedule?: AcSchedule,
): CandidateTopology {
  const flow = droopFlow(grid, setPoints);
  const optimum = source && 'status' in source ? source : undefined;
  return {
    grid,
    setPoints,
    flow,
    violations: flowViolations(grid, flow),
    disturbanceMargin: optimum ? (optimum.heldBand ?? 1) : 0,
    insecure: optimum?.insecureOutages?.map(({ outage }) => outage) ?? [],
    optimum,
    schedule,
    solveMs: source?.solveMs ?? 0,
  };
}
