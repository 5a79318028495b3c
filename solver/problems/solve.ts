import { isWithstood, rankContingencies } from '../analysis/contingency/contingencies.ts';
import { setPointsThrough } from '../analysis/power-flow/set-points.ts';
import { type GridCase, hasAcNetwork } from '../case/case.ts';
import { conductorCaseOf, describesBipoles } from '../case/poles.ts';
import { singleLinePoint } from '../case/single-line.ts';
import { topologyOf } from '../case/topology.ts';
import { dcLayerAt } from '../model/dc-layer.ts';
import { economicsOf } from '../model/elements/generator.ts';
import { flatEstimate } from '../model/equations/estimate.ts';
import { heldAt } from '../model/network.ts';
import { stateOf } from '../model/point.ts';
import type { Series } from '../numerics/conic/solve-conic.ts';
import { Deadline } from '../numerics/deadline.ts';
import { balancedHalf } from './balanced.ts';
import { branchFlow } from './dispatch/branch-flow.ts';
import { type Answer, dispatchOn, isWithinGap, type Redispatch } from './dispatch/dispatch.ts';
import { type Standing, standingOn, steadied } from './dispatch/in-force.ts';
import { localDispatch } from './dispatch/local-dispatch.ts';
import { type Problem, problemOf } from './dispatch/problem.ts';
import type { Method } from './dispatch/relaxation.ts';
import {
  type Dispatch,
  type Formulation,
  hasDispatch,
  type Margin,
  type SecurityVerdict,
  type SolveOptions,
  type SolveResult,
} from './dispatch/result.ts';
import { costPerHAt } from './dispatch/valuation.ts';
import { isIdle, whyIdle } from './idle.ts';
import { searchLocally } from './margin/local-search.ts';
import { boundBesideKept, verifyOnward } from './margin/onward.ts';
import type { VerifiedAnswer } from './margin/tighten.ts';
import { verifyStatic, verifySwitching } from './margin/verify.ts';
import { paperMethod } from './paper/lifted.ts';
import { papersProblem } from './paper/papers-problem.ts';
import { searchSecurely } from './security/secure-search.ts';
import { type SearchSettings, searchTopologies } from './switching/search.ts';

export const DEFAULT_TIME_LIMIT_S = 4;
const DEFAULT_GAP = 1e-4;
/**
 * A point that passes the certificate may use its tolerance to do slightly better than the exact optimum. The reported
 * bound is lowered by this share of the gap, so as to lie below such points too.
 */
const ALLOWANCE_SHARE = 0.2;
/** Of the time: what a secure search spends on the problem without security, for its bound and a topology to try. */
const UNSECURED_SHARE = 0.15;

export const METHODS: Record<Formulation, Method> = { 'branch-flow': branchFlow, paper: paperMethod };

interface Settings extends SearchSettings {
  margin: Margin;
  maySwitch: boolean;
  standing?: Standing;
}

/**
 * The dispatch and topology that cost least, or with no costs lose least, which is problem (19). Every dispatch returned
 * has passed the certificate.
 */
export function solve(grid: GridCase, options: SolveOptions = {}): SolveResult {
  const result = solveByConductor(grid, options);
  return hasDispatch(result) && describesBipoles(grid) ? singleLinePoint(grid, result) : result;
}

/** The same, with the state of a bipolar case given as that of its conductor case. */
export function solveByConductor(grid: GridCase, options: SolveOptions): SolveResult {
  if (!describesBipoles(grid)) return optimise(grid, options);
  const conductors = conductorCaseOf(grid);
  // An outage of one pole unbalances any bipole.
  const half = (options.security ?? grid.security) === 'n-1' ? undefined : balancedHalf(conductors);
  const ofHalf = half && optimise(half.grid, options);
  return (ofHalf && hasDispatch(ofHalf) && half.mirrored(ofHalf)) || optimise(conductors, options);
}

/** AC networks and unequal poles have no relaxation here. So they have no bound, and their optimum is a local one. */
function lacksRelaxation({ grid, returns }: Problem): boolean {
  return hasAcNetwork(grid) || returns !== undefined;
}

