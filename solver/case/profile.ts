import type { AcGenerator, AcLoad } from './ac-case.ts';
import type { Generator, GridCase } from './case.ts';

/** Loads, available generation, schedules and prices over time. `timeS` rises, and every series is as long as it. */
export interface Profile {
  timeS: Float64Array;
  /** Given where the rows are time spans: each value then holds until the next row, and the last until this time. */
  heldUntilS?: number;
  /** MW by the id of a load or a generator. */
  columns: Map<string, Float64Array>;
  /** `scheduleMw` by the id of a generator. */
  schedules?: Map<string, Float64Array>;
  /** `costPerMwh` by the id of a generator. */
  prices?: Map<string, Float64Array>;
}

/** A clock in milliseconds may fall short of a row's start by rounding. */
const ROUNDING_S = 1e-6;

export function hasSpans({ heldUntilS }: Profile): boolean {
  return heldUntilS !== undefined;
}

export function profileEndS(profile: Profile): number {
  return profile.heldUntilS ?? profile.timeS[profile.timeS.length - 1];
}

/** Whether any series differs between this row and the one before. */
export function changesAtRow({ columns, schedules, prices }: Profile, row: number): boolean {
  for (const seriesById of [columns, schedules, prices]) {
    for (const series of seriesById?.values() ?? []) if (series[row] !== series[row - 1]) return true;
  }
  return false;
}

/** The case at one instant: held within a span, linear between instants, and held beyond the first and last row. */
export function caseAt<Grid extends GridCase>(grid: Grid, profile: Profile, timeS: number): Grid {
  const { timeS: times, columns, schedules, prices } = profile;
  const before = lastRowAtOrBefore(times, hasSpans(profile) ? timeS + ROUNDING_S : timeS);
  const after = hasSpans(profile) ? before : Math.min(before + 1, times.length - 1);
  const share = times[after] > times[before] ? Math.max(0, timeS - times[before]) / (times[after] - times[before]) : 0;
  const valueOf = (series: Float64Array | undefined): number | undefined =>
    series && series[before] + share * (series[after] - series[before]);

  const generatorAt = <G extends Generator | AcGenerator>(generator: G): G => {
    const pMaxMw = valueOf(columns.get(generator.id)) ?? generator.pMaxMw;
    const now = { ...generator, pMinMw: Math.min(generator.pMinMw, pMaxMw), pMaxMw };
    if (schedules?.has(now.id)) now.scheduleMw = valueOf(schedules.get(now.id));
    if (prices?.has(now.id)) now.costPerMwh = valueOf(prices.get(now.id));
    return now;
  };
  const acGeneratorAt = (generator: AcGenerator): AcGenerator => {
    const now = generatorAt(generator);
    // A power flow cannot take from it more than the profile makes available.
    return columns.has(now.id) && (now.setPMw ?? 0) > now.pMaxMw ? { ...now, setPMw: now.pMaxMw } : now;
  };
  const acLoadAt = (load: AcLoad): AcLoad => {
    const pMw = valueOf(columns.get(load.id)) ?? load.pMw;
    return load.qMvar && load.pMw ? { ...load, pMw, qMvar: load.qMvar * (pMw / load.pMw) } : { ...load, pMw };
  };
  return {
    ...grid,
    loads: grid.loads.map((load) => ({ ...load, pMw: valueOf(columns.get(load.id)) ?? load.pMw })),
    generators: grid.generators.map(generatorAt),
    ...(grid.acGenerators && { acGenerators: grid.acGenerators.map(acGeneratorAt) }),
    ...(grid.acLoads && { acLoads: grid.acLoads.map(acLoadAt) }),
  };
}

function lastRowAtOrBefore(times: Float64Array, timeS: number): number {
  let low = 0;
  let high = times.length - 1;
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (times[middle] <= timeS) low = middle;
    else high = middle - 1;
  }
  return low;
}
