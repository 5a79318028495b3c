import { heldNetworkAt } from '../../ac/dc-layer.ts';
import { lineLimitsMw } from '../../elements/line.ts';
import { setPointsThrough } from '../../flow/set-points.ts';
import type { OperatingPoint } from '../../grid/operating-point.ts';
import { topologyOf } from '../../grid/topology.ts';
import { dcGridViolations } from '../../limits.ts';
import { heldAt, type Network, networkOf } from '../../network/network.ts';
import type { DcGridState } from '../../network/point.ts';
import type { Deadline } from '../../numerics/deadline.ts';
import type { Redispatch } from '../dispatch.ts';
import type { Problem } from '../problem.ts';
import type { Checked } from '../recover.ts';
import { Band, type CornerFlow } from './band.ts';
import { worstCorners } from './corners.ts';

/** A dispatch that droop power flow has confirmed over a share of the load band. */
export interface Held {
  point: Checked;
  share: number;
  /** The tightened limits under which it was found, and its bound under those on its own topology. */
  limits: Problem;
  boundMw: number;
}

const MOST_ROUNDS = 8;
/** The first rounds take each swing afresh. Later ones only ever tighten, so that they cannot go in circles. */
const FRESH_ROUNDS = 3;
/** Room for the swings to change with the dispatch. It doubles each round. */
const PAD = { voltagePu: 5e-6, flowShare: 1e-4 };
/** The widest band is found to one of this many parts of the whole. */
export const STEPS = 64;

/** The dispatch that holds the widest band on the topology of `start`. Bands below `leastShare` are not looked for. */
export function holdWidest(
  problem: Problem,
  start: Held,
  redispatch: Redispatch,
  deadline: Deadline,
  leastShare = 0,
): Held {
  // Widths are counted in steps. They go down in growing strides, since most of the band usually holds, then bisect.
  let [widest, tooWide] = [start, STEPS + 1];
  for (let width = STEPS; width > widest.share * STEPS && !deadline.hasPassed;) {
    const held = hold(problem, widest, width / STEPS, redispatch, deadline);
    if (held) widest = held;
    else tooWide = width;
    const middle = Math.floor((widest.share * STEPS + tooWide) / 2);
    width = Math.max(tooWide - Math.max(STEPS - tooWide, 2), middle, leastShare * STEPS);
    if (width >= tooWide) break;
  }
  return widest;
}

/** Tightens each limit by its swing at the worst corner and solves again, until the power flow confirms the result. Later rounds seldom loosen, so it gives up once it is past `cutoffMw`. */
export function hold(
  problem: Problem,
  start: Omit<Held, 'share'>,
  share: number,
  redispatch: Redispatch,
  deadline: Deadline,
  { cutoffMw = Infinity, mostRounds = MOST_ROUNDS } = {},
): Held | undefined {
  const closed = topologyOf(start.point);
  let { point, limits, boundMw } = start;
  for (let round = 0; !deadline.hasPassed; round++) {
    const corners = cornersAround(problem, point, share, deadline);
    if (!corners) break;
    if (keepLimits(problem, corners)) return { point, share, limits, boundMw };
    if (round === mostRounds) break;
    limits = tightened(round < FRESH_ROUNDS ? problem : limits, point, corners, round);
    const answer = redispatch(heldAt(limits, closed), deadline);
    if (!answer.point || answer.boundMw > cutoffMw) break;
    [point, boundMw] = [answer.point, answer.boundMw];
  }
  return undefined;
}

export function keepLimits({ grid }: Network, corners: readonly DcGridState[]): boolean {
  return corners.every((corner) => dcGridViolations(grid, corner, 'short-term').length === 0);
}

/** The worst corners of a share of the band, with set-points held through `point` and on its topology. */
export function cornersAround(
  network: Network,
  point: OperatingPoint,
  share: number,
  deadline: Deadline,
): CornerFlow[] | undefined {
  const held = heldNetworkAt(network, point, 'short-term');
  const band = new Band(held, setPointsThrough(held.grid, point), share);
  return worstCorners(band, deadline);
}

/** `limits`, narrowed wherever the swing from `point` to one of its `corners` needs more room than they leave. */
export function tightened(limits: Problem, point: OperatingPoint, corners: readonly DcGridState[], round = 0): Problem {
  const { grid, baseMw } = limits;
  const swing = (valueOf: (state: DcGridState) => number): number =>
    corners.reduce((most, corner) => Math.max(most, valueOf(corner) - valueOf(point)), 0);
  const limitsMw = corners.map(({ buses }) => lineLimitsMw(grid, buses, 'short-term'));
  const padPu = PAD.voltagePu * 2 ** round;
  const brief = limits.returns && networkOf(grid, 'short-term', baseMw).returns;
  const returns = limits.returns &&
    brief && {
      ...limits.returns,
      neutrals: limits.returns.neutrals.map((neutral, at) => {
        const swingPu = swing(({ neutrals = [] }) => Math.abs(neutrals[at].vPu));
        return { ...neutral, vMax: Math.min(neutral.vMax, brief.neutrals[at].vMax - swingPu - padPu) };
      }),
      conductors: limits.returns.conductors.map((conductor, at) => {
        const swingKa = swing(({ returns: carried = [] }) => Math.abs(carried[at].ka));
        const iMax = brief.conductors[at].iMax * (1 - PAD.flowShare * 2 ** round) - swingKa / conductor.baseKa;
        return { ...conductor, iMax: Math.min(conductor.iMax, iMax) };
      }),
    };
  return {
    ...limits,
    returns,
    nodes: limits.nodes.map((bus, index) => ({
      ...bus,
      vMin: Math.max(bus.vMin, grid.buses[index].vMinPu + swing(({ buses }) => -buses[index].vPu) + padPu),
      vMax: Math.min(bus.vMax, grid.buses[index].vMaxPu - swing(({ buses }) => buses[index].vPu) - padPu),
    })),
    branches: limits.branches.map((line, index) => {
      const limitMw = Math.min(...limitsMw.map((ofCorner) => ofCorner[index])) * (1 - PAD.flowShare * 2 ** round);
      return {
        ...line,
        forward: Math.min(line.forward, (limitMw - swing(({ lines }) => lines[index].fromMw)) / baseMw),
        backward: Math.min(line.backward, (limitMw - swing(({ lines }) => lines[index].toMw)) / baseMw),
      };
    }),
  };
}
