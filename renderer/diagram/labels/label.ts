import type { Mark } from '../conditions.ts';
import type { Size } from '../layout/geometry.ts';

export type Tone = 'bus' | 'name' | 'value' | 'aside' | 'stale' | 'abnormal' | 'preview';

export interface Span {
  text: string;
  tone: Tone;
  /** A text as wide as this one is likely to get, so that a label keeps its place while its figures change. */
  room?: string;
}

export type Row = Span[];

/** Labels get their room in this order. */
export const RANKS = ['urgent', 'bus', 'other', 'unit'] as const;
type Rank = (typeof RANKS)[number];

export interface Label {
  /** Of its element. */
  key: string;
  /** Stand before the text, in every form. */
  marks: Mark[];
  /** From the briefest to the fullest. The fullest for which there is room is shown. */
  forms: Row[][];
  rank: Rank;
}

export type Measure = (text: string, tone: Tone) => number;

export const FONT_SIZE = 12.5;
export const BUS_FONT_SIZE = 14;
export const ROW_HEIGHT = 15.5;
export const SPAN_GAP = 5;
export const MARK_SIZE = 17;
export const MARK_PITCH = MARK_SIZE + 3;

/** A label by its sizes alone, so that it need not be placed anew when only its figures change. */
export interface Request {
  key: string;
  rank: Rank;
  /** Its briefest form is its marks, which go further out, or over a line, rather than be left out. */
  marked: boolean;
  /** Of its forms. */
  sizes: Size[];
}

export function requestOf({ key, rank, marks, forms }: Label, measure: Measure, textScale: number): Request {
  const widthOf = ({ text, tone, room = '' }: Span): number => Math.max(measure(text, tone), measure(room, tone));
  // The browser rounds a row's height to whole pixels, which count for more as the drawing shrinks.
  const slack = 1.5 * (textScale - 1);
  const sizes = forms.map((rows): Size => {
    const rowWidths = rows.map((row) => row.reduce((sum, span) => sum + SPAN_GAP + widthOf(span), -SPAN_GAP));
    return {
      width: textScale * Math.ceil(marks.length * MARK_PITCH + Math.max(0, ...rowWidths)),
      height: textScale * Math.max(rows.length * ROW_HEIGHT, marks.length > 0 ? MARK_SIZE : 0) + slack,
    };
  });
  return { key, rank, marked: marks.length > 0, sizes };
}

/** Whether each form fits the room that was asked for it. */
export function stillServes(old: Request, now: Request): boolean {
  const fits = ({ width, height }: Size, form: number): boolean =>
    height <= old.sizes[form].height && width <= old.sizes[form].width;
  return (
    old.key === now.key && old.marked === now.marked && old.sizes.length === now.sizes.length && now.sizes.every(fits)
  );
}
