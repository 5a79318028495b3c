import { advise } from '../../../solver/advice/advise.ts';
import { assessSwitch } from '../../../solver/advice/assess.ts';
import { remedyFor } from '../../../solver/advice/remedy.ts';
import { robustOptions } from '../../../solver/advice/switching-risk.ts';
import { compareDispatches } from '../../../solver/analysis/contingency/comparison.ts';
import { analyseContingencies } from '../../../solver/analysis/contingency/contingencies.ts';
import { acOverloads, scheduleOf, scheduleOrDiagnosis } from '../../../solver/problems/ac-schedule.ts';
import { bestDispatch } from '../../../solver/problems/best-dispatch.ts';
import { constrainedStep } from '../../../solver/problems/ramp/ramp-step.ts';
import { solve } from '../../../solver/problems/solve.ts';
import { serveTasks } from '../../thread.ts';

const tasks = {
  solve,
  bestDispatch,
  constrainedStep,
  acOverloads,
  advise,
  assessSwitch,
  robustOptions,
  analyseContingencies,
  compareDispatches,
  remedyFor,
  scheduleOf,
  scheduleOrDiagnosis,
};

export type Tasks = typeof tasks;

serveTasks(tasks);
