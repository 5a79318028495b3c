import { quote } from '../../wording.ts';
import { InputError } from '../input-error.ts';
import type { TimeColumn } from './time-column.ts';

/** Times are read from decimals, so a span's end and the next start may differ by rounding. */
const ROUNDING_S = 1e-3;
/** A span may be written to its last minute or second, as in `00:00 - 00:14`. */
const INCLUSIVE_END = { mostS: 60, shareOfSpan: 0.1 };

export interface RowTimes {
  timeS: Float64Array;
  /** How long each row's span is, where the rows give both of its ends. */
  lengthsS?: Float64Array;
}

/** Refuses a span whose end cannot be read, is not after its start, or lies within the next span. */
export function checkedSpans(
  { file, cells, ends, rows }: TimeColumn,
  timeS: Float64Array,
  lengthOf: (end: string, index: number) => number,
): RowTimes {
  if (!ends) return { timeS };
  const lengthsS = timeS.map((startS, index) => {
    const refusal = (cause: string): InputError =>
      new InputError(file, `row ${rows[index]}`, `the span from ${quote(cells[index])} ${cause}`);
    if (ends[index] === '') throw refusal('has no end, though other rows give one');
    const lengthS = lengthOf(ends[index], index);
    if (!Number.isFinite(lengthS)) throw refusal(`ends at ${quote(ends[index])}, which cannot be read as its start is`);
    if (lengthS <= 0) throw refusal(`ends at ${quote(ends[index])}, which is not after its start`);
    if (startS + lengthS > timeS[index + 1] + ROUNDING_S) {
      throw refusal(`to ${quote(ends[index])} overlaps the one in row ${rows[index + 1]}; spans must not overlap`);
    }
    return lengthS;
  });
  return { timeS, lengthsS };
}

/**
 * The start of each row, and the end of the last if the rows are spans. Where they give one end only, the spans adjoin,
 * and the outermost is as long as its neighbour.
 */
export function spansOf(
  column: TimeColumn,
  { timeS, lengthsS }: RowTimes,
): { timeS: Float64Array; heldUntilS?: number } {
  const last = timeS.length - 1;
  if (lengthsS) {
    warnOfGaps(column, timeS, lengthsS);
    return { timeS, heldUntilS: timeS[last] + lengthsS[last] };
  }
  if (!column.spanEdge || last === 0) return { timeS };
  if (column.spanEdge === 'start') return { timeS, heldUntilS: 2 * timeS[last] - timeS[last - 1] };
  const firstStartS = 2 * timeS[0] - timeS[1];
  const originS = Math.min(firstStartS, 0);
  return {
    timeS: timeS.map((_, row) => (row === 0 ? firstStartS : timeS[row - 1]) - originS),
    heldUntilS: timeS[last] - originS,
  };
}

function warnOfGaps({ cells, ends, rows, warn }: TimeColumn, timeS: Float64Array, lengthsS: Float64Array): void {
  const beforeGaps = [...timeS.keys()].filter((index) => {
    const gapS = timeS[index + 1] - timeS[index] - lengthsS[index];
    return gapS > Math.min(INCLUSIVE_END.mostS, INCLUSIVE_END.shareOfSpan * lengthsS[index]) + ROUNDING_S;
  });
  if (beforeGaps.length === 0) return;
  const [first] = beforeGaps;
  const which = beforeGaps.length === 1 ? 'There is one' : `There are ${beforeGaps.length}, the first`;
  warn(
    `Assumed: the values before a gap between spans hold through it. ${which} after row ${rows[first]}, ` +
      `from ${quote(ends?.[first] ?? '')} to ${quote(cells[first + 1])}.`,
  );
}
