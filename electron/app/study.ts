import { existsSync, mkdirSync } from 'node:fs';
import { basename, extname, join } from 'node:path';
import { decodeText } from '../../solver/case/formats/decode-text.ts';
import { formatCase } from '../../solver/case/formats/format-case.ts';
import { InputError } from '../../solver/case/formats/input-error.ts';
import { LIMITS } from '../../solver/case/formats/limits.ts';
import { parseCase } from '../../solver/case/formats/parse-case.ts';
import { withFileErrors } from '../files/file-error.ts';
import { readBytes } from '../files/read-bytes.ts';
import { isMatlabFile } from '../files/read-case.ts';
import { keepCopyIfDifferent, writeFileAtomically } from '../files/write-file.ts';
import type { CheckedRequest, Handlers, Reply } from '../protocol/gateway.ts';
import { Refusal } from '../protocol/refusal.ts';
import { type StudyReplies, threadOf } from '../protocol/study-requests.ts';
import { Thread, ThreadFailure } from '../thread.ts';
import { CaseLayout } from './case-layout.ts';
import type { HistoryOptions } from './history.ts';
import { absolutePath } from './read-session-files.ts';
import { isBundled } from './scenarios.ts';
import type { StudyTasks } from './study-worker.ts';
import type { UserData } from './user-data.ts';

/** A solver that takes this many times its limit, and the grace beyond, has hung. */
const HUNG = { times: 4, graceMs: 30_000 };
const READING_MS = 120_000;
const STUDY = 'The study';

export interface StudyOptions extends Pick<HistoryOptions, 'chooseSavePath'> {
  userData: UserData;
  /** Where a case goes that is given a name and no folder. */
  casesFolder: string;
}

export interface StudyService {
  handlers: Handlers<keyof StudyReplies>;
  close(): Promise<unknown>;
}

/** Everything that a study can ask for. It is given no link, session or journal, so it cannot reach the plant. */
export function createStudyService({ userData, casesFolder, chooseSavePath }: StudyOptions): StudyService {
  const threads = { files: newThread(), flows: newThread(), optima: newThread() };

  function targetOf(typed: string): string {
    const isBareName = basename(typed) === typed;
    if (isBareName) withFileErrors(casesFolder, 'written', () => mkdirSync(casesFolder, { recursive: true }));
    const path = isBareName ? join(casesFolder, typed) : absolutePath(typed);
    if (isMatlabFile(path)) throw new Refusal('A study is saved as a JSON case. Give it a name that ends in .json.');
    if (isBundled(path)) throw new Refusal('The bundled cases stay as they are. Save it in another folder.');
    return extname(path).toLowerCase() === '.json' ? path : `${path}.json`;
  }

  function save({ grid, path: typed, replace }: CheckedRequest<'study-save'>): StudyReplies['study-save'] {
    const checked = parseCase(grid, STUDY);
    const path = targetOf(typed);
    const exists = existsSync(path);
    const $schema = exists ? schemaLinkOfCase(path) : undefined;
    if (exists && !replace) return { saved: false, path };
    const text = formatCase(Object.assign({ $schema }, checked));
    // A file that would not read again, such as one beyond the limits of a case file, is not written.
    parseCase(text, STUDY);
    const copyPath = keepCopyIfDifferent(path, text);
    writeFileAtomically(path, text);
    // Positions left in the data folder would hide those in the file.
    if (userData.layout(path).length > 0) userData.saveLayout(path, []);
    return { saved: true, path, copyPath };
  }

  return {
    handlers: {
      async 'study-open'(request) {
        const path = absolutePath(request.path);
        const { grid, notes } = await answerOf(threads.files.call('read', [path], READING_MS));
        const ownPath = isBundled(path) || isMatlabFile(path) ? undefined : path;
        return { grid: new CaseLayout(path, grid, userData).grid, notes, ownPath };
      },
      'study-solve'({ grid, way, options }) {
        const deadlineMs = HUNG.times * 1000 * options.timeLimitS + HUNG.graceMs;
        return answerOf(threads[threadOf(way)].call('whatIf', [grid, way, options], deadlineMs));
      },
      async 'study-abandon'({ thread }) {
        const abandoned = threads[thread];
        threads[thread] = newThread();
        await abandoned.close();
        return null;
      },
      async 'study-choose-path'({ suggested }) {
        if (!chooseSavePath) throw new Refusal('A browser has no file dialog here. Type the path instead.');
        return (await chooseSavePath(suggested)) ?? null;
      },
      'study-save': save,
    },
    close: () => Promise.all(Object.values(threads).map((thread) => thread.close())),
  };
}

function newThread(): Thread<StudyTasks> {
  return new Thread('study-worker');
}

async function answerOf<Value>(call: Promise<Reply<Value>>): Promise<Value> {
  const reply = await call.catch((error: unknown) => {
    throw error instanceof ThreadFailure ? new Refusal(`The study's solver gave no answer: ${error.message}.`) : error;
  });
  if (!reply.ok) throw new Refusal(reply.reason);
  return reply.value;
}

/** What the file's `$schema` says, which reading a case drops. Refuses any other file: link files and settings end in .json too. */
function schemaLinkOfCase(path: string): unknown {
  try {
    const { text } = decodeText(readBytes(path, LIMITS.jsonMegabytes), path);
    parseCase(text, path);
    return JSON.parse(text).$schema;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new Refusal(
      `${path} is there already and does not read as a case, so it is not replaced. Choose another name.`,
    );
  }
}
