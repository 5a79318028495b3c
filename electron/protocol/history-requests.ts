import { z } from 'zod';
import type { Entry } from './events.ts';
import {
  destinationSchema,
  EXPORT_FORMATS,
  type JournalListing,
  type Moment,
  type SessionOutline,
  type Verification,
} from './replay.ts';
import { questionSchema, type SecondLook } from './second-look.ts';
import type { Shift } from './shifts.ts';
import type { Trends } from './trends.ts';
import { path } from './workspace-requests.ts';

/** Names one session of an open journal, live or logged. */
const source = z.string().max(200);
const instantMs = z.number().min(0);
/** Without one, the console's own. */
const journalPath = path.optional();

/** All of these only read journals and write exports, and none reaches the plant. */
export const historyRequests = {
  trends: z.strictObject({ source, fromMs: instantMs, toMs: instantMs, maxSamples: z.int().min(2).max(10_000) }),
  /** The entries that the event list shows, newest first. */
  events: z.strictObject({
    source,
    beforeSeq: z.int().positive().optional(),
    text: z.string().max(200).optional(),
    alarmsOnly: z.boolean().optional(),
    limit: z.int().min(1).max(1000),
  }),
  /** The shift as far as this entry, and the one before it. */
  shifts: z.strictObject({ source, toSeq: z.int().positive() }),
  sessions: z.strictObject({ journalPath }),
  outline: z.strictObject({ source }),
  seek: z.strictObject({ source, destination: destinationSchema }),
  /** Study mode on a logged moment, in one request. The screen uses `study-solve` instead. */
  'second-look': z.strictObject({ source, seq: z.int().positive(), question: questionSchema }),
  'verify-journal': z.strictObject({ journalPath }),
  'export-session': z.strictObject({ source, format: z.enum(EXPORT_FORMATS).exclude(['sqlite']) }),
  'copy-journal': z.strictObject({ journalPath }),
  /** A table of the screen, headings first, as CSV. */
  'save-table': z.strictObject({
    title: z.string().max(200),
    rows: z.array(z.array(z.union([z.string(), z.number(), z.null()]))),
  }),
};

export type HistoryVerb = keyof typeof historyRequests;

export interface HistoryReplies {
  trends: Trends;
  events: Entry[];
  shifts: Shift[];
  sessions: JournalListing;
  outline: SessionOutline;
  /** Null where there is no such stop in that direction. */
  seek: Moment | null;
  'second-look': SecondLook;
  'verify-journal': Verification;
  /** Where the file was saved; null if the operator cancelled. */
  'export-session': string | null;
  'copy-journal': string | null;
  'save-table': string | null;
}
