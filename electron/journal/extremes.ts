import type { GridCase } from '../../solver/case/case.ts';
import type { Entry } from '../protocol/events.ts';
import type { SessionHeader } from '../protocol/records.ts';
import type { ConsoleState } from '../protocol/state.ts';
import { ECONOMIC_SERIES, sampleAfter, type TrendSample } from '../protocol/trends.ts';

/** A trend sample as numbers: its two times, then every series, the lines' loadings last. NaN is a gap. */
export type Point = readonly number[];

const TIMES = 2;

/** The point that an entry adds to the trends, given the state just after it. */
export function pointOf(entry: Entry, state: ConsoleState): Point | undefined {
  const sample = sampleAfter(entry, state);
  if (!sample) return undefined;
  const { elapsedMs, utcMs, busPu, converterMw, lineClosed, lossMw, noSwitchingLossMw, economics } = sample;
  const values = [...busPu, ...converterMw, ...lineClosed, lossMw, noSwitchingLossMw];
  if (economics) values.push(...ECONOMIC_SERIES.map((series) => economics[series]));
  return [elapsedMs, utcMs, ...[...values, ...sample.lineLoading].map((value) => value ?? NaN)];
}

export function sampleOf(point: Point, { buses, converters, lines }: GridCase): TrendSample {
  const values = point.slice(TIMES).map((value) => (Number.isNaN(value) ? null : value));
  const [busPu, converterMw, lineClosed] = [buses, converters, lines].map(({ length }) => values.splice(0, length));
  const lineLoading = values.splice(values.length - lines.length);
  const [lossMw, noSwitchingLossMw, ...economic] = values;
  const [costPerH, noSwitchingCostPerH, curtailedMw, deviationMw] = economic;
  return {
    elapsedMs: point[0],
    utcMs: point[1],
    busPu,
    converterMw,
    lineClosed,
    lineLoading,
    lossMw,
    noSwitchingLossMw,
    ...(economic.length > 0 && { economics: { costPerH, noSwitchingCostPerH, curtailedMw, deviationMw } }),
  };
}

/** How many numbers each point of a session has. */
export function pointLength({ grid, priced }: Pick<SessionHeader, 'grid' | 'priced'>): number {
  const losses = 2;
  const economic = priced ? ECONOMIC_SERIES.length : 0;
  return TIMES + grid.buses.length + grid.converters.length + 2 * grid.lines.length + losses + economic;
}

/**
 * Reduces a run of points to two, at its first and last time. They hold each series' least and greatest value in the
 * order in which these came, so a step still goes the right way, and reducing them again loses nothing more.
 */
export class Extremes {
  readonly #early: number[];
  readonly #late: number[];

  constructor(first: Point) {
    this.#early = [...first];
    this.#late = [...first];
  }

  add(point: Point): void {
    const [early, late] = [this.#early, this.#late];
    for (let time = 0; time < TIMES; time++) late[time] = point[time];
    for (let series = TIMES; series < point.length; series++) {
      const value = point[series];
      if (Number.isNaN(early[series])) early[series] = late[series] = value;
      const least = Math.min(early[series], late[series]);
      const greatest = Math.max(early[series], late[series]);
      if (value < least || value > greatest) {
        early[series] = value < least ? greatest : least;
        late[series] = value;
      }
    }
  }

  points(): [Point, Point] {
    return [this.#early, this.#late];
  }
}

export function packExtremes([first, ...others]: readonly Point[]): Buffer {
  const extremes = new Extremes(first);
  for (const point of others) extremes.add(point);
  const values = extremes.points().flat();
  const packed = Buffer.alloc(8 * values.length);
  values.forEach((value, index) => packed.writeDoubleLE(value, 8 * index));
  return packed;
}

export function unpackExtremes(packed: Buffer): [Point, Point] {
  const view = new DataView(packed.buffer, packed.byteOffset, packed.length);
  const values: number[] = [];
  for (let offset = 0; offset + 8 <= packed.length; offset += 8) values.push(view.getFloat64(offset, true));
  return [values.splice(0, values.length / 2), values];
}

/** A rollup as earlier releases stored it: the same numbers, but for the lines' loadings. */
export function withoutLoadings(packed: Buffer, { lines }: GridCase): Buffer {
  const half = packed.length / 2;
  const kept = half - 8 * lines.length;
  return Buffer.concat([packed.subarray(0, kept), packed.subarray(half, half + kept)]);
}
