import { z } from 'zod';
import type { Outage } from '../../solver/analysis/power-flow/result.ts';
import type { Economics, Violation } from '../../solver/case/operating-point.ts';
import type { Extremes } from '../../solver/model/limits.ts';
import { MARGINS } from '../../solver/problems/dispatch/result.ts';
import { DISPATCH_METHODS } from './settings.ts';

export const questionSchema = z.strictObject({
  method: z.enum(DISPATCH_METHODS),
  margin: z.enum(MARGINS),
  /** Lines held open or closed, whatever was measured or locked. */
  lines: z.array(z.strictObject({ lineId: z.string().max(300), closed: z.boolean() })).max(20_000),
});
export type Question = z.output<typeof questionSchema>;

/** One state of the grid in a second look. Lists are in case order. */
export interface Look extends Extremes, Partial<Economics> {
  lossMw: number | null;
  openLineIds: string[];
  converterMw: (number | null)[];
}

/** Where the grid settles on some set-points, by droop power flow. */
export interface FlowLook extends Look {
  lossMw: number;
  cutOffMw: number;
  violations: Violation[];
  worstOutage?: Outage;
  /** With the verified margin. Holding less of the band loses less, so two losses compare only beside it. */
  heldBand?: number;
}

export interface SecondLook {
  /** The instant of the reading that all three rest on: the last good one. */
  readingAtMs: number;
  measured: Look;
  /** The set-points that the plant had confirmed by then; absent where it had none from this session. */
  dispatched?: FlowLook;
  /** Absent where no dispatch was found. */
  again?: FlowLook;
  /** `emergency`: no dispatch is feasible, and this one has the least violation. `flow`: nothing was optimised. */
  status: 'optimal' | 'feasible' | 'emergency' | 'flow' | 'not-found';
}
