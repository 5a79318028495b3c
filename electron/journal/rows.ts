import { createHash } from 'node:crypto';
import type { Units } from '../../solver/case/units.ts';
import { describeEvent } from '../protocol/describe.ts';
import { type Entry, type EventType, proposalIdOf } from '../protocol/events.ts';
import type { Stamp } from '../protocol/records.ts';
import { markerOf, type TrendMarker } from '../protocol/trends.ts';
import { toBody, toEvent } from './body.ts';

/** The columns that an entry is read from. */
export interface StoredEntry extends Stamp {
  type: EventType;
  body: string;
}

/** A row of the table `entries`, but for its hash. */
export interface Row extends StoredEntry {
  sessionId: number;
  proposalId: string | null;
  marker: TrendMarker['kind'] | null;
  summary: string | null;
}

/** An entry's place in the chain. */
export interface Link {
  sessionId: number;
  seq: number;
  hash: Buffer;
}

export const ENTRY_COLUMNS = 'seq, utc_ms AS utcMs, elapsed_ms AS elapsedMs, type, body';
export const SELECT_HEAD = 'SELECT session_id AS sessionId, seq, hash FROM chain_head';

export function toRow(sessionId: number, { event, ...stamp }: Entry, units: Units): Row {
  return {
    sessionId,
    ...stamp,
    type: event.type,
    proposalId: asStored(proposalIdOf(event)),
    marker: markerOf(event),
    summary: asStored(describeEvent(event, units)?.text),
    body: toBody(event),
  };
}

export function toEntry({ seq, utcMs, elapsedMs, type, body }: StoredEntry): Entry {
  return { seq, utcMs, elapsedMs, event: toEvent(type, body) };
}

export function hashOf(previous: Buffer, row: Row): Buffer {
  const { sessionId, seq, utcMs, elapsedMs, type, proposalId, marker, summary, body } = row;
  const columns = JSON.stringify([sessionId, seq, utcMs, elapsedMs, type, proposalId, marker, summary]);
  return createHash('sha256')
    .update(previous)
    .update(columns + body)
    .digest();
}

/** Half a surrogate pair does not survive UTF-8, and the hash must be of what is read back. */
function asStored(text: string | undefined): string | null {
  return text === undefined ? null : Buffer.from(text).toString();
}
