import { mostLoadedLines } from '../../electron/protocol/trends.ts';
import { percent } from '../format.ts';
import { COLOURS, MOST_GREY } from './family.ts';
import { type Curve, dotsOf, joined, limitCurve, type Panel, type Token, valuesOf } from './panel.ts';
import type { PanelInputs } from './panels.ts';
import { valueAxis } from './value-axis.ts';

const MOST_NAMED = 4;

/** Names the lines that were most loaded in the window, and the selected one. A small grid has the others in grey. */
export function loadingPanel({ grid, samples, window, selected, textRows }: PanelInputs): Panel {
  const { lines } = grid;
  const ranked = mostLoadedLines(samples, Infinity).map(({ line }) => line);
  const picked = ranked.find((line) => selected?.kind === 'line' && lines[line].id === selected.id);
  const count = Math.min(MOST_NAMED, textRows - 1);
  const named = [...new Set([picked ?? [], ranked].flat())].slice(0, count);
  const others = ranked.length <= MOST_GREY ? ranked.filter((line) => !named.includes(line)) : [];

  const colours = new Map<number, Token>();
  for (const line of named.toSorted((a, b) => a - b)) {
    // Its own colour where that is free, so that it keeps it as other lines come and go.
    const choices = Array.from({ length: COLOURS }, (_, step): Token => `--series-${1 + ((line + step) % COLOURS)}`);
    colours.set(line, choices.filter((colour) => ![...colours.values()].includes(colour))[0]);
  }
  const dotsFor = (line: number): Curve['dots'] =>
    dotsOf(samples, ({ lineLoading }) => 100 * (lineLoading[line] ?? NaN));
  const curves: Curve[] = [
    limitCurve(100, window),
    { dots: joined(others.map(dotsFor)), colour: '--diagram-dead', width: 0.8 },
    ...[...colours].map(([line, colour]) => ({
      dots: dotsFor(line),
      colour,
      width: line === picked ? 3 : 1.5,
      name: lines[line].id,
    })),
  ];
  const rated = lines.some(({ limitMw, limitKa }) => limitMw !== undefined || limitKa !== undefined);
  return {
    note: rated || ranked.length > 0 ? '% of limit' : 'no line has a limit',
    ...valueAxis([0, ...valuesOf(curves)], 100, textRows / 2),
    curves,
    readingsAt: ({ lineLoading }) =>
      named.map((line) => ({ name: lines[line].id, text: percent(lineLoading[line]), colour: colours.get(line) })),
  };
}
