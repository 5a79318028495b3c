import type { Drawing } from '../layout/drawing.ts';
import { type Box, grown } from '../layout/geometry.ts';
import { FONT_SIZE } from './label.ts';
import { NAME_LENGTH, roomForName } from './names.ts';
import type { Detail } from './label-text.ts';

/** As the drawing shrinks its text does not: the text grows against the drawing, and less of it finds room. */
export interface Legibility {
  textScale: number;
  detail: Detail;
}

const SMALLEST_TEXT_PX = 10.5;
/** Labels are placed anew at each step, and not at every turn of the wheel. */
const STEP = 1.1;
const MOST_TEXT_SCALE: [Detail, number][] = [
  ['full', 2.9],
  ['names', 6.5],
];
const DISTANT_TEXT_SCALE = 2;
/** At normal text size. */
const RIM = { forFigures: 90, y: 19 };

export function legibilityAt(zoom: number): Legibility {
  const steps = Math.max(0, Math.ceil(Math.log(SMALLEST_TEXT_PX / (FONT_SIZE * zoom)) / Math.log(STEP)));
  const textScale = STEP ** steps;
  return { textScale, detail: MOST_TEXT_SCALE.find(([, most]) => textScale <= most)?.[0] ?? 'none' };
}

/** Too far out for most figures to find room. */
export function isDistant({ textScale }: Legibility): boolean {
  return textScale > DISTANT_TEXT_SCALE;
}

/** The symbols with a rim for labels. Labels keep within it, and it is what a fitted view shows. */
export function sheetOf({ grid, bounds }: Drawing, textScale: number): Box {
  const forNames = (most: number): number => Math.max(...grid.buses.map(({ id }) => roomForName(id, most)));
  const rimX = Math.max(
    RIM.forFigures * Math.min(textScale, 1.5),
    forNames(NAME_LENGTH.full),
    forNames(NAME_LENGTH.brief) * textScale,
  );
  return grown(bounds, rimX, RIM.y * textScale);
}
