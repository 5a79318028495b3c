// What a secure dispatch comes to, and how two of them compare.
import {
  type Contingency,
  isSameOutage,
  isWithstood,
  type OutageRef,
} from '../../analysis/contingency/contingencies.ts';
import { severityOf } from '../../model/limits.ts';
import type { Deadline } from '../../numerics/deadline.ts';
import type { Checked } from '../dispatch/problem.ts';
import type { Screening } from './screening.ts';

/** A dispatch that is as secure as its topology allows, by the droop power flow. */
export interface Secured {
  point: Checked;
  /** Of every outage that is not exempt. */
  contingencies: Contingency[];
  /** The share of the band over which the intact grid keeps its limits, and over which every outage that is withstood does too. */
  heldBand: number;
  secureBand: number;
  /** The outages that had to be held back, which is where a like topology should start. */
  binding: OutageRef[];
  /** Those that could not be kept along with the others. */
  givenUp: OutageRef[];
}

/** Totals of excess that differ by less than this are equally bad. */
export const LIKE_EXCESS = 0.02;
const LIKE_BAND = 0.01;

/** How secure a dispatch is as it stands. */
export function securedAsItIs(screening: Screening, point: Checked, deadline: Deadline): Secured {
  return {
    point,
    contingencies: screening.contingencies,
    ...screening.widestBands(deadline),
    binding: [],
    givenUp: [],
  };
}

/** With what a search learned of the outages, as far as it is true of this dispatch. */
export function withFindings(secured: Secured, { binding, givenUp }: Pick<Secured, 'binding' | 'givenUp'>): Secured {
  const insecure = secured.contingencies.filter((each) => !isWithstood(each));
  const isInsecure = (outage: OutageRef): boolean => insecure.some((each) => isSameOutage(each.outage, outage));
  return { ...secured, binding, givenUp: givenUp.filter(isInsecure) };
}

export function isBetter(one: Secured, other: Secured, gap: number): boolean {
  const [[count, excess], [otherCount, otherExcess]] = [insecurityOf(one), insecurityOf(other)];
  if (count !== otherCount) return count < otherCount;
  if (Math.abs(excess - otherExcess) > LIKE_EXCESS) return excess < otherExcess;
  for (const band of ['heldBand', 'secureBand'] as const) {
    if (Math.abs(one[band] - other[band]) > LIKE_BAND) return one[band] > other[band];
  }
  return one.point.objectiveMw * (1 + gap) < other.point.objectiveMw;
}

export function isFullySecure({ contingencies, secureBand }: Secured): boolean {
  return secureBand === 1 && contingencies.every(isWithstood);
}

/** How many outages are not withstood, and by how much in all. A collapse counts as a whole unit. */
export function insecurityOf({ contingencies }: Secured): [count: number, excess: number] {
  const insecure = contingencies.filter((each) => !isWithstood(each));
  const excessOf = ({ collapsedBusIds, violations }: Contingency): number =>
    collapsedBusIds.length > 0 ? 1 : severityOf(violations[0]);
  return [insecure.length, insecure.reduce((sum, each) => sum + excessOf(each), 0)];
}
