import { fixed, shownScale } from '../format.ts';
import type { Panel } from './panel.ts';

const RIM = 0.06;

/** Holds the values with a small rim, spans at least `leastSpan`, and has up to about `count` round ticks. `unit` is the values'. */
export function valueAxis(
  values: Iterable<number>,
  leastSpan: number,
  count: number,
  unit = '',
): Pick<Panel, 'least' | 'most' | 'ticks'> {
  let [low, high] = [Infinity, -Infinity];
  for (const value of values) {
    if (value < low) low = value;
    if (value > high) high = value;
  }
  if (low > high) [low, high] = [0, leastSpan];
  const rim = Math.max(RIM * (high - low), (leastSpan - (high - low)) / 2);
  const rough = (high - low + 2 * rim) / count;
  const decade = 10 ** Math.floor(Math.log10(rough));
  const step = decade * ([1, 2, 5].find((multiple) => multiple * decade >= rough) ?? 10);

  // Ends on fifths of a step keep the axis still while the values wander a little.
  const fifth = step / 5;
  const [least, most] = [Math.floor((low - rim) / fifth) * fifth, Math.ceil((high + rim) / fifth) * fifth];
  const { factor } = shownScale(unit);
  const digits = Math.max(0, -Math.floor(Math.log10(step * factor) + 1e-9));
  const ticks = new Map<number, string>();
  for (let index = Math.ceil(least / step); index * step <= most; index++)
    ticks.set(index * step, fixed(index * step * factor, digits));
  return { least, most, ticks };
}

/** Moves heights apart until neighbours are `gap` apart, within 0 to `room`, keeping their order. */
export function spreadApart(wanted: readonly number[], gap: number, room: number): number[] {
  const order = [...wanted.keys()].sort((a, b) => wanted[a] - wanted[b]);
  const heights = [...wanted];
  let floor = 0;
  for (const index of order) floor = (heights[index] = Math.max(heights[index], floor)) + gap;
  let ceiling = room;
  for (const index of order.toReversed()) ceiling = (heights[index] = Math.min(heights[index], ceiling)) - gap;
  return heights;
}
