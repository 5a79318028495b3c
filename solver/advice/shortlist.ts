import type { Line } from '../case/case.ts';
import type { DcLayer } from '../case/forms.ts';
import { indexById, type Operation } from '../case/topology.ts';
import { benefitMwOf, exposesLoad, losesRedundancy, type SwitchOption } from './switch-option.ts';

export const MOST_OPTIONS = 3;
/** An alternative must keep this share of the best option's benefit. With so much, one that keeps redundancy comes first. */
const ALTERNATIVE_SHARE = 0.5;
/** The advantage of an option that is on the screen already, as a share of the threshold. */
const HYSTERESIS_SHARE = 0.5;

/** Parallel circuits share a corridor, and switching one is no alternative to switching the other. */
export function corridorOf({ from, to }: Line): string {
  return JSON.stringify([from, to].sort());
}

export function isSameSwitch(one: readonly Operation[], other: readonly Operation[]): boolean {
  const isInOther = ({ lineId, action }: Operation): boolean =>
    other.some((each) => each.lineId === lineId && each.action === action);
  return one.length === other.length && one.every(isInOther);
}

/**
 * The best few that really differ: safe ones first, then by violations cleared, then those that put no load at risk,
 * then by contingencies secured, then those that keep redundancy and most of the benefit, then by benefit less a threshold
 * an operation. The best that keeps redundancy is offered whatever its benefit.
 */
export function shortlist(
  grid: DcLayer,
  options: readonly SwitchOption[],
  proposed: readonly Operation[][],
  thresholdMw: number,
): SwitchOption[] {
  const meritMw = (option: SwitchOption): number => {
    const { operations } = option;
    const hysteresis = proposed.some((shown) => isSameSwitch(shown, operations)) ? HYSTERESIS_SHARE : 0;
    return benefitMwOf(option) + thresholdMw * (hysteresis - operations.length);
  };
  const mostMw = Math.max(0, ...options.filter((each) => !each.obstacle && !exposesLoad(each)).map(benefitMwOf));
  const isPreferred = (option: SwitchOption): boolean =>
    !losesRedundancy(option) && benefitMwOf(option) >= ALTERNATIVE_SHARE * mostMw;
  const ranked = options.toSorted(
    (one, other) =>
      Number(!!one.obstacle) - Number(!!other.obstacle) ||
      other.relieves.length - one.relieves.length ||
      Number(exposesLoad(one)) - Number(exposesLoad(other)) ||
      (other.secures?.length ?? 0) - (one.secures?.length ?? 0) ||
      Number(isPreferred(other)) - Number(isPreferred(one)) ||
      meritMw(other) - meritMw(one),
  );

  const lineIndex = indexById(grid.lines);
  const moves = ({ operations }: SwitchOption): string[] =>
    operations.map(({ action, lineId }) => action + corridorOf(grid.lines[lineIndex(lineId)]));
  const contains = (option: SwitchOption, part: SwitchOption): boolean => {
    const left = moves(option);
    return moves(part).every((move) => left.includes(move) && left.splice(left.indexOf(move), 1));
  };

  const meshed = ranked.find(keepsRedundancy);
  const chosen: SwitchOption[] = [];
  for (const option of ranked) {
    const [best = option] = chosen;
    const isCompetitive =
      best.relieves.length > 0
        ? option.relieves.length > 0
        : option === meshed || !!option.secures || benefitMwOf(option) >= ALTERNATIVE_SHARE * benefitMwOf(best);
    const isUsable = !option.obstacle || option === best;
    // One that ranks lower only for the load or the redundancy that it puts at risk may still be worth more than its safe part.
    const addsNothing = chosen.some(
      (better) =>
        contains(option, better) &&
        exposesLoad(option) === exposesLoad(better) &&
        losesRedundancy(option) === losesRedundancy(better),
    );
    if (isCompetitive && isUsable && !addsNothing) chosen.push(option);
  }
  return firstFew(chosen);
}

/** As many as are shown. The last gives way to the first that keeps redundancy, if that would be left out. */
export function firstFew(options: readonly SwitchOption[]): SwitchOption[] {
  const meshed = options.findIndex(keepsRedundancy);
  return meshed < MOST_OPTIONS
    ? options.slice(0, MOST_OPTIONS)
    : [...options.slice(0, MOST_OPTIONS - 1), options[meshed]];
}

function keepsRedundancy(option: SwitchOption): boolean {
  return !option.obstacle && !losesRedundancy(option);
}
