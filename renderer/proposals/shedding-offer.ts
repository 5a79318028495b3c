import type { DispatchRecord } from '../../electron/protocol/records.ts';
import type { ConsoleState } from '../../electron/protocol/state.ts';
import { isShedPending, type LoadAmount } from '../../electron/protocol/supply.ts';
import { toShown, toStored } from '../format.ts';
import { emergencyOf } from '../frame/abnormalities.ts';

export interface SheddingOffer {
  emergency: DispatchRecord;
  /** `mw` is to go now, and `shedMw` is the order: that and what is shed already. */
  loads: (LoadAmount & { shedMw: number })[];
  /** Why it cannot be ordered from here. */
  blockingReason?: string;
}

/** Of each load, beyond the least: that would leave the grid on its limits, and loads wander. */
const SPARE_SHARE = 0.02;

/** The shedding that ends an emergency, unless an order is still on its way. Loads behind one converter share it by size. */
export function sheddingOffer(state: ConsoleState): SheddingOffer | undefined {
  const emergency = emergencyOf(state);
  if (!emergency || isShedPending(state)) return undefined;
  const { grid, goodReading, sheddable = [], shedMw = [] } = state;
  const present = grid.loads.map((load, index) => ({ ...load, index, pMw: goodReading?.snapshot.loadMw[index] ?? 0 }));
  const loads = (emergency.reliefChanges ?? []).flatMap(({ element, elementId, loadMw }) => {
    if (element !== 'converter' || loadMw >= 0) return [];
    const behind = present.filter(({ converter, pMw }) => converter === elementId && pMw > 0);
    const reachable = behind.filter(({ id }) => sheddable.includes(id));
    const chosen = reachable.length > 0 ? reachable : behind;
    const share = -loadMw / chosen.reduce((sum, { pMw }) => sum + pMw, 0) + SPARE_SHARE;
    return chosen.map(({ id, index, pMw }) => {
      const mw = Math.min(toStored(Math.ceil(toShown(share * pMw, 'MW')), 'MW'), pMw);
      return { id, mw, shedMw: mw + (shedMw[index] ?? 0) };
    });
  });
  if (loads.length === 0) return undefined;
  const beyond = loads.filter(({ id }) => !sheddable.includes(id)).map(({ id }) => id);
  const blockingReason =
    beyond.length > 0 ? `This link cannot shed ${beyond.join(', ')}. Have it shed on site.` : undefined;
  return { emergency, loads, blockingReason };
}
