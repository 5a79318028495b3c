import type { TrendSample } from '../../electron/protocol/trends.ts';
import { counted } from '../../solver/case/wording.ts';
import { type Curve, type Dot, joined, type Panel, type Reading } from './panel.ts';
import type { PanelInputs } from './panels.ts';

type Status = (sample: TrendSample) => number | null;

const MOST_READINGS = 6;
/** As a share of the width, so that the briefest opening is seen. */
const LEAST_BAR = 0.012;

/** A lane for each line: a hairline while closed and a bar while open. Where lanes are short, the quiet lines share one. */
export function statusPanel({ grid, samples, window, selected, textRows }: PanelInputs): Panel {
  const { lines } = grid;
  const isSelected = (line: number): boolean => selected?.kind === 'line' && selected.id === lines[line].id;
  const lastOpen = lines.map((_, line) => samples.findLastIndex(({ lineClosed }) => lineClosed[line] === 0));
  const all = [...lines.keys()];
  const own =
    all.length <= textRows
      ? all
      : all
          .filter((line) => lastOpen[line] >= 0 || isSelected(line))
          .sort((a, b) => Number(isSelected(b)) - Number(isSelected(a)) || lastOpen[b] - lastOpen[a])
          .slice(0, Math.max(1, textRows - 1))
          .sort((a, b) => a - b);
  const others = all.filter((line) => !own.includes(line));

  const lanes = own.map((line): [string, Status] => [lines[line].id, ({ lineClosed }) => lineClosed[line]]);
  if (others.length > 0)
    lanes.push([
      own.length > 0 ? `${others.length} more` : `All ${others.length}`,
      (sample) => jointStatus(sample, others),
    ]);
  const statuses = lanes.map(([, of]) => samples.map(of));
  const runs = (status: number, leastMs = 0): Dot[] =>
    joined(
      statuses
        .flatMap((inLane, lane) => runsOf(samples, inLane, status, -lane))
        .map(([from, to]) => [[Math.min(from[0], to[0] - leastMs), from[1]], to]),
    );
  const curves: Curve[] = [
    { dots: runs(1), colour: '--chart-axis', width: 1 },
    { dots: runs(0, LEAST_BAR * (window.toMs - window.fromMs)), colour: '--series-1', width: 7 },
  ];
  return {
    note: 'a bar while open',
    least: 0.5 - Math.max(textRows / 2, lanes.length),
    most: 0.5,
    ticks: new Map(lanes.map(([name], lane) => [0 - lane, name])),
    lanes: true,
    curves,
    readingsAt: ({ lineClosed }) => {
      const notClosed = all.filter((line) => lineClosed[line] !== 1);
      const listed = notClosed.slice(0, MOST_READINGS);
      const unlisted = notClosed.length - listed.length;
      return [
        ...listed.map((line): Reading => ({ name: lines[line].id, text: lineClosed[line] === 0 ? 'Open' : 'Unknown' })),
        ...(unlisted > 0 ? [{ name: `${unlisted} more`, text: 'Not closed' }] : []),
        { name: counted(all.length - notClosed.length, 'line'), text: 'Closed' },
      ];
    },
  };
}

/** Open if any is, and otherwise unknown if any is. */
function jointStatus({ lineClosed }: TrendSample, lines: readonly number[]): number | null {
  if (lines.every((line) => lineClosed[line] === 1)) return 1;
  return lines.some((line) => lineClosed[line] === 0) ? 0 : null;
}

/** The stretches with one status. A status holds until the next one that is read, but not into a gap. */
function runsOf(
  samples: readonly TrendSample[],
  statuses: ReturnType<Status>[],
  status: number,
  height: number,
): Dot[][] {
  const runs: Dot[][] = [];
  let run: Dot[] | undefined;
  for (const [index, sample] of samples.entries()) {
    const here = statuses[index];
    const dot: Dot = [sample.elapsedMs, height];
    if (run && here !== null) run[1] = dot;
    if (here !== status) run = undefined;
    else if (!run) runs.push((run = [dot, dot]));
  }
  return runs;
}
