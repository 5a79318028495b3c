import type { Advice, SwitchOption } from '../../../solver/advice/switch-option.ts';
import type { Operation } from '../../../solver/case/topology.ts';
import type { Measurement } from '../estimation/measurement.ts';
import { adviceOptions, deadlineMs } from '../solver/solver-calls.ts';
import type { SolverClient } from '../solver/solver-client.ts';

/** Plans the operations, with their steps judged against the real ratings and what is not known of the plant. */
export async function robustAssessment(
  solver: SolverClient,
  measurement: Measurement,
  operations: Operation[],
  inputs = measurement.inputs,
): Promise<SwitchOption> {
  const options = adviceOptions(inputs, measurement.ac);
  const option = await solver.call(
    'assessSwitch',
    [measurement.rated, operations, options],
    deadlineMs(inputs.settings),
  );
  return (await robustOptions(solver, measurement, [option]))[0];
}

/** Judges all of a search's options so. One that then has an obstacle is not advised. */
export async function robustAdvice(solver: SolverClient, measurement: Measurement, advice: Advice): Promise<Advice> {
  const { options, proposed } = advice;
  const all = await robustOptions(solver, measurement, [...options, ...proposed.map(({ option }) => option)]);
  const isBarred = (now: SwitchOption, was: SwitchOption): boolean => now.obstacle !== was.obstacle;
  return {
    ...advice,
    options: all.slice(0, options.length).filter((option, index) => !isBarred(option, options[index])),
    proposed: proposed.map((was, index) => {
      const option = all[options.length + index];
      return { option, worthwhile: was.worthwhile && !isBarred(option, was.option) };
    }),
  };
}

async function robustOptions(
  solver: SolverClient,
  measurement: Measurement,
  options: SwitchOption[],
): Promise<SwitchOption[]> {
  const { isIdeal, grid, rated, inputs } = measurement;
  if ((isIdeal && grid === rated) || options.length === 0) return options;
  const { settings } = inputs;
  return solver.call(
    'robustOptions',
    [rated, options, measurement.uncertainty(), adviceOptions(inputs)],
    deadlineMs(settings),
  );
}
