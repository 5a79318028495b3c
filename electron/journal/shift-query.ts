import type { Entry, EventType } from '../protocol/events.ts';
import type { Stamp } from '../protocol/records.ts';
import type { Shift } from '../protocol/shifts.ts';
import type { TrendMarker } from '../protocol/trends.ts';
import { type LoggedSession, PARTS } from './logged-session.ts';

const MOST_ENTRIES = 200;

/** The steps on the way to a decision or its outcome, which tell the next operator nothing more. */
const STEPS: EventType[] = [
  'proposal-raised',
  'proposal-withdrawn',
  'shedding-offered',
  'shedding-offer-withdrawn',
  'selected',
  'selection-ended',
  'sequence-started',
  'step-done',
  'command',
  'read-back',
  'security',
  'learned',
  'link',
  'cycles-missed',
];
const WITHIN = 'AND seq BETWEEN :fromSeq AND :toSeq';
const NOTABLE = `${WITHIN} AND type NOT IN ('${STEPS.join("', '")}') AND (type != 'alarm' OR marker IS NOT NULL)`;

/** The shift that an entry lies in, as far as that entry, and then the shift before it if there was one. */
export function shiftsUpTo(session: LoggedSession, seq: number): Shift[] {
  let toSeq = Math.min(seq, session.last.seq);
  const handovers = session
    .select('listed', "AND type = 'signed-in' AND seq <= :toSeq ORDER BY seq DESC LIMIT 2", { toSeq })
    .filter(({ event }) => event.type === 'signed-in' && event.previous !== undefined);
  return [...handovers, session.first].slice(0, 2).map((start) => {
    const shift = shiftOf(session, start, toSeq);
    toSeq = start.seq - 1;
    return shift;
  });
}

function shiftOf(session: LoggedSession, { seq, utcMs, elapsedMs }: Entry, toSeq: number): Shift {
  const from: Stamp = { seq, utcMs, elapsedMs };
  const span = { fromSeq: seq, toSeq };
  const [before, after] = [session.stateAt(seq), session.stateAt(toSeq)];
  const count = (part: string, clauses: string): number =>
    session.query<{ count: number }>(`SELECT count(*) AS count FROM ${part} ${clauses}`, span)[0].count;
  const marked = (kind: TrendMarker['kind']): number => count(PARTS.marked, `${WITHIN} AND marker = '${kind}'`);
  const entries = session.select('listed', `${NOTABLE} ORDER BY seq DESC LIMIT ${MOST_ENTRIES}`, span);
  return {
    operator: after.operator,
    from,
    to: after.at,
    approved: marked('approved'),
    rejected: marked('rejected'),
    alarms: marked('alarm'),
    lostMwh: after.energy.lostMwh - before.energy.lostMwh,
    entries,
    omitted: count(PARTS.listed, NOTABLE) - entries.length,
  };
}
