import type { Deadline } from '../../numerics/deadline.ts';
import { isWithinGap, type StageResult } from '../dispatch/dispatch.ts';
import { boundBeside } from '../dispatch/in-force.ts';
import { staticMargin, switchingMargin } from '../margin/cold-start.ts';
import { searchNonconvex } from '../margin/nonconvex.ts';
import { warmStartMargin } from '../margin/warm-start.ts';
import { searchTopologies } from '../switching/search.ts';
import type { SolveContext } from './present-topology.ts';

/** The warm start. Undefined where there is no dispatch in force, or it is of no use. */
export function solveFromInForce(context: SolveContext, deadline: Deadline): StageResult | undefined {
  const { present, inForceState, margin, gap } = context;
  if (!inForceState) return undefined;
  if (margin === 'verified') {
    const share = context.options.inForce?.heldBand;
    return share ? warmStartMargin(context, present, inForceState, share, deadline) : undefined;
  }
  const point = inForceState.checked;
  if (!point || (present.point && !isWithinGap(point, present.point.objectiveMw, gap))) return undefined;
  const boundMw = boundBeside(inForceState, present);
  return { point, boundMw, isOptimal: isWithinGap(point, boundMw, gap) };
}

/** The cold start, without security. */
export function solveIntact(context: SolveContext, deadline: Deadline): StageResult {
  const { problem, present, margin, gap } = context;
  const isStatic = context.maxOperations === 0;
  if (!context.hasRelaxation) return searchNonconvex(context, present.point, margin === 'verified', deadline);
  if (margin === 'verified') return (isStatic ? staticMargin : switchingMargin)(context, present, deadline);
  const starts = present.point ? [present.point] : [];
  const { point, boundMw } = isStatic ? present : searchTopologies(problem, starts, context, deadline);
  return { point, boundMw, isOptimal: point !== undefined && isWithinGap(point, boundMw, gap) };
}
