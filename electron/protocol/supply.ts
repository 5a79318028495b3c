import { cutOffDependentLoads } from '../../solver/case/ac-node.ts';
import type { Converter } from '../../solver/case/case.ts';
import type { DcLayer } from '../../solver/case/forms.ts';
import { ratingMw } from '../../solver/case/grid-size.ts';
import type { SetPoint } from '../../solver/case/operating-point.ts';
import { indexById } from '../../solver/case/topology.ts';
import { amountIn, type Units, unitsOf } from '../../solver/case/units.ts';
import { listSome } from '../../solver/case/wording.ts';
import type { LoadChange } from '../../solver/problems/dispatch/result.ts';
import { isLive, type Snapshot } from './plant.ts';
import type { ConsoleState } from './state.ts';

// Load that is not served: cut off, or shed on the operator's order.

export interface LoadAmount {
  id: string;
  mw: number;
}

export const MOST_NAMED = 3;
/** Of a converter's rating: less than this through it is its meter's noise. */
const IDLE_SHARE = 0.02;
/** How fast an order moves power where the case gives no ramp, as a share of the converter's rating. */
const ORDER_RAMP_SHARE_PER_S = 0.02;

export const totalMw = (loads: readonly LoadAmount[]): number => loads.reduce((sum, { mw }) => sum + mw, 0);

export function orderRampMwPerS(converter: Converter): number {
  return converter.rampMwPerS ?? ORDER_RAMP_SHARE_PER_S * ratingMw(converter);
}

/**
 * Loads on dead buses, behind converters that have tripped or are blocked, and in the AC islands that those fed. The
 * largest first. `setPoints` tell what is blocked in a journal whose readings do not.
 */
export function cutOffLoads(
  grid: DcLayer,
  seen: Pick<
    Snapshot,
    'busPu' | 'converterMw' | 'converterAvailable' | 'converterBlocked' | 'loadMw' | 'dependentLoads'
  >,
  setPoints: readonly SetPoint[] = [],
): LoadAmount[] {
  const [busIndex, converterIndex] = [indexById(grid.buses), indexById(grid.converters)];
  const isDead = (busId: string): boolean => !isLive(seen.busPu[busIndex(busId)] ?? 1);
  const isCutOff = (index: number): boolean => {
    const converter = grid.converters[index];
    const isIdle = Math.abs(seen.converterMw[index] ?? 0) <= IDLE_SHARE * ratingMw(converter);
    const isOff = seen.converterBlocked?.[index] ?? (setPoints[index]?.control === 'off' && isIdle);
    return converter.inService && (isDead(converter.bus) || seen.converterAvailable[index] === false || isOff);
  };
  const { dependentLoads = grid.dependentLoads } = seen;
  return [
    ...cutOffDependentLoads({ ...grid, dependentLoads }, (index) => !isCutOff(index)).map(({ id, pMw }) => ({
      id,
      mw: pMw,
    })),
    ...grid.loads.flatMap(({ id, converter, pMw }, index) =>
      isCutOff(converterIndex(converter)) ? [{ id, mw: seen.loadMw[index] ?? pMw }] : [],
    ),
    ...grid.dcInjections.filter(({ bus }) => isDead(bus)).map(({ id, pMw }) => ({ id, mw: -pMw })),
  ]
    .filter(({ mw }) => mw > 0)
    .sort((one, other) => other.mw - one.mw);
}

export function shedLoads({ grid, shedMw = [] }: Pick<ConsoleState, 'grid' | 'shedMw'>): LoadAmount[] {
  return shedMw.flatMap((mw, index) => (mw > 0 ? [{ id: grid.loads[index].id, mw }] : []));
}

/** For each load of the case. */
export function orderedShedMw({ grid, overrides }: Pick<ConsoleState, 'grid' | 'overrides'>): number[] {
  const orders = overrides.filter((override) => override.kind === 'load-shed');
  return grid.loads.map(({ id }) => orders.find(({ elementId }) => elementId === id)?.shedMw ?? 0);
}

type ShedState = Pick<ConsoleState, 'grid' | 'shedMw' | 'shedSettingMw'>;

/** How much the plant is set to keep off of each load of the case. */
export function shedSettingMw({ grid, shedMw, shedSettingMw: settingMw = shedMw }: ShedState): number[] {
  return grid.loads.map((_, load) => settingMw?.[load] ?? 0);
}

/** Beyond the rounding of a value on the wire. */
export function isOtherShed({ baseMva }: DcLayer, oneMw: number, otherMw: number): boolean {
  return Math.abs(oneMw - otherMw) > 1e-4 * baseMva;
}

export function isShedPending(state: ShedState & Pick<ConsoleState, 'overrides'>): boolean {
  const settingMw = shedSettingMw(state);
  return orderedShedMw(state).some((mw, load) => isOtherShed(state.grid, mw, settingMw[load]));
}

/** The plant has still to disconnect load that was ordered off. */
export function isSheddingUnderWay(state: ShedState & Pick<ConsoleState, 'overrides'>): boolean {
  const settingMw = shedSettingMw(state);
  return orderedShedMw(state).some((mw, load) => mw > settingMw[load] && isOtherShed(state.grid, mw, settingMw[load]));
}

/** The case's loads as they would be with `toMw` shed of each instead of `fromMw`. */
export function withShed<Grid extends DcLayer>(grid: Grid, fromMw: readonly number[], toMw: readonly number[]): Grid {
  const loads = grid.loads.map((load, index) => ({
    ...load,
    pMw: Math.max(load.pMw + (fromMw[index] ?? 0) - toMw[index], Math.min(load.pMw, 0)),
  }));
  return { ...grid, loads };
}

/** Such as "480 MW of D-E1". */
export function describeLoads(loads: readonly LoadAmount[], units: Units): string {
  return listSome(
    loads.map(({ id, mw }) => `${amountIn(units, mw, 'MW', 0)} of ${id}`),
    MOST_NAMED,
  );
}

/** Such as "shedding 221.1 MW of D-E1". */
export function describeLoadChange(grid: DcLayer, { element, elementId, loadMw }: LoadChange): string {
  const amount = amountIn(unitsOf(grid), Math.abs(loadMw), 'MW', 1);
  if (loadMw > 0) return `adding ${amount} of load, or curtailing as much, at ${elementId}`;
  const behind = grid.loads.filter(({ converter }) => converter === elementId).map(({ id }) => id);
  return `shedding ${amount} of ${element === 'converter' && behind.length > 0 ? behind.join(' or ') : elementId}`;
}
