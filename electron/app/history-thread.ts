import { setTimeout as sleep } from 'node:timers/promises';
import { Refusal } from '../protocol/refusal.ts';
import { Thread, ThreadFailure } from '../thread.ts';
import type { Jobs, Tasks } from './history-worker.ts';

export type TaskArguments<Task extends keyof Tasks> =
  Parameters<Tasks[Task]> extends [unknown, ...infer Rest] ? Rest : never;
export type TaskResult<Task extends keyof Tasks> = Promise<Awaited<ReturnType<Tasks[Task]>>>;

/** How long a job under way may hold up the console's closing. */
const CLOSING_MS = 2000;
const CLOSING = 'The console is closing.';

/** Reads journals on a thread of its own, so that the live cycle never waits for it. */
export class HistoryThread {
  readonly #thread = new Thread<Jobs>('history-worker');
  readonly #deadlineMs: number;
  #closed = false;

  /** A job that takes longer than `deadlineMs` is refused, and the next gets a new thread. */
  constructor(deadlineMs: number) {
    this.#deadlineMs = deadlineMs;
  }

  async call<Task extends keyof Tasks>(task: Task, path: string, ...args: TaskArguments<Task>): TaskResult<Task> {
    if (this.#closed) throw new Refusal(CLOSING);
    const reply = await this.#thread.call('run', [{ task, path, args }], this.#deadlineMs).catch((error: unknown) => {
      if (this.#closed) throw new Refusal(CLOSING);
      if (!(error instanceof ThreadFailure && error.isLate)) throw error;
      throw new Refusal(`Reading the journal took more than ${this.#deadlineMs / 1000} s, and timed out.`);
    });
    if ('refusal' in reply) throw new Refusal(reply.refusal);
    if ('error' in reply) throw new Error(reply.error);
    return reply.value as Awaited<TaskResult<Task>>;
  }

  async close(): Promise<void> {
    this.#closed = true;
    if (this.#thread.isRunning) {
      const tidied = this.#thread.call('close', [], CLOSING_MS).catch(() => undefined);
      await Promise.race([tidied, sleep(CLOSING_MS, undefined, { ref: false })]);
    }
    await this.#thread.close();
  }
}
