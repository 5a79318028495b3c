// Both ends of a worker thread that does tasks one at a time. Every worker is called this way.
import { setFlagsFromString } from 'node:v8';
import { parentPort, Worker } from 'node:worker_threads';
import { workerUrl } from './locations.ts';
import { Mutex } from './mutex.ts';
import { WORKER_YOUNG_MB } from './young-generation.ts';

export type TaskSet<Tasks> = Record<keyof Tasks, (...args: never[]) => unknown>;
type Reply = { value: unknown } | { error: string };

const START_DEADLINE_MS = 60_000;

/** The thread was late, crashed or threw. The next call gets a new one. */
export class ThreadFailure extends Error {
  override readonly name = 'ThreadFailure';
  readonly isLate: boolean;

  constructor(why: string, isLate = false) {
    super(why);
    this.isLate = isLate;
  }
}

/** The worker's end. */
export function serveTasks<Tasks extends TaskSet<Tasks>>(tasks: Tasks): void {
  const answer = async (task: keyof Tasks, args: unknown[]): Promise<Reply> => {
    try {
      return { value: await Reflect.apply(tasks[task], undefined, args) };
    } catch (error) {
      return { error: String(error) };
    }
  };
  parentPort?.on('message', ({ task, args }: { task: keyof Tasks; args: unknown[] }) => {
    void answer(task, args).then((reply) => parentPort?.postMessage(reply));
  });
  parentPort?.postMessage('ready');
}

/** The caller's end. The thread is started by the first call. */
export class Thread<Tasks extends TaskSet<Tasks>> {
  readonly #name: `${string}-worker`;
  readonly #heapMb: number;
  readonly #mutex = new Mutex();
  #worker: Worker | undefined;
  #closed = false;

  constructor(name: `${string}-worker`, heapMb = 2048) {
    this.#heapMb = heapMb;
    this.#name = name;
  }

  get isRunning(): boolean {
    return this.#worker !== undefined;
  }

  call<Task extends keyof Tasks>(
    task: Task,
    args: Parameters<Tasks[Task]>,
    deadlineMs: number,
  ): Promise<Awaited<ReturnType<Tasks[Task]>>> {
    return this.#mutex.run(async (): Promise<Awaited<ReturnType<Tasks[Task]>>> => {
      try {
        const worker = this.#worker ?? (await this.#start());
        worker.postMessage({ task, args });
        const reply = (await nextMessage(worker, deadlineMs)) as Reply;
        if ('error' in reply) throw new ThreadFailure(`it failed with ${reply.error}`);
        return reply.value as Awaited<ReturnType<Tasks[Task]>>;
      } catch (error) {
        // After a trap, WebAssembly's memory cannot be trusted. A thread that is stuck in a read of the disk ends only when
        // the read does, so nothing waits for it.
        void this.#discard();
        throw error;
      }
    });
  }

  async close(): Promise<void> {
    this.#closed = true;
    await this.#discard();
  }

  async #start(): Promise<Worker> {
    if (this.#closed) throw new ThreadFailure('it has been shut down');
    // Node 24's V8 shares the code for calls out of WebAssembly among threads. If one thread collects a piece while another
    // looks it up, it is freed twice and the process aborts. Uncollected, a module's code still goes with its last thread.
    setFlagsFromString('--no-wasm-code-gc');
    const resourceLimits = { maxYoungGenerationSizeMb: WORKER_YOUNG_MB, maxOldGenerationSizeMb: this.#heapMb };
    const worker = new Worker(workerUrl(this.#name), { resourceLimits });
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
    const fail = (why: string, isLate = false): void => {
      stopListening();
      reject(new ThreadFailure(why, isLate));
    };
    const onMessage = (message: unknown): void => {
      stopListening();
      resolve(message);
    };
    const onError = (error: Error): void => fail(`it crashed with ${String(error)}`);
    const onExit = (): void => fail('its thread ended');
    const timer = setTimeout(() => fail(`it gave no answer within ${deadlineMs / 1000} s`, true), deadlineMs);
    worker.on('message', onMessage).on('error', onError).on('exit', onExit);
  });
}
