import type { StepSummary } from '../../electron/protocol/records.ts';
import { nameOperations } from '../../solver/case/topology.ts';
import { capitalised } from '../../solver/case/wording.ts';
import { hardestStep, loadingOf } from './risks.ts';

/** An operation with the transition dispatch before it, or the final dispatch. */
export interface Stage {
  /** The numbers of its steps, as the running sequence counts them. */
  numbers: string;
  name: string;
  /** The highest in any of its steps. */
  loading: number;
}

export function stagesOf(steps: readonly StepSummary[]): Stage[] {
  const isTransition = (step?: StepSummary): boolean => step?.kind === 'dispatch' && step.purpose === 'transition';
  return steps.flatMap((step, index): Stage[] => {
    if (isTransition(step)) return [];
    const first = isTransition(steps[index - 1]) ? index - 1 : index;
    const action = step.kind === 'operate' ? nameOperations([step.operation]) : 'final dispatch';
    return [
      {
        numbers: first === index ? `${index + 1}` : `${first + 1}–${index + 1}`,
        name: first === index ? capitalised(action) : `Redispatch, ${action}`,
        loading: loadingOf(hardestStep(steps.slice(first, index + 1))),
      },
    ];
  });
}
