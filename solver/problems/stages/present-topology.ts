import type { Infeasibility } from '../../analysis/diagnosis.ts';
import { type GridCase, hasAcNetwork } from '../../case/case.ts';
import { topologyOf } from '../../case/topology.ts';
import { flatEstimate } from '../../model/equations/estimate.ts';
import { heldAt } from '../../model/network.ts';
import type { WarmStart } from '../../numerics/conic/solve-conic.ts';
import { Deadline } from '../../numerics/deadline.ts';
import { dispatchOn, type DispatchSolver, type OpfSolution } from '../dispatch/dispatch.ts';
import { type InForceState, inForceStateOn } from '../dispatch/in-force.ts';
import { localDispatch } from '../dispatch/local-dispatch.ts';
import { problemOf } from '../dispatch/problem.ts';
import { leastInfeasible, restoredDispatch } from '../dispatch/restoration.ts';
import type { Margin, SolveOptions } from '../dispatch/result.ts';
import { CONIC_FORMULATIONS } from '../formulations.ts';
import type { MarginContext } from '../margin/tighten.ts';

const DEFAULT_GAP = 1e-4;
/**
 * A point that passes the certificate may use its tolerance to do slightly better than the exact optimum. The reported
 * bound is lowered by this share of the gap, so as to lie below such points too.
 */
const ALLOWANCE_SHARE = 0.2;

/** What the later stages work from. */
export interface SolveContext extends MarginContext {
  options: SolveOptions;
  margin: Margin;
  /** AC networks and unequal poles have none. So they have no bound, and their optimum is a local one. */
  hasRelaxation: boolean;
  /** The part of the gap by which the reported bound is lowered. `gap` is the rest. */
  boundAllowance: number;
  /** The optimum on the present topology, with no disturbance margin and no security. */
  present: OpfSolution;
  /** For a diagnosis: the state of the present topology that is nearest to feasible. */
  nearest: () => Infeasibility | undefined;
  inForceState?: InForceState;
}

/** The first stage. It runs whatever the time limit, so that there is an incumbent from the start. */
export function solvePresentTopology(grid: GridCase, options: SolveOptions, deadline: Deadline): SolveContext {
  const { margin = 'verified', gap = DEFAULT_GAP, warmStarts = [], inForce } = options;
  const problem = problemOf(grid, { paperMargin: margin === 'paper' });
  const formulation = CONIC_FORMULATIONS[options.formulation ?? 'branch-flow'];
  const hasRelaxation = !hasAcNetwork(grid) && !problem.returns;
  const warmStart: WarmStart = {};
  const redispatch: DispatchSolver = hasRelaxation
    ? (limits, until) => dispatchOn(limits, formulation, until, { warmStart })
    : (limits, until) => ({ point: localDispatch(limits, flatEstimate(limits), until), boundMw: 0 });

  const unswitched = heldAt(problem, topologyOf(grid));
  const first = hasRelaxation
    ? dispatchOn(unswitched, formulation, deadline, { mustSolve: true, warmStart })
    : redispatch(unswitched, new Deadline(Infinity));
  const isSettled = first.point !== undefined || first.boundMw === Infinity;
  const restored = isSettled ? undefined : restoredDispatch(unswitched, deadline, { mustSolve: true });
  const present = { ...first, point: first.point ?? restored?.point };

  const maySwitch = !options.static && problem.branches.some(({ switchable }) => switchable);
  const maxOperations = maySwitch ? (options.maxOperations ?? Infinity) : 0;
  const usesInForce = inForce && (maxOperations === 0 || grid.security === 'n-1') && !hasAcNetwork(grid);
  return {
    problem,
    options,
    margin,
    formulation,
    hasRelaxation,
    redispatch,
    present,
    nearest: () => (restored && !restored.point ? restored.nearest : leastInfeasible(unswitched)),
    maxOperations,
    maxOpenLines: options.maxOpenLines,
    keepsMeshes: options.keepsMeshes,
    warmStarts,
    gap: (1 - ALLOWANCE_SHARE) * gap,
    boundAllowance: ALLOWANCE_SHARE * gap,
    setUpMs: deadline.elapsedMs / 2,
    inForceState: usesInForce ? inForceStateOn(unswitched, inForce) : undefined,
  };
}
