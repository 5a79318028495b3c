import { parentPort } from 'node:worker_threads';

export type TaskSet<Tasks> = Record<keyof Tasks, (...args: never[]) => unknown>;
export type WorkerReply = { value: unknown } | { error: string };

/** The worker's end of a `SolverClient`. */
export function serveTasks<Tasks extends TaskSet<Tasks>>(tasks: Tasks): void {
  parentPort?.on('message', ({ task, args }: { task: keyof Tasks; args: unknown[] }) => {
    let reply: WorkerReply;
    try {
      reply = { value: Reflect.apply(tasks[task], undefined, args) };
    } catch (error) {
      reply = { error: String(error) };
    }
    parentPort?.postMessage(reply);
  });
  parentPort?.postMessage('ready');
}
