import { type Affine, minus, sum, times, valueAt } from '../numerics/affine.ts';
import type { Program } from '../numerics/conic/program.ts';
import type { Regulator } from './transition-side.ts';

/**
 * A converter keeps one droop line across an operation, but a limit may stop it on one side. That is piecewise linear;
 * this names the piece in use: the side that is stopped (0 before, 1 after) and where. Undefined is free on both.
 */
export type Stop = { side: 0 | 1; at: 'low' | 'high' } | undefined;

/** One converter before and after the operation. */
export interface DroopLink {
  regulators: readonly [Regulator, Regulator];
  droopPu: number;
}

/** Nearer than this, a solution is on the border between two pieces. */
const BORDER_PU = 1e-5;
/** Scales the link's row to a power, short of a droop so stiff that it would swamp the others. */
const LEAST_ROW_DROOP_PU = 0.01;

/** v + κ·p of (14), which is equal on both sides for a converter that no limit stops. */
function interceptOf({ v, p }: Regulator, droopPu: number): Affine {
  return sum(v, times(droopPu, p));
}

export function addDroopLink(program: Program, link: DroopLink, stop: Stop): void {
  if (!stop) return program.equal(depth(link, { side: 0, at: 'low' }), 0);
  const stopped = link.regulators[stop.side];
  program.narrow(stopped.p, stopped[stop.at], stopped[stop.at]);
  program.atMost(0, depth(link, stop));
}

/** Where a solution has reached the border of its piece, the piece beyond. It holds that solution too. */
export function nextStop(link: DroopLink, stop: Stop, x: ArrayLike<number>): Stop {
  if (stop) return valueAt(x, depth(link, stop)) < BORDER_PU ? undefined : stop;
  for (const side of [1, 0] as const) {
    const regulator = link.regulators[side];
    for (const at of ['low', 'high'] as const) {
      if (Math.abs(valueAt(x, regulator.p) - regulator[at]) < BORDER_PU) return { side, at };
    }
  }
  return undefined;
}

/** How far past its limit the droop line would take the stopped side. */
function depth({ regulators, droopPu }: DroopLink, { side, at }: NonNullable<Stop>): Affine {
  const lead = minus(interceptOf(regulators[side], droopPu), interceptOf(regulators[1 - side], droopPu));
  return times((at === 'low' ? 1 : -1) / Math.max(droopPu, LEAST_ROW_DROOP_PU), lead);
}
