import { suppliedPart, unsuppliedBusIds } from '../analysis/power-flow/supply.ts';
import type { DcLayer } from '../case/forms.ts';
import { openCount, type Operation, operationsTo, topologyOf, withOperations } from '../case/topology.ts';
import { gapOf, hasDispatch, type SolveOptions } from '../problems/dispatch/result.ts';
import { solve } from '../problems/solve.ts';
import { assess } from './assess.ts';
import type { Candidates } from './candidates.ts';
import { thresholdMw, worthwhileSubset } from './merit.ts';
import { fullyMeshed } from './rules.ts';
import { corridorOf, isSameSwitch, MOST_OPTIONS, shortlist } from './shortlist.ts';
import { losesRedundancy, type SwitchOption } from './switch-option.ts';

const FINE_GAP = 1e-4;
/** The share of the remaining time that each search may take. The rest is for pruning and planning what it finds. */
const TIME_SHARE = { main: 0.55, refining: 0.25, alternative: 0.5, quick: 0.35 };
/** Up to this many buses a dispatch is always quick, and is not solved just to see how long it takes. */
const SMALL_GRID_BUSES = 25;
/** A dispatch is slow if it takes this share of the time limit. */
const SLOW_SHARE = 0.1;

interface Found {
  operations: Operation[];
  /** Absent with AC networks, which have no bound. */
  gap?: number;
  isProven: boolean;
}

/** Gathers worthwhile options, from several searches over topologies. */
export class OptionSearch {
  incumbent: Operation[] | undefined;
  readonly #candidates: Candidates;
  readonly #worthwhile: SwitchOption[];
  /** The case less what no closing could supply, which would make every topology infeasible. */
  readonly #grid: DcLayer;

  constructor(candidates: Candidates, worthwhile: SwitchOption[]) {
    const { grid, options } = candidates;
    this.#candidates = candidates;
    this.#worthwhile = worthwhile.filter(({ operations }) => operations.length <= options.maxOperations);
    this.#grid = suppliedPart(grid, unsuppliedBusIds(fullyMeshed(grid)));
  }

