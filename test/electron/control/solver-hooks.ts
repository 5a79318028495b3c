import { Worker } from 'node:worker_threads';
import { onTestFinished } from 'vitest';
import type { Tasks } from '../../../electron/control/solver/solver-worker.ts';
import type { GridCase } from '../../../solver/case/case.ts';

type Call = { task: keyof Tasks; args: unknown[] };

function interceptNext(task: keyof Tasks, change: (call: Call) => Promise<Call>): void {
  const post = Worker.prototype.postMessage;
  const restore = () => void (Worker.prototype.postMessage = post);
  onTestFinished(restore);
  Worker.prototype.postMessage = function (call: Call) {
    if (call.task !== task) return post.call(this, call);
    restore();
    void change(call).then((changed) => post.call(this, changed));
  };
}

/** The solver's next such task has been given its input, and does not answer before `action` is over. */
export function duringNext(task: keyof Tasks, action: () => unknown): void {
  interceptNext(task, async (call) => {
    await action();
    return call;
  });
}

/** The solver's next such task answers for another grid than it was asked about. */
export function misleadNext(task: keyof Tasks, change: (grid: GridCase) => GridCase): void {
  interceptNext(task, async ({ args: [grid, ...rest] }) => ({ task, args: [change(grid as GridCase), ...rest] }));
}

/** The solver's next such task throws on its thread. */
export function crashNext(task: keyof Tasks): void {
  interceptNext(task, async () => ({ task, args: [] }));
}
