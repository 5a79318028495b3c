import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { Lane } from '../lane.ts';
import { workerUrl } from '../locations.ts';
import { Refusal } from '../protocol/refusal.ts';
import type { Job, JobReply, Tasks } from './history-worker.ts';

export type TaskArguments<Task extends keyof Tasks> =
  Parameters<Tasks[Task]> extends [unknown, ...infer Rest] ? Rest : never;
export type TaskResult<Task extends keyof Tasks> = Promise<Awaited<ReturnType<Tasks[Task]>>>;

/** How long a job under way may hold up the console's closing. */
const CLOSING_MS = 2000;
const CLOSING = 'The console is closing.';

/** Reads journals on a thread of its own, so that the live cycle never waits for it. */
export class HistoryThread {
  readonly #lane = new Lane();
  readonly #deadlineMs: number;
  #worker: Worker | undefined;
  #answer: (reply: JobReply) => void = () => undefined;
  #closed = false;

  /** A job that takes longer than `deadlineMs` is refused, and the next gets a new thread. */
  constructor(deadlineMs: number) {
    this.#deadlineMs = deadlineMs;
  }

  call<Task extends keyof Tasks>(task: Task, path: string, ...args: TaskArguments<Task>): TaskResult<Task> {
    return this.#lane.run(async () => {
      if (this.#closed) throw new Refusal(CLOSING);
      const reply = await this.#ask({ task, path, args });
      if ('refusal' in reply) throw new Refusal(reply.refusal);
      if ('error' in reply) throw new Error(reply.error);
      return reply.value;
    }) as TaskResult<Task>;
  }

  async close(): Promise<void> {
    this.#closed = true;
    const worker = this.#worker;
    if (!worker) return;
    const timer = setTimeout(() => void worker.terminate(), CLOSING_MS);
    void this.#lane.run(async () => worker.postMessage('close' satisfies Job));
    await once(worker, 'exit').catch(() => undefined);
    clearTimeout(timer);
  }

  async #ask(job: Job): Promise<JobReply> {
    const worker = (this.#worker ??= this.#start());
    worker.postMessage(job);
    const timer = setTimeout(() => {
      this.#worker = undefined;
      // Not awaited: a thread that is stuck in a read of the disk ends only when the read does.
      void worker.terminate();
      this.#answer({ refusal: `Reading the journal took more than ${this.#deadlineMs / 1000} s, and was given up.` });
    }, this.#deadlineMs);
    const reply = await new Promise<JobReply>((resolve) => (this.#answer = resolve));
    clearTimeout(timer);
    return reply;
  }

  #start(): Worker {
    const worker = new Worker(workerUrl('history-worker'));
    // One that was given up must not answer its successor's job.
    const answer = (reply: JobReply): void => {
      if (this.#worker === worker) this.#answer(reply);
    };
    return worker
      .on('message', answer)
      .on('error', (error) => answer({ error: String(error) }))
      .on('exit', () => {
        answer(this.#closed ? { refusal: CLOSING } : { error: 'the thread that reads journals ended' });
        if (this.#worker === worker) this.#worker = undefined;
      });
  }
}
