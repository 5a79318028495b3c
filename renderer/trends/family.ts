import type { TrendSample } from '../../electron/protocol/trends.ts';
import { NO_VALUE } from '../format.ts';
import { type Curve, dotsOf, joined, type Panel, type Reading, type Token } from './panel.ts';

/** One quantity of many elements. */
export interface Family {
  ids: string[];
  valueOf(sample: TrendSample, member: number): number | null;
  text(value: number | null): string;
  /** Picks each member's colour, where the family is small enough for colours. */
  colourIndex(member: number): number;
  selected?: number;
}

export const COLOURS = 8;
/** Up to here each member still has a curve, in grey; a larger family is drawn by its extremes. */
export const MOST_GREY = 32;

/** A small family has a named, coloured curve for each member. A larger one names its extremes and the selected member. */
export function drawFamily(
  family: Family,
  samples: readonly TrendSample[],
): Pick<Panel, 'curves' | 'band' | 'readingsAt'> {
  const { ids, valueOf, text, selected } = family;
  const members = [...ids.keys()];
  const dotsFor = (member: number): Curve['dots'] => dotsOf(samples, (sample) => valueOf(sample, member));

  if (ids.length <= COLOURS) {
    const colourOf = (member: number): Token => `--series-${1 + family.colourIndex(member)}`;
    const widthOf = (member: number): number => (selected === undefined ? 1.5 : member === selected ? 3 : 1);
    return {
      curves: members.map((member) => ({
        dots: dotsFor(member),
        colour: colourOf(member),
        width: widthOf(member),
        name: ids[member],
      })),
      readingsAt: (sample) =>
        members.map((member) => ({ name: ids[member], text: text(valueOf(sample, member)), colour: colourOf(member) })),
    };
  }

  const extreme = (sample: TrendSample, sign: number): { member: number; value: number } | undefined => {
    let best: { member: number; value: number } | undefined;
    for (const member of members) {
      const value = valueOf(sample, member);
      if (value !== null && (!best || sign * value > sign * best.value)) best = { member, value };
    }
    return best;
  };
  const ends = [
    { sign: 1, short: 'Max', long: 'Highest' },
    { sign: -1, short: 'Min', long: 'Lowest' },
  ];
  const picked = selected === undefined ? [] : [selected];
  const [highest, lowest] = ends.map(({ sign, short }): Curve => {
    return {
      dots: dotsOf(samples, (sample) => extreme(sample, sign)?.value ?? null),
      colour: '--series-8',
      width: 1.5,
      name: short,
    };
  });
  const few = ids.length <= MOST_GREY;
  return {
    band: few ? undefined : { lower: lowest.dots, upper: highest.dots },
    curves: [
      { dots: joined(few ? members.map(dotsFor) : []), colour: '--diagram-dead', width: 0.8 },
      highest,
      lowest,
      ...picked.map((member): Curve => ({
        dots: dotsFor(member),
        colour: '--diagram-selected',
        width: 2.5,
        name: ids[member],
      })),
    ],
    readingsAt: (sample) => [
      ...ends.map(({ sign, long }): Reading => {
        const found = extreme(sample, sign);
        return found
          ? { name: `${long}: ${ids[found.member]}`, text: text(found.value) }
          : { name: long, text: NO_VALUE };
      }),
      ...picked.map((member): Reading => ({
        name: ids[member],
        text: text(valueOf(sample, member)),
        colour: '--diagram-selected',
      })),
    ],
  };
}
