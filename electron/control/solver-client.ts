import { Worker } from 'node:worker_threads';
import { workerUrl } from '../locations.ts';
import { Lane } from '../lane.ts';
import type { TaskSet, WorkerReply } from './serve-tasks.ts';
import type { Tasks as SolverTasks } from './solver-worker.ts';

const START_DEADLINE_MS = 60_000;

/** The solver was late, crashed or threw. The next call gets a new worker. */
export class SolverFailure extends Error {
  override readonly name = 'SolverFailure';
}

/** The solver on a thread of its own, so that the window and the link never wait for it. */
export class SolverClient<Tasks extends TaskSet<Tasks> = SolverTasks> {
  readonly #name: `${string}-worker`;
  readonly #lane = new Lane();
  #worker: Worker | undefined;
  #closed = false;

  constructor(name: `${string}-worker` = 'solver-worker') {
    this.#name = name;
  }

  call<Task extends keyof Tasks>(
    task: Task,
    args: Parameters<Tasks[Task]>,
    deadlineMs: number,
  ): Promise<ReturnType<Tasks[Task]>> {
    return this.#lane.run(async () => {
      try {
        const worker = this.#worker ?? (await this.#start());
        worker.postMessage({ task, args });
        const reply = (await nextMessage(worker, deadlineMs)) as WorkerReply;
        if ('error' in reply) throw new SolverFailure(`it failed with ${reply.error}`);
        return reply.value as ReturnType<Tasks[Task]>;
      } catch (error) {
        // After a trap, the memory of the WebAssembly solver cannot be trusted.
        await this.#discard();
        throw error;
      }
    });
  }

  async close(): Promise<void> {
    this.#closed = true;
    await this.#discard();
  }

  async #start(): Promise<Worker> {
    if (this.#closed) throw new SolverFailure('it has been shut down');
    const worker = new Worker(workerUrl(this.#name));
    const forget = (): void => {
      if (this.#worker === worker) this.#worker = undefined;
    };
    this.#worker = worker.on('exit', forget).on('error', forget);
    await nextMessage(worker, START_DEADLINE_MS);
    return worker;
  }

  async #discard(): Promise<void> {
    const worker = this.#worker;
    this.#worker = undefined;
    await worker?.terminate();
  }
}

function nextMessage(worker: Worker, deadlineMs: number): Promise<unknown> {
  return new Promise((resolve, reject) => {
    const stopListening = (): void => {
      clearTimeout(timer);
      worker.off('message', onMessage).off('error', onError).off('exit', onExit);
    };
    const fail = (why: string): void => {
      stopListening();
      reject(new SolverFailure(why));
    };
    const onMessage = (message: unknown): void => {
      stopListening();
      resolve(message);
    };
    const onError = (error: Error): void => fail(`it crashed with ${String(error)}`);
    const onExit = (): void => fail('its thread ended');
    const timer = setTimeout(() => fail(`it gave no answer within ${deadlineMs / 1000} s`), deadlineMs);
    worker.on('message', onMessage).on('error', onError).on('exit', onExit);
  });
}
