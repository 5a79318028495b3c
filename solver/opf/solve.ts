import { economicsOf } from '../elements/generator.ts';
import { setPointsThrough } from '../flow/set-points.ts';
import type { GridCase } from '../grid/case.ts';
import { topologyOf } from '../grid/topology.ts';
import { heldAt } from '../network/network.ts';
import { Deadline } from '../numerics/deadline.ts';
import { branchFlow } from './branch-flow.ts';
import { type Answer, dispatchOn, isWithinGap } from './dispatch.ts';
import { paperMethod } from './paper/lifted.ts';
import { type Problem, problemOf } from './problem.ts';
import type { Method } from './relaxation.ts';
import type { Formulation, SolveOptions, SolveResult } from './result.ts';
import { type SearchSettings, searchTopologies } from './search/search.ts';
import { costPerHAt } from './valuation.ts';
import { type VerifiedAnswer, verifyStatic, verifySwitching } from './verified/verify.ts';

export const DEFAULT_TIME_LIMIT_S = 4;
const DEFAULT_GAP = 1e-4;
/**
 * A point that passes the certificate may use its tolerance to lose slightly less than the exact optimum. The reported
 * bound is lowered by this share of the gap, so as to lie below such points too.
 */
const ALLOWANCE_SHARE = 0.2;

export const METHODS: Record<Formulation, Method> = { 'branch-flow': branchFlow, paper: paperMethod };

/** Problem (19): the dispatch and topology that lose least. Every dispatch returned has passed the certificate. */
export function solve(grid: GridCase, options: SolveOptions = {}): SolveResult {
  const { margin = 'verified', formulation = 'branch-flow', gap = DEFAULT_GAP, warmStarts = [] } = options;
  const deadline = new Deadline((options.timeLimitS ?? DEFAULT_TIME_LIMIT_S) * 1000, options.now);
  const maxOperations = options.static ? 0 : (options.maxOperations ?? Infinity);
  const method = METHODS[formulation];
  const problem = problemOf(grid, { paperMargin: margin === 'paper' });

  // The present topology is solved whatever the time limit, so that there is an incumbent from the start.
  const present = dispatchOn(heldAt(problem, topologyOf(grid)), method, deadline, { mustSolve: true });
  const setUpMs = deadline.elapsedMs / 2;
  const settings = { method, gap: (1 - ALLOWANCE_SHARE) * gap, maxOperations, setUpMs, warmStarts };
  const maySwitch = maxOperations > 0 && problem.branches.some(({ switchable }) => switchable);
  const verify = maySwitch ? verifySwitching : verifyStatic;
  const { point, boundMw, heldBand, isOptimal } =
    margin === 'verified'
      ? verify(problem, present, settings, deadline)
      : judged(maySwitch ? searchFrom(problem, present, settings, deadline) : present, settings);

  if (!point && boundMw === Infinity) return { status: 'infeasible', solveMs: deadline.elapsedMs };
  const { valuation } = problem;
  const leastMw = Math.max(Math.min(boundMw, point?.objectiveMw ?? Infinity) / (1 + ALLOWANCE_SHARE * gap), 0);
  const bounds = valuation
    ? { lowerBoundMw: 0, lowerBoundPerH: costPerHAt(valuation, leastMw) }
    : { lowerBoundMw: leastMw };
  if (!point) return { status: 'not-found', ...bounds, solveMs: deadline.elapsedMs };
  const { lossMw, buses, lines, converters, generators } = point;
  return {
    status: isOptimal ? 'optimal' : 'feasible',
    lossMw,
    ...economicsOf(grid, generators),
    ...bounds,
    ...(valuation && { lossPricePerMwh: valuation.lossPricePerMwh }),
    ...(heldBand !== undefined && { heldBand }),
    solveMs: deadline.elapsedMs,
    buses,
    lines,
    converters,
    generators,
    setPoints: setPointsThrough(grid, point),
  };
}

function searchFrom(problem: Problem, { point }: Answer, settings: SearchSettings, deadline: Deadline): Answer {
  return searchTopologies(problem, point ? [point] : [], settings, deadline);
}

function judged({ point, boundMw }: Answer, { gap }: SearchSettings): VerifiedAnswer {
  return { point, boundMw, isOptimal: point !== undefined && isWithinGap(point, boundMw, gap) };
}
