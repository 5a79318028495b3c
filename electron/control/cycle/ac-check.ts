import { droopFlow } from '../../../solver/analysis/power-flow/droop-flow.ts';
import { gridSizeMw } from '../../../solver/case/grid-size.ts';
import type { SetPoint, Violation } from '../../../solver/case/operating-point.ts';
import { nameSome } from '../../../solver/case/wording.ts';
import { equivalentId, withLayer } from '../../../solver/model/dc-layer.ts';
import { describeViolation, worstFirst } from '../../../solver/model/limits.ts';
import { ThreadFailure } from '../../thread.ts';
import type { Condition } from '../alarms/alarms.ts';
import type { Measurement } from '../estimation/measurement.ts';
import { deadlineMs, timeLimitS } from '../solver/solver-calls.ts';
import type { SolverClient } from '../solver/solver-client.ts';
import { NOTABLE_SHARE } from './ac-scheduler.ts';

/** The AC limits that some set-points violate and the schedule does not, or that this could not be told. */
export type AcVerdict = Violation[] | 'unchecked';

export const isWithinAcLimits = (verdict: AcVerdict): boolean => verdict !== 'unchecked' && verdict.length === 0;

/** By the AC/DC power flow, wherever the set-points take a converter off its schedule. */
export async function checkAgainstAc(
  { ac, physical, inputs: { settings } }: Pick<Measurement, 'ac' | 'physical' | 'inputs'>,
  setPoints: SetPoint[],
  solver: SolverClient,
): Promise<AcVerdict> {
  if (!ac) return [];
  const scheduleMw = new Map(ac.schedule.transfers.map(({ id, scheduleMw: mw }) => [id, mw]));
  const equivalents = new Set(ac.grid.converters.flatMap((each) => (each.ac ? [equivalentId(each.id)] : [])));
  const departs = droopFlow(physical, setPoints).generators.some(
    ({ id, pMw }) =>
      equivalents.has(id) && Math.abs(pMw - (scheduleMw.get(id) ?? 0)) > NOTABLE_SHARE * gridSizeMw(physical),
  );
  if (!departs) return [];
  const options = { timeLimitS: timeLimitS(settings) };
  const overloads = await solver
    .call('acOverloads', [withLayer(ac.grid, physical), ac.schedule, setPoints, options], deadlineMs(settings))
    .catch((error: unknown) => {
      if (!(error instanceof ThreadFailure)) throw error;
    });
  return overloads ?? 'unchecked';
}

/** On a ramp it waits for the alarm delay, since the next steps lead back to the schedule. */
export function acConditions(verdict: AcVerdict, isRamping: boolean): Condition[] {
  if (isWithinAcLimits(verdict)) return [];
  const off = 'The converters are off their schedules';
  const shared = { kind: 'loading', lingers: true } as const;
  if (verdict === 'unchecked') {
    const message = `${off}, and no AC/DC power flow was found to check that against the AC networks.`;
    const advice = 'Have the AC networks checked. A longer solver time limit may help on a large one.';
    return [{ ...shared, id: 'ac-unchecked', priority: 'medium', delayed: true, message, advice }];
  }
  const message = `${off}, so that ${nameSome(worstFirst(verdict).map(describeViolation))}.`;
  const advice =
    'Have the AC generators redispatched, or clear the order or the limit that keeps the converters there.';
  return [{ ...shared, id: 'ac-overload', priority: 'high', delayed: isRamping, message, advice }];
}
