import type { DcLayer } from '../../solver/case/forms.ts';
import { scaled, scaleOf, significant, type Units, unitsOf } from '../../solver/case/units.ts';
import { listSome } from '../../solver/case/wording.ts';
import type { LoadChange } from '../../solver/problems/dispatch/result.ts';
import type { DispatchRecord, OfferedLoad } from './records.ts';
import type { ConsoleState } from './state.ts';
import { describeLoadChange, describeLoads, isSheddingUnderWay, MOST_NAMED } from './supply.ts';

// The load shedding that the console offers in an emergency.

type OfferBasis = Pick<ConsoleState, 'grid' | 'goodReading' | 'sheddable' | 'shedMw'>;

/** Of each load, beyond the least: that would leave the grid on its limits, and loads fluctuate. */
export const SPARE_SHARE = 0.02;

export function emergencyOf({ dispatch, held }: ConsoleState): DispatchRecord | undefined {
  return dispatch?.status === 'emergency' && !held ? dispatch : undefined;
}

/** The shedding that makes these changes, in whole units. Loads behind one converter share it by size. */
export function loadsToShed(state: OfferBasis, changes: readonly LoadChange[], spareShare: number): OfferedLoad[] {
  const { grid, goodReading, sheddable = [], shedMw = [] } = state;
  const { factor } = scaleOf(unitsOf(grid), 'MW');
  const present = grid.loads.map((load, index) => ({ ...load, index, pMw: goodReading?.snapshot.loadMw[index] ?? 0 }));
  return changes.flatMap(({ element, elementId, loadMw }) => {
    if (element !== 'converter' || loadMw >= 0) return [];
    const behind = present.filter(({ converter, pMw }) => converter === elementId && pMw > 0);
    const reachable = behind.filter(({ id }) => sheddable.includes(id));
    const chosen = reachable.length > 0 ? reachable : behind;
    const share = -loadMw / chosen.reduce((sum, { pMw }) => sum + pMw, 0) + spareShare;
    return chosen.map(({ id, index, pMw }) => {
      const whole = Math.min(Math.ceil(scaled(share * pMw, factor)), Math.floor(scaled(pMw, factor)));
      const mw = scaled(whole, 1 / factor) || pMw;
      return { id, mw, shedMw: shedMw[index] ? significant(mw + shedMw[index], 12) : mw };
    });
  });
}

/** None while an order to shed is under way. A journal that logs no offers has its offer derived, as its screen did. */
export function sheddingOfferOf(state: ConsoleState): OfferedLoad[] | undefined {
  const emergency = emergencyOf(state);
  if (!emergency || isSheddingUnderWay(state)) return undefined;
  const loads = state.sheddingOffer ?? loadsToShed(state, emergency.reliefChanges ?? [], SPARE_SHARE);
  return loads.length > 0 ? loads : undefined;
}

/** Such as "191 MW of D-E1", or "a further 50 MW of D-E1". */
export function describeOffer(loads: readonly OfferedLoad[], units: Units): string {
  return `${alreadyShedMw(loads) > 0 ? 'a further ' : ''}${describeLoads(loads, units)}`;
}

/** Of the loads that are offered. */
export function alreadyShedMw(loads: readonly OfferedLoad[]): number {
  return loads.reduce((sum, { mw, shedMw }) => sum + (shedMw - mw), 0);
}

/** Such as "shedding 191 MW of D-E1": the offer, and the changes of load that it does not cover. */
export function describeRelief(grid: DcLayer, changes: readonly LoadChange[], offer: readonly OfferedLoad[]): string {
  const covered = grid.loads.filter(({ id }) => offer.some((load) => load.id === id)).map(({ converter }) => converter);
  const others = changes.filter(({ element, elementId }) => element !== 'converter' || !covered.includes(elementId));
  const clauses = [
    ...(offer.length > 0 ? [`shedding ${describeOffer(offer, unitsOf(grid))}`] : []),
    ...others.map((change) => describeLoadChange(grid, change)),
  ];
  return listSome(clauses, MOST_NAMED);
}
