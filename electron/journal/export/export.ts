import { existsSync, realpathSync, statSync, writeFileSync } from 'node:fs';
import { InputError } from '../../../solver/case/formats/input-error.ts';
import { replaceFile } from '../../files/write-file.ts';
import type { ExportFormat } from '../../protocol/replay.ts';
import { exactJson } from '../exact-json.ts';
import { explaining } from '../failures.ts';
import type { LoggedSession } from '../logged-session.ts';
import type { JournalReader } from '../reader.ts';
import { reportHtml } from '../report/report.ts';
import { hasWriter } from '../writer-lock.ts';
import { BYTE_ORDER_MARK, eventsCsv, readingsCsv } from './csv.ts';

export type TextFormat = Exclude<ExportFormat, 'sqlite'>;

const CHUNK_CHARACTERS = 2 ** 16;

/** The text in pieces, made as they are taken. Without a session: all of them, or for a report the latest. */
export function* exportText(reader: JournalReader, format: TextFormat, sessionId?: number): Generator<string> {
  const ids = sessionId === undefined ? reader.sessionIds() : [sessionId];
  if (format === 'html') {
    const session = reader.session(ids.at(-1) ?? 1);
    return yield reportHtml(session, reader.summary(session));
  }
  const lines = { csv: readingsCsv, 'events-csv': eventsCsv, jsonl: jsonLines }[format];
  let chunk = '';
  for (const line of lines(ids.map(reader.session))) {
    chunk += line;
    if (chunk.length < CHUNK_CHARACTERS) continue;
    yield chunk;
    chunk = '';
  }
  yield chunk;
}

/** The file appears whole or not at all. It replaces one that is there, unless that is a journal in use. */
export function exportFile(reader: JournalReader, format: ExportFormat, path: string, sessionId?: number): void {
  explaining(path, () => {
    replaceFile(replaceable(path, reader.path), (descriptor, draft) => {
      if (format === 'sqlite') return reader.copyTo(draft);
      if (format.endsWith('csv')) writeFileSync(descriptor, BYTE_ORDER_MARK);
      for (const chunk of exportText(reader, format, sessionId)) writeFileSync(descriptor, chunk);
    });
  });
}

function replaceable(path: string, journalPath: string): string {
  const target = existsSync(path) ? realpathSync(path) : path;
  const stem = target.replace(/-(wal|shm|lock)$/, '');
  // A log left beside a file would be read into whatever took the file's place.
  if (stem === realpathSync(journalPath) || hasWriter(stem) || existsSync(`${stem}-wal`)) {
    throw new InputError(path, undefined, 'this belongs to a journal that is in use; choose another name');
  }
  if (existsSync(target) && !statSync(target).isFile()) {
    throw new InputError(path, undefined, 'this is a folder or a device, not a file');
  }
  return target;
}

function* jsonLines(sessions: readonly LoggedSession[]): Generator<string> {
  for (const session of sessions) {
    for (const { seq, utcMs, elapsedMs, event } of session.entries()) {
      yield `${exactJson({ session: session.id, seq, utc: new Date(utcMs).toISOString(), elapsedMs, ...event })}\n`;
    }
  }
}
