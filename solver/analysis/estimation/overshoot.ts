import type { EstimatedPlant } from '../../case/forms.ts';
import type { SetPoint } from '../../case/operating-point.ts';
import { carriedMw, lineLimitsMw } from '../../model/elements/line.ts';
import { droopFlow } from '../power-flow/droop-flow.ts';
import { interceptPu } from './sensor-offsets.ts';

/** The shares of a move that are tried. The last is taken even if it overshoots, so that the move ends. */
const SHARES = [1, 1 / 2, 1 / 4];
/** How far the slowest converter has come. The fastest has half its time constant, and so has the square left. */
const PROGRESSES = [0.2, 0.4, 0.6, 0.8];
/** Each converter's effect is taken from this share of its move, which leaves the others within their ranges. */
const TRIAL_SHARE = 0.05;
/** Droop lines that move less than this cannot overshoot by anything that matters. */
const NOTABLE_MOVE_PU = 0.001;
/** Of a short-term limit, what is kept free for the estimate's error. */
const RESERVE_SHARE = 0.02;

/**
 * The share of the way between two sets of set-points that may be gone in one step. Converters that follow at different
 * speeds pull against each other on the way, and can load a line more than either end does.
 */
export function shareWithoutOvershoot(
  grid: EstimatedPlant,
  from: readonly SetPoint[],
  target: readonly SetPoint[],
): number {
  const movesPu = target.map((goal, index) =>
    goal.control === 'droop' && from[index].control === 'droop'
      ? interceptPu(goal, grid.baseMva) - interceptPu(from[index], grid.baseMva)
      : 0,
  );
  if (movesPu.every((movePu) => Math.abs(movePu) < NOTABLE_MOVE_PU)) return 1;
  const [start, end] = [droopFlow(grid, from), droopFlow(grid, target)];
  const effectsMw = movesPu.flatMap((movePu, index) => {
    if (movePu === 0) return [];
    const { lines } = droopFlow(
      grid,
      from.with(index, { ...from[index], vPu: from[index].vPu + TRIAL_SHARE * movePu }),
    );
    return [lines.map(({ fromMw }, line) => (fromMw - start.lines[line].fromMw) / TRIAL_SHARE)];
  });
  const limitsMw = lineLimitsMw(grid, start.buses, 'short-term');

  const keepsLimits = (share: number): boolean =>
    limitsMw.every((limitMw, line) => {
      const [startMw, endMw] = [start.lines[line].fromMw, end.lines[line].fromMw];
      const pullMw = effectsMw.reduce((sum, effect) => sum + Math.abs(effect[line]), 0);
      const allowedMw = Math.max(
        (1 - RESERVE_SHARE) * limitMw,
        carriedMw(start.lines[line]),
        carriedMw(end.lines[line]),
      );
      return PROGRESSES.every((slowest) => {
        const lead = (slowest * (1 - slowest)) / 2;
        return Math.abs(startMw + share * (slowest + lead) * (endMw - startMw)) + share * lead * pullMw <= allowedMw;
      });
    });
  return SHARES.find(keepsLimits) ?? SHARES[SHARES.length - 1];
}
