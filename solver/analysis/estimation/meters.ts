import type { DcLayer } from '../../case/forms.ts';
import { gridSizeMw, ratingMw } from '../../case/grid-size.ts';
import { indexById } from '../../case/topology.ts';
import { nominalLimitsMw } from '../../model/elements/line.ts';

/** The analogue measurements, each a list in the order of the case's own. */
export const METER_LISTS = ['busPu', 'converterMw', 'loadMw', 'lineMw'] as const;
export type MeterList = (typeof METER_LISTS)[number];
export type ByMeter<Value> = Record<MeterList, Value[]>;

export const METERED = { busPu: 'buses', converterMw: 'converters', loadMw: 'loads', lineMw: 'lines' } as const;

/** One instrument. Amounts are in the unit of its list. */
export interface Meter {
  /** Its class: the most that it is off, in percent of its reading. */
  accuracyPercent: number;
  fullScale: number;
  /** The step between two readings; 0 for a floating-point number. */
  resolution: number;
  /** How much older than the other readings of a scan its reading may be. */
  skewS: number;
}

export const DEFAULT_SKEW_S = 1;

/** Class 0.2 for voltage and 0.5 for power, as is usual for metering in a converter station. */
export function defaultAccuracyPercent(list: MeterList): number {
  return list === 'busPu' ? 0.2 : 0.5;
}

export function byMeter<Value>(grid: DcLayer, valueOf: (list: MeterList, index: number) => Value): ByMeter<Value> {
  const of = (list: MeterList): Value[] => grid[METERED[list]].map((_, index) => valueOf(list, index));
  return { busPu: of('busPu'), converterMw: of('converterMw'), loadMw: of('loadMw'), lineMw: of('lineMw') };
}

/** A load that the case has at nothing still has a meter, for this share of its converter. */
const LEAST_LOAD_SHARE = 0.1;

/** The range that each instrument is taken to be made for. */
export function fullScales(grid: DcLayer): ByMeter<number> {
  const sizeMw = gridSizeMw(grid);
  const converterIndex = indexById(grid.converters);
  const converterMw = grid.converters.map((converter) => ratingMw(converter) || sizeMw);
  return {
    busPu: grid.buses.map(() => 1),
    converterMw,
    loadMw: grid.loads.map(({ converter, pMw }) =>
      Math.max(Math.abs(pMw), LEAST_LOAD_SHARE * converterMw[converterIndex(converter)]),
    ),
    lineMw: nominalLimitsMw(grid).map((limitMw) => (limitMw < Infinity ? Math.min(limitMw, 2 * sizeMw) : sizeMw)),
  };
}

/** An instrument of the default class on everything. */
export function defaultMeters(grid: DcLayer): ByMeter<Meter> {
  const scales = fullScales(grid);
  return byMeter(grid, (list, index) => ({
    accuracyPercent: defaultAccuracyPercent(list),
    fullScale: scales[list][index],
    resolution: 0,
    skewS: DEFAULT_SKEW_S,
  }));
}

/** A value that an operator has entered counts as a meter of this class, so that good meters prevail over it. */
const ENTERED_ACCURACY_PERCENT = { voltage: 1, power: 5 };

export function enteredMeter(grid: DcLayer, list: MeterList, index: number): Meter {
  return {
    ...defaultMeters(grid)[list][index],
    accuracyPercent: ENTERED_ACCURACY_PERCENT[list === 'busPu' ? 'voltage' : 'power'],
  };
}

/** Standard deviations: of the gain, as a share of the reading; of the offset and of one reading's noise, in its unit. */
export interface MeterErrors {
  gain: number;
  offset: number;
  noise: number;
}

/** A class is taken as two deviations of the gain. Offset and noise are each a fifth of it, of the full scale. */
export function errorsOf({ accuracyPercent, fullScale, resolution }: Meter): MeterErrors {
  const share = accuracyPercent / 100;
  const floor = (share / 5) * fullScale;
  return { gain: share / 2, offset: floor, noise: Math.hypot(floor, resolution / Math.sqrt(12)) };
}

/** The deviation of one reading from the truth. */
export function sigmaOf(meter: Meter, reading: number): number {
  const { gain, offset, noise } = errorsOf(meter);
  return Math.hypot(gain * reading, offset, noise);
}
