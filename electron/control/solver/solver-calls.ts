import type { AdviceOptions } from '../../../solver/advice/switch-option.ts';
import type { SolveOptions } from '../../../solver/problems/dispatch/result.ts';
import type { Settings } from '../../protocol/settings.ts';
import { ThreadFailure } from '../../thread.ts';
import type { Condition } from '../alarms/alarms.ts';
import type { OperatorInputs } from '../operator-inputs.ts';

/** The solver leaves this share of the cycle for reading, checking and sending. */
const SPARE_SHARE = 0.2;

export function timeLimitS({ solverLimitS, cycleS }: Settings): number {
  return Math.min(solverLimitS, (1 - SPARE_SHARE) * cycleS);
}

/** A solver that runs this far past its own limit has hung, and its thread is replaced. */
export function deadlineMs(settings: Settings): number {
  return 2000 * timeLimitS(settings) + 2000;
}

/** Given no security, the solver follows the case. */
export function securityOptions({
  settings,
  exemptions = [],
}: OperatorInputs): Pick<SolveOptions, 'security' | 'exempt'> {
  return {
    ...(settings.security !== 'case' && { security: settings.security }),
    exempt: exemptions.map(({ outage }) => outage),
  };
}

export function adviceOptions(inputs: OperatorInputs, ac?: AdviceOptions['ac']): AdviceOptions {
  const { settings } = inputs;
  const { margin, maxOperations, maxOpenLines, minSavingMw, minSavingPercent, closingLimitPu } = settings;
  const minSavingShare = minSavingPercent / 100;
  return {
    margin,
    maxOperations,
    maxOpenLines,
    minSavingMw,
    minSavingShare,
    closingLimitPu,
    timeLimitS: timeLimitS(settings),
    ...securityOptions(inputs),
    ac,
  };
}

/** The alarm for a solver job that the console can do without. Any other error is a defect, and is thrown on. */
export function sideJobFailure(id: string, job: string, error: unknown, advice: string): Condition {
  if (!(error instanceof ThreadFailure)) throw error;
  return { id, kind: 'solver', priority: 'low', lingers: true, message: `${job} failed: ${error.message}.`, advice };
}
