import { parentPort } from 'node:worker_threads';
import { scheduleOf } from '../../solver/ac/schedule.ts';
import { advise } from '../../solver/advice/advise.ts';
import { assessSwitch } from '../../solver/advice/assess.ts';
import { bestDispatch } from '../../solver/advice/best-dispatch.ts';
import { hedgeOptions } from '../../solver/estimation/switching-risk.ts';
import { solve } from '../../solver/opf/solve.ts';
import { analyseContingencies } from '../../solver/security/contingencies.ts';
import { remedyFor } from '../../solver/security/remedy.ts';
import { whatIf } from '../../solver/study/what-if.ts';

const tasks = {
  solve,
  bestDispatch,
  advise,
  assessSwitch,
  hedgeOptions,
  analyseContingencies,
  remedyFor,
  scheduleOf,
  whatIf,
};

export type Tasks = typeof tasks;
export type WorkerReply = { value: unknown } | { error: string };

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
