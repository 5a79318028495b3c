import type { Entry } from '../protocol/events.ts';
import type { CheckedRequest } from '../protocol/gateway.ts';
import type { LoggedSession } from './logged-session.ts';

/** `text` is found anywhere in the event's sentence, in any letter case. */
export type EventFilter = Omit<CheckedRequest<'events'>, 'source'>;

/** The entries that have a sentence, newest first. */
export function eventsOf(session: LoggedSession, { beforeSeq, text, alarmsOnly, limit }: EventFilter): Entry[] {
  const wanted = text?.trim().toLowerCase();
  const conditions = [
    'seq < :beforeSeq',
    ...(alarmsOnly ? ["type = 'alarm'"] : []),
    ...(wanted ? ['instr(lower_case(summary), :wanted)'] : []),
  ];
  return session.select('listed', `AND ${conditions.join(' AND ')} ORDER BY seq DESC LIMIT :limit`, {
    beforeSeq: beforeSeq ?? session.last.seq + 1,
    wanted,
    limit,
  });
}
