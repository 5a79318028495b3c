import { InputError } from '../../solver/case/formats/input-error.ts';
import { parseCase } from '../../solver/case/formats/parse-case.ts';
import { type StudyMethod, whatIf, type WhatIfOptions } from '../../solver/study/what-if.ts';
import { readCaseAsWritten } from '../files/read-case.ts';
import type { Reply } from '../protocol/gateway.ts';
import { serveTasks } from '../thread.ts';

/** Bad input is an answer, and no failure of the thread. */
function attempt<Value>(work: () => Value): Reply<Value> {
  try {
    return { ok: true, value: work() };
  } catch (error) {
    if (error instanceof InputError) return { ok: false, reason: error.message };
    throw error;
  }
}

const tasks = {
  read: (path: string) => attempt(() => readCaseAsWritten(path)),
  whatIf: (grid: object, way: StudyMethod, options: WhatIfOptions) =>
    attempt(() => whatIf(parseCase(grid, 'The study'), way, options)),
};

export type StudyTasks = typeof tasks;

serveTasks(tasks);
