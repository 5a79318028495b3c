import { acOverloadsWithin, scheduleOf } from '../../solver/ac/schedule.ts';
import { advise } from '../../solver/advice/advise.ts';
import { assessSwitch } from '../../solver/advice/assess.ts';
import { bestDispatch } from '../../solver/advice/best-dispatch.ts';
import { hedgeOptions } from '../../solver/estimation/switching-risk.ts';
import { constrainedStep } from '../../solver/opf/ramp-step.ts';
import { solve } from '../../solver/opf/solve.ts';
import { analyseContingencies } from '../../solver/security/contingencies.ts';
import { remedyFor } from '../../solver/security/remedy.ts';
import { serveTasks } from '../thread.ts';

const tasks = {
  solve,
  bestDispatch,
  constrainedStep,
  acOverloadsWithin,
  advise,
  assessSwitch,
  hedgeOptions,
  analyseContingencies,
  remedyFor,
  scheduleOf,
};

export type Tasks = typeof tasks;

serveTasks(tasks);
