import type { GridCase } from '../case/case.ts';
import { cutOffDcLoads, describeNotServed, energisedPart } from '../case/energisation.ts';
import { conductorCaseOf } from '../case/poles.ts';
import { singleLinePoint } from '../case/single-line.ts';
import { Deadline } from '../numerics/deadline.ts';
import { balancedHalf } from './balanced.ts';
import { type Dispatch, hasDispatch, type SolveOptions, type SolveResult } from './dispatch/result.ts';
import { papersProblem } from './paper/papers-problem.ts';
import { solveFromInForce, solveIntact } from './stages/intact.ts';
import { solvePresentTopology } from './stages/present-topology.ts';
import { report } from './stages/report.ts';
import { solveSecure } from './stages/secure.ts';

export const DEFAULT_TIME_LIMIT_S = 4;

/**
 * The dispatch and topology that cost least, or with no costs lose least, which is problem (19). Every dispatch returned
 * has passed the certificate.
 */
export function solve(grid: GridCase, options: SolveOptions = {}): SolveResult {
  const result = solveByConductor(grid, options);
  return hasDispatch(result) ? singleLinePoint(grid, result) : result;
}

/** The same, with the state of a bipolar case given as that of its conductor case. */
export function solveByConductor(grid: GridCase, options: SolveOptions): SolveResult {
  const result = optimiseByConductor(grid, options);
  return hasDispatch(result) ? withCutOffDcLoads(conductorCaseOf(grid), result) : result;
}

function withCutOffDcLoads(grid: GridCase, dispatch: Dispatch): Dispatch {
  const loads = cutOffDcLoads(grid, dispatch);
  if (loads.length === 0) return dispatch;
  const { cutOffMw = 0, notes = [] } = dispatch;
  return {
    ...dispatch,
    cutOffMw: loads.reduce((sum, { pMw }) => sum + pMw, cutOffMw),
    notes: [...notes, describeNotServed(loads)],
  };
}

function optimiseByConductor(grid: GridCase, options: SolveOptions): SolveResult {
  const conductors = conductorCaseOf(grid);
  if (conductors === grid) return optimise(grid, options);
  // An outage of one pole unbalances any bipole.
  const half = (options.security ?? grid.security) === 'n-1' ? undefined : balancedHalf(conductors);
  const ofHalf = half && optimise(half.grid, options);
  return (ofHalf && hasDispatch(ofHalf) && half.mirrored(ofHalf)) || optimise(conductors, options);
}

function optimise(given: GridCase, options: SolveOptions): SolveResult {
  const deadline = new Deadline((options.timeLimitS ?? DEFAULT_TIME_LIMIT_S) * 1000, options.now);
  // A converter with no source waits for a line to be closed, if one may be.
  const closable = given.lines.map(({ closed, switchable }) => closed || (switchable && !options.static));
  const energised = energisedPart(given, closable);
  // With the whole DC grid de-energised there is nothing to call a dispatch.
  const hasConverters = energised.converters.some(({ inService }) => inService);
  const asked = { ...(hasConverters ? energised : given), security: options.security ?? given.security };
  const { grid, notes } = options.formulation === 'paper' ? papersProblem(asked) : { grid: asked, notes: [] };

  const context = solvePresentTopology(grid, options, deadline);
  const result =
    grid.security === 'n-1'
      ? solveSecure(context, deadline)
      : (solveFromInForce(context, deadline) ?? solveIntact(context, deadline));
  return report(context, result, notes, deadline);
}
