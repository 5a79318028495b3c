import { droopFlow } from '../flow/droop-flow.ts';
import { eachOutage, worstOutage } from '../flow/outages.ts';
import type { Flow, Outage } from '../flow/result.ts';
import { caseSetPoints } from '../flow/set-points.ts';
import type { GridCase } from '../grid/case.ts';
import type { SetPoint, Violation } from '../grid/operating-point.ts';
import { describeOperations, type Operation, operationsTo, topologyOf, withOperations } from '../grid/topology.ts';
import { flowViolations, stressOf } from '../limits.ts';
import { Deadline } from '../numerics/deadline.ts';
import type { Dispatch, EmergencyDispatch } from '../opf/result.ts';
import { bestDispatch } from './best-dispatch.ts';
import type { AdviceOptions, Outlook } from './switch-option.ts';

/** One topology under its best dispatch, as the droop power flow finds it. */
export interface Prospect {
  grid: GridCase;
  setPoints: SetPoint[];
  flow: Flow;
  violations: Violation[];
  /** False for an emergency dispatch, whose loss says nothing of what switching saves. */
  isOptimised: boolean;
  heldBand: number;
  solveMs: number;
}

/** Outage screening informs the operator but decides nothing, so it may take only this share of the time left. */
const SCREENING_SHARE = 0.2;

/** The topologies that operations lead to from one grid, each solved once, under one deadline. */
export class Prospects {
  readonly grid: GridCase;
  readonly options: AdviceOptions;
  readonly deadline: Deadline;
  readonly #known = new Map<string, Prospect | undefined>();
  readonly #outlooks = new Map<Prospect, Outlook>();
  #present: Prospect | undefined;

  constructor(grid: GridCase, options: AdviceOptions) {
    this.grid = grid;
    this.options = options;
    this.deadline = new Deadline(options.timeLimitS * 1000, options.now);
    const { present } = options;
    if (present) this.#known.set(describeOperations([]), prospectOf(grid, present.setPoints, present));
  }

  /** With no dispatch at all, the case's own set-points stand in. */
  get present(): Prospect {
    return (this.#present ??= this.after([]) ?? prospectOf(this.grid, caseSetPoints(this.grid)));
  }

  after(operations: readonly Operation[]): Prospect | undefined {
    const grid = withOperations(this.grid, operations);
    const key = describeOperations(operationsTo(this.grid, topologyOf(grid)));
    if (!this.#known.has(key) && !this.deadline.hasPassed) {
      const best = bestDispatch(grid, { ...this.options, timeLimitS: this.deadline.remainingMs / 1000 });
      this.#known.set(key, best && prospectOf(grid, best.setPoints, best));
    }
    return this.#known.get(key);
  }

  outlookOf(prospect: Prospect): Outlook {
    const { grid, flow, violations } = prospect;
    const outlook = this.#outlooks.get(prospect) ?? {
      lossMw: flow.lossMw,
      lineMw: flow.lines.map(({ fromMw }) => fromMw),
      violations,
      ...stressOf(grid, flow),
      ...this.#screen(prospect),
    };
    this.#outlooks.set(prospect, outlook);
    return outlook;
  }

  /** The worst of only some outages would mislead, so an unfinished screening gives none. */
  #screen({ grid, setPoints }: Prospect): Pick<Outlook, 'worstOutage'> {
    const deadline = this.deadline.portion(SCREENING_SHARE);
    const outages: Outage[] = [];
    for (const outage of eachOutage(grid, setPoints)) {
      if (deadline.hasPassed) return {};
      outages.push(outage);
    }
    return outages.length > 0 ? { worstOutage: worstOutage(outages) } : {};
  }
}

function prospectOf(grid: GridCase, setPoints: SetPoint[], source?: Dispatch | EmergencyDispatch): Prospect {
  const flow = droopFlow(grid, setPoints);
  const isOptimised = source !== undefined && 'status' in source;
  const heldBand = isOptimised ? (source.heldBand ?? 1) : 0;
  const violations = flowViolations(grid, flow);
  return { grid, setPoints, flow, violations, isOptimised, heldBand, solveMs: source?.solveMs ?? 0 };
}
