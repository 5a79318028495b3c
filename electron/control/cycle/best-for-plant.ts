import type { DcLayer } from '../../../solver/case/forms.ts';
import type { Violation } from '../../../solver/case/operating-point.ts';
import { QUANTITIES } from '../../../solver/case/quantities.ts';
import { worstFirst } from '../../../solver/model/limits.ts';
import type { DispatchOptions } from '../../../solver/problems/best-dispatch.ts';
import type { Dispatch, EmergencyDispatch } from '../../../solver/problems/dispatch/result.ts';
import type { Measurement } from '../estimation/measurement.ts';
import { deadlineMs, securityOptions, timeLimitS } from '../solver/solver-calls.ts';
import type { SolverClient } from '../solver/solver-client.ts';
import { type AcVerdict, checkAgainstAc, isWithinAcLimits } from './ac-check.ts';
import { bestWithinBackOff } from './within-back-off.ts';

export interface BestForPlant {
  best: Dispatch | EmergencyDispatch;
  ac: AcVerdict;
  /** The margin, or security too, has given way to the AC networks. */
  isRelaxed: boolean;
}

/**
 * The dispatch that the console sends, and previews. The DC layer may leave the schedule for the sake of its margin, its
 * back-off or its security. Where that would overload an AC network, they are relaxed in that order.
 */
export async function bestForPlant(
  measurement: Pick<Measurement, 'grid' | 'rated' | 'physical' | 'ac' | 'inputs'>,
  solver: SolverClient,
  inForce?: DispatchOptions['inForce'],
): Promise<BestForPlant | undefined> {
  const { inputs, grid, rated } = measurement;
  const { settings } = inputs;
  const asked = { margin: settings.margin, timeLimitS: timeLimitS(settings), ...securityOptions(inputs) };
  const bare = { ...asked, margin: 'none' } as const;
  const attempts: [DcLayer, DispatchOptions][] = [[grid, { ...asked, inForce }]];
  if (asked.margin !== 'none') attempts.push([grid, bare]);
  if (grid !== rated) attempts.push([rated, bare]);
  if ((asked.security ?? grid.security) === 'n-1') attempts.push([rated, { ...bare, security: 'none' }]);

  let found: BestForPlant | undefined;
  for (const [within, options] of attempts) {
    const best = await bestWithinBackOff({ grid: within, rated }, (each) =>
      solver.call('bestDispatch', [each, options], deadlineMs(settings)),
    );
    if (!best) break;
    const ac = await checkAgainstAc(measurement, best.setPoints, solver);
    found = { best, ac, isRelaxed: found !== undefined };
    if (isWithinAcLimits(ac) || 'violations' in best) break;
  }
  return found;
}

/** Worst first. Of the DC grid, and of the AC networks: those that their schedule could not avoid, and those of departing from it. */
export function violationsOf({ best, ac }: BestForPlant, measurement: Pick<Measurement, 'ac'>): Violation[] {
  const scheduled = measurement.ac?.schedule.violations ?? [];
  const own = 'violations' in best ? best.violations : [];
  // The DC layer judges its own grid on the measured state, and load that is cut off has its own alarm.
  const onAcSide = scheduled.filter(({ quantity }) => ['station', 'ac-network'].includes(QUANTITIES[quantity].part));
  return worstFirst([...own, ...onAcSide, ...(ac === 'unchecked' ? [] : ac)]);
}
