import { setPointsThrough } from '../../analysis/power-flow/set-points.ts';
import type { OperatingPoint } from '../../case/operating-point.ts';
import { topologyOf } from '../../case/topology.ts';
import { heldNetworkAt } from '../../model/dc-layer.ts';
import { gaugesOf } from '../../model/gauges.ts';
import { heldAt, type Network } from '../../model/network.ts';
import { Deadline } from '../../numerics/deadline.ts';
import type { Answer, Redispatch } from '../dispatch/dispatch.ts';
import type { Checked, Problem } from '../dispatch/problem.ts';
import { Band } from './band.ts';
import { settleWorstCorners } from './corners.ts';

/** A dispatch that droop power flow has confirmed over a share of the load band. */
export interface Held {
  point: Checked;
  share: number;
  /** The tightened limits under which it was found, and its bound under those on its own topology. */
  limits: Problem;
  boundMw: number;
  /** The band that confirmed a dispatch, which may since have been replaced. */
  confirmed?: { point: Checked; band: Band };
}

export type Unconfirmed = Omit<Held, 'share'>;

/** The band that confirmed this very dispatch, if it is at hand. */
export function confirmingBand({ point, confirmed }: Held): Band | undefined {
  return confirmed?.point === point ? confirmed.band : undefined;
}

const MOST_ROUNDS = 8;
/** The first rounds take each swing afresh. Later ones only ever tighten, so that they cannot go in circles. */
const FRESH_ROUNDS = 3;
/** Room for the swings to change with the dispatch. It doubles each round. */
const PAD = { voltagePu: 5e-6, flowShare: 1e-4 };

/**
 * Tightens each limit by its swing at the worst corner and solves again, until the power flow confirms the result. Later
 * rounds seldom loosen, so it gives up once it is past `cutoffMw`. Each round's dispatch is added to `tried`.
 */
export function hold(
  problem: Problem,
  start: Unconfirmed,
  share: number,
  redispatch: Redispatch,
  deadline: Deadline,
  { cutoffMw = Infinity, mostRounds = MOST_ROUNDS, tried = [] as Unconfirmed[] } = {},
): Held | undefined {
  const closed = topologyOf(start.point);
  let { point, limits, boundMw } = start;
  for (let round = 0; !deadline.hasPassed; round++) {
    const band = bandAround(problem, point, share, deadline);
    if (!band) break;
    if (!band.envelope.isBroken) return { point, share, limits, boundMw, confirmed: { point, band } };
    if (round === mostRounds) break;
    limits = tightened(round < FRESH_ROUNDS ? problem : limits, point, band, round);
    const answer = redispatch(heldAt(limits, closed), deadline);
    if (!answer.point || answer.boundMw > cutoffMw) break;
    [point, boundMw] = [answer.point, answer.boundMw];
    tried.push({ point, limits, boundMw });
  }
  return undefined;
}

/** The same from the best dispatch of a topology under `limits`. */
export function holdUnder(
  problem: Problem,
  limits: Problem,
  closed: readonly boolean[],
  share: number,
  redispatch: Redispatch,
  deadline: Deadline,
  cutoffMw = Infinity,
): Held | undefined {
  const { point, boundMw } = redispatch(heldAt(limits, closed), deadline);
  return point && boundMw < cutoffMw
    ? hold(problem, { point, limits, boundMw }, share, redispatch, deadline, { cutoffMw })
    : undefined;
}

/** For a search under `limits`: what becomes of a dispatch once it has to hold the share. */
export function confirmation(
  problem: Problem,
  { share, limits }: Pick<Held, 'share' | 'limits'>,
  redispatch: Redispatch,
  deadline: Deadline,
): (point: Checked, cutoffMw: number) => Checked | undefined {
  return (point, cutoffMw) =>
    hold(problem, { point, limits, boundMw: 0 }, share, redispatch, deadline, { cutoffMw })?.point;
}

/** A share of the band with its worst corners settled, with set-points held through `point` and on its topology. */
export function bandAround(
  network: Network,
  point: OperatingPoint,
  share: number,
  deadline: Deadline,
): Band | undefined {
  const held = heldNetworkAt(network, point, 'short-term');
  const band = new Band(held, setPointsThrough(held.grid, point), share);
  return settleWorstCorners(band, deadline) ? band : undefined;
}

/** `limits`, narrowed wherever the swing from `point` to a corner of its band needs more room than they leave. */
export function tightened(limits: Problem, point: OperatingPoint, { network, envelope }: Band, round = 0): Problem {
  const v = point.buses.map(({ vPu }) => vPu);
  network.returns?.neutrals.forEach(({ node }, at) => (v[node] = point.neutrals?.[at].vPu ?? 0));
  const { values, firstOfBranches, firstOfNeutrals, firstOfConductors } = gaugesOf(network, v);
  const swing = (gauge: number): number => Math.max(envelope.most[gauge] - values[gauge] || 0, 0);
  const voltageRoom = (gauge: number): number => envelope.leastLimit[gauge] - swing(gauge) - PAD.voltagePu * 2 ** round;
  const flowShare = 1 - PAD.flowShare * 2 ** round;
  const flowRoom = (gauge: number): number => envelope.leastLimit[gauge] * flowShare - swing(gauge);
  const { nodes, branches, returns } = limits;
  return {
    ...limits,
    nodes: nodes.map((node, at) => ({
      ...node,
      vMin: Math.max(node.vMin, -voltageRoom(2 * at + 1)),
      vMax: Math.min(node.vMax, voltageRoom(2 * at)),
    })),
    branches: branches.map((branch, at) => ({
      ...branch,
      forward: Math.min(branch.forward, flowRoom(firstOfBranches + 2 * at)),
      backward: Math.min(branch.backward, flowRoom(firstOfBranches + 2 * at + 1)),
    })),
    returns: returns && {
      ...returns,
      neutrals: returns.neutrals.map((neutral, at) => ({
        ...neutral,
        vMax: Math.min(neutral.vMax, voltageRoom(firstOfNeutrals + at)),
      })),
      conductors: returns.conductors.map((conductor, at) => ({
        ...conductor,
        iMax: Math.min(conductor.iMax, flowRoom(firstOfConductors + at)),
      })),
    },
  };
}

/** `boundMw` refers to the problem with no margin, and `isOptimal` to the tightened limits. */
export interface VerifiedAnswer extends Answer {
  heldBand?: number;
  isOptimal: boolean;
}
