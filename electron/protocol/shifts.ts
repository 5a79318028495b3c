import type { Entry } from './events.ts';
import type { Stamp } from './records.ts';
import type { SessionSummary } from './replay.ts';

/** From one hand-over, or the session's start, to the next or to the moment on show. */
export interface Shift extends Pick<SessionSummary, 'approved' | 'rejected' | 'alarms' | 'lostMwh'> {
  operator?: string;
  from: Stamp;
  to: Stamp;
  /** What was decided, changed or raised, newest first. */
  entries: Entry[];
  /** How many earlier ones are left out. */
  omitted: number;
}
