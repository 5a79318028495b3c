import { unsuppliedBusIds, withDependentLoadsServed } from '../../../solver/analysis/power-flow/supply.ts';
import type { DcLayer } from '../../../solver/case/forms.ts';
import { type ScheduleRecord, withPlan } from '../../protocol/plan.ts';

/**
 * The DC layer with its AC equivalents on the AC schedule. One that the schedule leaves out, as on a de-energised bus, is bound by
 * the AC load that depends on it. So are all, where the DC grid could not be balanced within the schedule's ranges.
 */
export function onSchedule(layer: DcLayer, schedule: Pick<ScheduleRecord, 'transfers'> | undefined): DcLayer {
  if (!schedule) return layer;
  const served = withDependentLoadsServed(layer).generators;
  const { generators } = withPlan(layer, { schedule });
  const boundWhere = (keepsRange: (id: string) => boolean): DcLayer => ({
    ...layer,
    generators: generators.map((generator, index) => {
      const { pMinMw, pMaxMw } = keepsRange(generator.id) ? generator : served[index];
      return { ...generator, pMinMw, pMaxMw };
    }),
  });
  const scheduled = boundWhere((id) => schedule.transfers.some((transfer) => transfer.id === id));
  const unsupplied = unsuppliedBusIds(scheduled).size;
  return unsupplied === 0 || unsupplied <= unsuppliedBusIds(layer).size ? scheduled : boundWhere(() => false);
}
