import { existsSync, mkdirSync, rmSync } from 'node:fs';
import { dirname, join, parse, resolve } from 'node:path';
import { withFileErrors } from '../files/file-error.ts';
import { draftPath, writeFileAtomically } from '../files/write-file.ts';
import { csvFile } from '../journal/export/csv.ts';
import { unusedPath } from '../journal/file-names.ts';
import type { Handlers } from '../protocol/gateway.ts';
import type { HistoryVerb } from '../protocol/history-requests.ts';
import { Refusal } from '../protocol/refusal.ts';
import { type ExportFormat, EXTENSIONS } from '../protocol/replay.ts';
import { HistoryThread } from './history-thread.ts';

/** Replay, trends and lists queue on one thread, so a job that hangs would hold them all up. */
const QUICK_DEADLINE_MS = 60_000;
/** Verifying, exporting and a second look. */
const LONG_DEADLINE_MS = 3_600_000;

export interface HistoryOptions {
  /** The journal that this console writes. */
  journalPath: string;
  /** A save dialog, which asks before it replaces a file. Gives nothing when cancelled. */
  chooseSavePath?: (suggestedName: string) => Promise<string | null | undefined>;
}

export interface History {
  handlers: Handlers<HistoryVerb>;
  /** The handle by which a window names a session. */
  sourceOf(journalPath: string, sessionId: number): string;
  close(): Promise<void>;
}

/** Everything that a window can ask of journals. It is given no link and no session, so it cannot reach the plant. */
export function createHistory({ journalPath, chooseSavePath }: HistoryOptions): History {
  const ownPath = resolve(journalPath);
  const paths = [ownPath];
  const quick = new HistoryThread(QUICK_DEADLINE_MS);
  const threads = new Set([quick]);
  const namesGiven = new Set<string>();

  const pathOf = (asked?: string): string => (asked === undefined ? ownPath : resolve(asked));

  function sourceOf(path: string, sessionId: number): string {
    if (!paths.includes(resolve(path))) paths.push(resolve(path));
    return `${paths.indexOf(resolve(path))}:${sessionId}`;
  }

  function sessionOf(source: string): [path: string, sessionId: number] {
    const [, journal, sessionId] = /^(\d+):(\d+)$/.exec(source) ?? [];
    const path = paths[Number(journal)];
    if (path === undefined) throw new Refusal('That journal is not open. Open it again from the Sessions page.');
    return [path, Number(sessionId)];
  }

  /** A long job gets a thread to itself, so that trends and replay go on meanwhile. */
  async function apart<Result>(job: (thread: HistoryThread) => Promise<Result>): Promise<Result> {
    const thread = new HistoryThread(LONG_DEADLINE_MS);
    threads.add(thread);
    try {
      return await job(thread);
    } finally {
      await thread.close();
      threads.delete(thread);
    }
  }

  async function save(format: ExportFormat, path: string, sessionId?: number): Promise<string | null> {
    const what = sessionId === undefined ? 'copy' : `session-${sessionId}${format === 'events-csv' ? '-events' : ''}`;
    const name = `${parse(path).name}-${what}.${EXTENSIONS[format]}`;
    const target = await savePath(name);
    if (!target) return null;
    try {
      await apart((thread) => thread.call('exportFile', path, format, target, sessionId));
    } finally {
      // A thread that is stopped halfway cannot tidy up after itself.
      if (existsSync(draftPath(target))) rmSync(draftPath(target));
    }
    return target;
  }

  const savePath = chooseSavePath ?? besideOwnJournal;

  /** Beside the console's own journal, for another may lie on read-only media. */
  function besideOwnJournal(name: string): string {
    const folder = join(dirname(ownPath), 'exports');
    withFileErrors(folder, 'written', () => mkdirSync(folder, { recursive: true }));
    const path = unusedPath(join(folder, name), namesGiven);
    namesGiven.add(path);
    return path;
  }

  return {
    sourceOf,
    handlers: {
      trends: ({ source, maxSamples, ...span }) => quick.call('trends', ...sessionOf(source), span, maxSamples),
      events: ({ source, ...filter }) => quick.call('events', ...sessionOf(source), filter),
      shifts: ({ source, toSeq }) => quick.call('shifts', ...sessionOf(source), toSeq),
      outline: ({ source }) => quick.call('outline', ...sessionOf(source)),
      seek: ({ source, destination }) => quick.call('seek', ...sessionOf(source), destination),
      async sessions(request) {
        const path = pathOf(request.journalPath);
        const summaries = await quick.call('sessions', path);
        const sessions = summaries.map((summary) => ({ ...summary, source: sourceOf(path, summary.id) }));
        return { path, own: path === ownPath, sessions: sessions.reverse() };
      },
      'second-look': ({ source, seq, question }) =>
        apart((thread) => thread.call('secondLook', ...sessionOf(source), seq, question)),
      'verify-journal': (request) => apart((thread) => thread.call('verify', pathOf(request.journalPath))),
      'export-session': ({ source, format }) => save(format, ...sessionOf(source)),
      'copy-journal': (request) => save('sqlite', pathOf(request.journalPath)),
      async 'save-table'({ title, rows }) {
        // The page has no say in the folder.
        const name =
          title
            .toLowerCase()
            .match(/[a-z\d]+/g)
            ?.join('-') ?? 'table';
        const target = await savePath(`${name}.csv`);
        if (target) writeFileAtomically(target, csvFile(rows));
        return target || null;
      },
    },
    async close() {
      await Promise.all([...threads].map((thread) => thread.close()));
    },
  };
}