  best(): SwitchOption[] {
    if (this.#worthwhile.length === 0) return [];
    const { grid, options } = this.#candidates;
    return shortlist(grid, this.#worthwhile, options.proposed ?? [], thresholdMw(this.#candidates));
  }

  /** Gives the proven gap, if any topology has a dispatch. */
  run(): number | undefined {
    const { maxOperations } = this.#candidates.options;
    // Where dispatches are slow, the full search may leave no time to check what it finds: a quick answer comes first.
    if (this.#worthwhile.length === 0 && this.#dispatchIsSlow()) {
      this.#consider(this.#find(this.#grid, 1, TIME_SHARE.quick, { margin: 'none', security: 'none' })?.operations);
    }

    // "No switch" needs no finer proof than the threshold, and that usually comes at the root of the search.
    let found = this.#find(this.#grid, maxOperations, TIME_SHARE.main);
    if (!found) {
      this.#tryPartialCorrection();
      return undefined;
    }
    if (!found.isProven && found.operations.length > 0) this.incumbent = found.operations;
    // A descent that finds nothing has tried every single operation already.
    const isDescent = this.#candidates.options.security === 'n-1' || !!this.#candidates.present.schedule;
    if (found.operations.length === 0 && (found.isProven || isDescent)) return found.gap;
    if (found.isProven) {
      const warmStarts = [topologyOf(withOperations(this.#grid, found.operations))];
      const refined = this.#find(this.#grid, maxOperations, TIME_SHARE.refining, { gap: FINE_GAP, warmStarts });
      if (refined && (refined.gap ?? 1) <= (found.gap ?? 1)) found = refined;
    }

    // A single operation is the alternative most wanted, and is found even where the full search runs out of time.
    // Where the optimum had to be pruned, any smaller one may do better than what is left of it.
    const size = found.operations.length;
    const wasPruned = !this.#consider(found.operations);
    for (let most = 1; most < (size || maxOperations) && (most === 1 || wasPruned); most++) {
      this.#consider(this.#find(this.#grid, most, TIME_SHARE.alternative)?.operations);
    }
    if (this.best().slice(0, 1).some(losesRedundancy)) {
      this.#consider(this.#find(this.#grid, maxOperations, TIME_SHARE.alternative, { keepsMeshes: true })?.operations);
    }
    while (this.#worthwhile.length > 0 && this.best().length < MOST_OPTIONS) {
      const known = this.#worthwhile.length;
      this.#consider(this.#find(this.#withUsedCorridorsLocked(), maxOperations, TIME_SHARE.alternative)?.operations);
      if (this.#worthwhile.length === known || !this.best().includes(this.#worthwhile[known])) break;
    }
    return found.gap;
  }

  #dispatchIsSlow(): boolean {
    const { grid, options } = this.#candidates;
    if (grid.buses.length <= SMALL_GRID_BUSES) return false;
    return this.#candidates.present.solveMs > SLOW_SHARE * options.timeLimitS * 1000;
  }

  #find(grid: DcLayer, maxOperations: number, timeShare: number, otherwise: SolveOptions = {}): Found | undefined {
    const { deadline, options } = this.#candidates;
    if (deadline.hasPassed) return undefined;
    const result = solve(this.#candidates.present.schedule ? this.#candidates.wholeOf(grid) : grid, {
      margin: options.margin,
      security: options.security,
      exempt: options.exempt,
      sparesLoad: true,
      inForce: this.#candidates.present.optimum,
      now: options.now,
      maxOperations,
      maxOpenLines: this.#maxOpenLines(grid),
      timeLimitS: (timeShare * deadline.remainingMs) / 1000,
      gap: Math.max(options.minSavingShare, FINE_GAP),
      warmStarts: [...(options.proposed ?? []), ...(options.incumbent ? [options.incumbent] : [])].map((operations) =>
        topologyOf(withOperations(grid, operations)),
      ),
      ...otherwise,
    });
    if (!hasDispatch(result)) return undefined;
    return {
      operations: operationsTo(grid, topologyOf(result)),
      gap: gapOf(result),
      isProven: result.status === 'optimal',
    };
  }

  /** A search on `grid` does not count the open lines that it has locked. Clearing a violation has no limit. */
  #maxOpenLines(grid: DcLayer): number | undefined {
    const { options, present } = this.#candidates;
    if (options.maxOpenLines === undefined || present.violations.length > 0) return undefined;
    return options.maxOpenLines - (openCount(this.#grid) - openCount(grid));
  }

  /** Keeps the part of the operations that is worthwhile; true if that is all of them. */
  #consider(operations: readonly Operation[] = []): boolean {
    const part = operations.length > 0 ? worthwhileSubset(this.#candidates, operations) : [];
    if (part.length > 0 && !this.#worthwhile.some((known) => isSameSwitch(known.operations, part))) {
      const option = assess(this.#candidates, part);
      if (!this.#candidates.deadline.hasPassed) this.#worthwhile.push(option);
    }
    return part.length === operations.length;
  }

  /** The case with every corridor locked that an option so far switches in. */
  #withUsedCorridorsLocked(): DcLayer {
    const used = new Set(this.#worthwhile.flatMap(({ operations }) => operations.map(({ lineId }) => lineId)));
    const corridors = new Set(this.#grid.lines.filter(({ id }) => used.has(id)).map(corridorOf));
    const lines = this.#grid.lines.map((line) =>
      corridors.has(corridorOf(line)) ? { ...line, switchable: false } : line,
    );
    return { ...this.#grid, lines };
  }

  /** No topology is feasible, but one operation may still clear some violations and worsen none. Closings first. */
  #tryPartialCorrection(): void {
    const { grid, present } = this.#candidates;
    if (present.violations.length < 2) return;
    const deadline = this.#candidates.deadline.portion(TIME_SHARE.main);
    const toggled = grid.lines.map(({ closed, switchable }) => closed !== switchable);
    for (const operation of operationsTo(grid, toggled)) if (!deadline.hasPassed) this.#consider([operation]);
  }
}