function optimise(given: GridCase, options: SolveOptions): SolveResult {
  const { margin = 'verified', formulation = 'branch-flow', gap = DEFAULT_GAP, warmStarts = [], inForce } = options;
  const deadline = new Deadline((options.timeLimitS ?? DEFAULT_TIME_LIMIT_S) * 1000, options.now);
  const asked = { ...given, security: options.security ?? given.security };
  const { grid, notes } = formulation === 'paper' ? papersProblem(asked) : { grid: asked, notes: [] };
  const problem = problemOf(grid, { paperMargin: margin === 'paper' });
  const method = METHODS[formulation];
  const series: Series = {};
  const redispatch: Redispatch = lacksRelaxation(problem)
    ? (held, until) => ({ point: localDispatch(held, flatEstimate(held), until), boundMw: 0 })
    : (held, until) => dispatchOn(held, method, until, { series });

  // The present topology is solved whatever the time limit, so that there is an incumbent from the start.
  const unswitched = heldAt(problem, topologyOf(grid));
  const present = lacksRelaxation(problem)
    ? redispatch(unswitched, new Deadline(Infinity))
    : dispatchOn(unswitched, method, deadline, { mustSolve: true, series });
  const maySwitch =
    !options.static && options.maxOperations !== 0 && problem.branches.some(({ switchable }) => switchable);
  const settings: Settings = {
    method,
    redispatch,
    margin,
    maySwitch,
    maxOperations: maySwitch ? (options.maxOperations ?? Infinity) : 0,
    gap: (1 - ALLOWANCE_SHARE) * gap,
    setUpMs: deadline.elapsedMs / 2,
    warmStarts,
    standing:
      inForce && (!maySwitch || grid.security === 'n-1') && !hasAcNetwork(grid)
        ? standingOn(unswitched, inForce)
        : undefined,
  };
  const { point, boundMw, heldBand, isOptimal, security } =
    grid.security === 'n-1'
      ? solveSecurely(problem, present, settings, options, deadline)
      : (goOn(problem, present, settings, inForce?.heldBand, deadline) ??
        solveIntact(problem, present, settings, deadline));

  const noted = (more: string[] = []): { notes?: string[] } =>
    notes.length + more.length > 0 ? { notes: [...notes, ...more] } : {};
  if (!point && boundMw === Infinity) return { status: 'infeasible', ...noted(), solveMs: deadline.elapsedMs };
  const bounds = boundsOf(problem, Math.min(boundMw, point?.objectiveMw ?? Infinity) / (1 + ALLOWANCE_SHARE * gap));
  if (!point) return { status: 'not-found', ...bounds, ...noted(), solveMs: deadline.elapsedMs };
  const { lossMw, ...lists } = stateOf(point);
  return {
    status: isOptimal && !lacksRelaxation(problem) ? 'optimal' : 'feasible',
    lossMw,
    ...economicsOf(grid, point.generators),
    ...bounds,
    ...(problem.valuation && { lossPricePerMwh: problem.valuation.lossPricePerMwh }),
    ...(heldBand !== undefined && { heldBand }),
    ...security,
    ...noted(isIdle(grid, point) ? [whyIdle(grid)] : []),
    solveMs: deadline.elapsedMs,
    ...lists,
    setPoints: steadied(setPointsThrough(dcLayerAt(grid, point), point), inForce, grid.baseMva),
  };
}

type Outcome = VerifiedAnswer & { security?: SecurityVerdict };

/** From the dispatch in force, where that is the way. */
function goOn(
  problem: Problem,
  present: Answer,
  settings: Settings,
  heldBand: number | undefined,
  deadline: Deadline,
): Outcome | undefined {
  const { standing, margin, gap } = settings;
  if (!standing) return undefined;
  if (margin === 'verified')
    return heldBand ? verifyOnward(problem, present, standing, heldBand, settings, deadline) : undefined;
  const { kept } = standing;
  if (!kept || (present.point && !isWithinGap(kept, present.point.objectiveMw, gap))) return undefined;
  const boundMw = boundBesideKept(present);
  return { point: kept, boundMw, isOptimal: isWithinGap(kept, boundMw, gap) };
}

function solveIntact(problem: Problem, present: Answer, settings: Settings, deadline: Deadline): Outcome {
  if (lacksRelaxation(problem))
    return searchLocally(problem, present.point, settings, settings.margin === 'verified', deadline);
  if (settings.margin === 'verified')
    return (settings.maySwitch ? verifySwitching : verifyStatic)(problem, present, settings, deadline);
  const starts = present.point ? [present.point] : [];
  const { point, boundMw } = settings.maySwitch ? searchTopologies(problem, starts, settings, deadline) : present;
  return { point, boundMw, isOptimal: point !== undefined && isWithinGap(point, boundMw, settings.gap) };
}

/** Its bound is that of the problem without security, so it is `optimal` only where security costs nothing. */
function solveSecurely(
  problem: Problem,
  present: Answer,
  settings: Settings,
  options: SolveOptions,
  deadline: Deadline,
): Outcome {
  const holdsBand = settings.margin === 'verified';
  const plain: Answer = lacksRelaxation(problem)
    ? present
    : solveIntact(
        problem,
        present,
        { ...settings, margin: 'none' },
        deadline.portion(present.point ? UNSECURED_SHARE : 0.5),
      );
  const warmStarts = [...settings.warmStarts, ...(plain.point ? [topologyOf(plain.point)] : [])];
  const { exempt = [], sparesLoad = false } = options;
  const secured = searchSecurely(
    problem,
    present.point,
    {
      ...settings,
      warmStarts,
      holdsBand,
      exempt,
      sparesLoad,
      inForce: options.inForce,
    },
    deadline,
  );
  if (!secured) return { boundMw: plain.boundMw, isOptimal: false };

  const { point, unsecured, contingencies, heldBand, secureBand, binding, givenUp } = secured;
  const insecureOutages = rankContingencies(contingencies.filter((each) => !isWithstood(each)));
  const costMw = Math.max(point.objectiveMw - unsecured.objectiveMw, 0);
  const cost = problem.valuation
    ? { securityCostPerH: costMw * problem.valuation.lossPricePerMwh }
    : { securityCostMw: costMw };
  const secure = insecureOutages.length === 0;
  return {
    point,
    boundMw: plain.boundMw,
    isOptimal: secure && secureBand === 1 && isWithinGap(point, plain.boundMw, settings.gap),
    ...(holdsBand && { heldBand }),
    security: {
      secure,
      insecureOutages,
      bindingOutages: binding,
      givenUpOutages: givenUp,
      ...(holdsBand && { secureBand }),
      ...cost,
    },
  };
}

function boundsOf(problem: Problem, boundMw: number): Pick<Dispatch, 'lowerBoundMw' | 'lowerBoundPerH'> {
  const { valuation } = problem;
  if (lacksRelaxation(problem)) return { lowerBoundMw: 0 };
  const leastMw = Math.max(boundMw, 0);
  return valuation ? { lowerBoundMw: 0, lowerBoundPerH: costPerHAt(valuation, leastMw) } : { lowerBoundMw: leastMw };
}
