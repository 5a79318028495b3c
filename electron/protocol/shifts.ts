import type { Entry } from './events.ts';
import type { Stamp } from './records.ts';

/** From one hand-over, or the session's start, to the next or to the moment on show. */
export interface Shift {
  operator?: string;
  from: Stamp;
  to: Stamp;
  approved: number;
  rejected: number;
  /** How many were raised. */
  alarms: number;
  lostMwh: number;
  /** What was decided, changed or raised, newest first. */
  entries: Entry[];
  /** How many earlier ones are left out. */
  omitted: number;
}
