import { InputError } from '../../solver/case/formats/input-error.ts';
import { type EventFilter, eventsOf } from '../journal/event-query.ts';
import { exportFile } from '../journal/export/export.ts';
import { type JournalReader, openJournalReader } from '../journal/reader.ts';
import { endOfFirstCycle, seek } from '../journal/seek.ts';
import { shiftsUpTo } from '../journal/shift-query.ts';
import { markersOf, type Span, trendsOf } from '../journal/trend-query.ts';
import { Refusal } from '../protocol/refusal.ts';
import type { Destination, SessionOutline } from '../protocol/replay.ts';
import type { Question } from '../protocol/second-look.ts';
import { serveTasks } from '../thread.ts';
import { secondLook } from './second-look.ts';

const tasks = {
  sessions: (reader: JournalReader) => reader.sessions(),
  trends: (reader: JournalReader, id: number, span: Span, most: number) => trendsOf(reader.session(id), span, most),
  events: (reader: JournalReader, id: number, filter: EventFilter) => eventsOf(reader.session(id), filter),
  shifts: (reader: JournalReader, id: number, toSeq: number) => shiftsUpTo(reader.session(id), toSeq),
  seek: (reader: JournalReader, id: number, destination: Destination) => seek(reader.session(id), destination),
  outline(reader: JournalReader, id: number): SessionOutline {
    const session = reader.session(id);
    const markers = markersOf(session, { fromMs: 0, toMs: session.last.elapsedMs });
    return { summary: reader.summary(session), markers, startSeq: endOfFirstCycle(session) };
  },
  secondLook: (reader: JournalReader, id: number, seq: number, question: Question) =>
    secondLook(reader.stateAt(id, seq), question),
  verify: (reader: JournalReader) => reader.verify(),
  exportFile,
};

export type Tasks = typeof tasks;
type Job = { task: keyof Tasks; path: string; args: unknown[] };
type JobReply = { value: unknown } | { refusal: string } | { error: string };

/** Kept from one job to the next only where it had to be copied: an open file would hold up its writer's close. */
let copied: JournalReader | undefined;

async function run({ task, path, args }: Job): Promise<unknown> {
  // Listing its sessions is how the operator asks for a journal afresh.
  if (copied?.path === path && task !== 'sessions') return Reflect.apply(tasks[task], undefined, [copied, ...args]);
  const reader = openJournalReader(path);
  if (reader.isCopy) {
    copied?.close();
    copied = reader;
  }
  try {
    return await Reflect.apply(tasks[task], undefined, [reader, ...args]);
  } finally {
    if (!reader.isCopy) reader.close();
  }
}

function failed(error: unknown): JobReply {
  return error instanceof Refusal || error instanceof InputError
    ? { refusal: error.message }
    : { error: String(error) };
}

/** A failure is an answer, so that the thread lives on to remove its copy. */
const jobs = {
  run: (job: Job) => run(job).then((value): JobReply => ({ value }), failed),
  close: () => copied?.close(),
};

export type Jobs = typeof jobs;

serveTasks(jobs);
