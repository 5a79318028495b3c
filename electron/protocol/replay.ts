import { z } from 'zod';
import type { Entry } from './events.ts';
import type { SessionHeader } from './records.ts';
import type { Account, ConsoleState, Energy } from './state.ts';
import type { TrendMarker } from './trends.ts';

/** One line of `mtdc sessions` and of the sessions page. */
export interface SessionSummary extends Energy {
  id: number;
  /** `interrupted`: its console stopped without ending it. */
  status: 'running' | 'ended' | 'interrupted';
  caseName: string;
  plant: SessionHeader['plant'];
  softwareVersion: string;
  operators: string[];
  startedUtcMs: number;
  durationMs: number;
  entries: number;
  cycles: number;
  approved: number;
  rejected: number;
  /** How many were raised. */
  alarms: number;
  /** With costs. */
  account?: Account;
  /** Of the account, where the case names one. */
  currency?: string;
}

export interface JournalListing {
  path: string;
  /** Whether it is the one that this console writes. */
  own: boolean;
  /** Newest first, each with its handle in history requests. */
  sessions: (SessionSummary & { source: string })[];
}

export interface SessionOutline {
  summary: SessionSummary;
  markers: TrendMarker[];
  /** Where a replay opens: at the end of the first cycle, when there is something to see. */
  startSeq: number;
}

const STOPS = ['step', 'decision', 'alarm'] as const;
export type Stop = (typeof STOPS)[number];

export const destinationSchema = z.discriminatedUnion('to', [
  z.strictObject({ to: z.literal('time'), elapsedMs: z.number().min(0) }),
  z.strictObject({ to: z.literal('entry'), seq: z.int().positive() }),
  z.strictObject({
    to: z.enum(['next', 'previous']),
    stop: z.enum(STOPS),
    fromSeq: z.int().positive(),
  }),
]);
export type Destination = z.output<typeof destinationSchema>;

/** A place in a replay. */
export interface Moment {
  state: ConsoleState;
  /** The last entry that the event list shows. */
  lastEvent: Entry;
  /** The entry that follows; nothing changes until its time. Absent at the end. */
  next?: Entry;
}

export const EXPORT_FORMATS = ['csv', 'events-csv', 'jsonl', 'html', 'sqlite'] as const;
export type ExportFormat = (typeof EXPORT_FORMATS)[number];

export const EXTENSIONS: Record<ExportFormat, string> = {
  csv: 'csv',
  'events-csv': 'csv',
  jsonl: 'jsonl',
  html: 'html',
  sqlite: 'sqlite',
};

export interface JournalFinding {
  kind: 'changed' | 'removed' | 'rewritten' | 'derived' | 'schema' | 'damaged';
  sessionId?: number;
  seq?: number;
  message: string;
}

export interface Verification {
  ok: boolean;
  sessions: number;
  entries: number;
  /** Of the last entry, in hexadecimal; null in a journal with none. */
  headHash: string | null;
  /** The first hundred. */
  findings: JournalFinding[];
  moreFindings: number;
}

export function describeFinding({ sessionId, seq, message }: JournalFinding): string {
  return sessionId === undefined ? message : `Session ${sessionId}, entry ${seq}: ${message}`;
}
