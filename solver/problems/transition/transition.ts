import { droopFlow, solveFlow } from '../../analysis/power-flow/droop-flow.ts';
import type { Flow } from '../../analysis/power-flow/result.ts';
import { setPointsThrough } from '../../analysis/power-flow/set-points.ts';
import { unsuppliedBusIds } from '../../analysis/power-flow/supply.ts';
import type { DcLayer } from '../../case/forms.ts';
import type { OperatingPoint, SetPoint, Violation } from '../../case/operating-point.ts';
import { withOperations } from '../../case/topology.ts';
import { networkOf } from '../../model/compile.ts';
import { droopPieces } from '../../model/elements/droop.ts';
import { canRegulate, rangeOf, voltageCapPu } from '../../model/elements/station.ts';
import { type Estimate, estimateOf } from '../../model/equations/estimate.ts';
import { voltageOf } from '../../model/equations/returns.ts';
import { describeViolation, flowViolations, worsened, worstFirst } from '../../model/limits.ts';
import type { Network } from '../../model/network.ts';
import { minus, sum, valueAt } from '../../numerics/affine.ts';
import type { Deadline } from '../../numerics/deadline.ts';
import { solveNonlinear } from '../../numerics/nonlinear/interior-point.ts';
import { NonlinearProgram } from '../../numerics/nonlinear/program.ts';
import { addHeldState, type HeldSetPoint, type HeldState, type Regime, regimesOf } from '../dispatch/held-state.ts';
import { type Breaker, overDuty } from './breaker.ts';
import { addHeadroom, addRedispatchPenalty } from './transition-program.ts';
import { TRANSITION_TUNING as TUNING } from './tuning.ts';

/** The set-points under which one breaker moves, with the state on either side of it. */
type Transition = { setPoints: SetPoint[]; before: Flow; after: Flow } & (
  { status: 'safe' } | { status: 'blocked'; blockingReason: string }
);

/** The state from which a sequence starts. Its violations may remain, but may not grow. */
export interface InitialState {
  present: OperatingPoint;
  tolerated: readonly Violation[];
}

/**
 * The safest set-points for one operation, from both topologies at once. Each round solves one program with
 * fixed droop regimes, and the droop power flow verifies its solution.
 */
export function findTransition(grid: DcLayer, breaker: Breaker, start: InitialState, deadline: Deadline): Transition {
  const grids = [grid, withOperations(grid, [breaker.operation])];
  const verify = (setPoints: SetPoint[]): Transition => {
    const [before, after] = grids.map((each) => droopFlow(each, setPoints));
    const inGrid = blockingReasonOf(grids[0], before, start) ?? blockingReasonOf(grids[1], after, start);
    const blockingReason = [overDuty(grid, breaker, before), inGrid].filter(Boolean).join('; ');
    const states = { setPoints, before, after };
    return blockingReason ? { status: 'blocked', blockingReason, ...states } : { status: 'safe', ...states };
  };

  let best = verify(setPointsThrough(grid, start.present));
  const networks = grids.map((each) => networkOf(each, 'short-term'));
  let guess = firstGuess(networks, best);
  for (let round = 0, cost = Infinity; round < TUNING.mostRounds && !deadline.hasPassed; round++) {
    const next = solveInRegimes(networks, breaker, start, guess, deadline);
    if (!next) break;
    const transition = verify(next.setPoints);
    if (best.status === 'blocked' || transition.status === 'safe') best = transition;
    if (!next.hasChangedRegime || cost - next.cost <= TUNING.convergedShare * next.cost) break;
    [guess, cost] = [next, next.cost];
  }
  return best;
}

/** Why a state may not be passed through, if it may not. */
export function blockingReasonOf(grid: DcLayer, flow: Flow, { present, tolerated }: InitialState): string | undefined {
  const lost = flow.buses.filter(({ vPu }, bus) => vPu === 0 && present.buses[bus].vPu > 0);
  if (lost.length > 0) return `${lost[0].id}${lost.length > 1 ? ' and other buses' : ''} would lose supply`;
  const violations = worsened(tolerated, flowViolations(grid, flow, 'short-term'), TUNING.driftShare);
  return violations.length > 0 ? describeViolation(worstFirst(violations)[0]) : undefined;
}

/**
 * A converter keeps one set-point across an operation. That lies on the side where it is energised and does not saturate, which
 * is `anchor`: 0 before, 1 after. On the other side it may be in any regime.
 */
interface Placement {
  anchor: number;
  other: Regime;
}

/** Where the next program starts, and by converter its placement. */
interface Guess {
  sides: Estimate[];
  placements: Map<number, Placement>;
}

function centredRegime({ grid }: Network, converter: number): Regime {
  return { state: 'free', piece: droopPieces(grid.converters[converter]).length >> 1 };
}

function firstGuess(networks: Network[], { setPoints, before, after }: Transition): Guess {
  const sides = [before, after].map((flow, side): Estimate => {
    const dead = unsuppliedBusIds(networks[side].grid);
    const { pDc } = estimateOf(networks[side], flow);
    return { v: flow.buses.map(({ id, vPu }) => (dead.has(id) ? 0 : vPu || 1)), pDc };
  });
  const regimes = regimesOf(solveFlow(networks[1], setPoints));
  const placements = networks[0].stations.filter(canRegulate).map((station): [number, Placement] => {
    const anchor = sides[0].v[station.node] > 0 ? 0 : 1;
    return [station.index, { anchor, other: regimes.get(station.index) ?? centredRegime(networks[0], station.index) }];
  });
  return { sides, placements: new Map(placements) };
}

function solveInRegimes(
  networks: Network[],
  breaker: Breaker,
  { present, tolerated }: InitialState,
  guess: Guess,
  deadline: Deadline,
): (Guess & { setPoints: SetPoint[]; cost: number; hasChangedRegime: boolean }) | undefined {
  const [network] = networks;
  const { grid, baseMw, stations } = network;
  const program = new NonlinearProgram();
  const held = new Map(
    stations.map((station, at): [number, HeldSetPoint] => {
      const near = guess.sides[guess.placements.get(station.index)?.anchor ?? 0];
      const v = near.v[station.node] || 1;
      if (!canRegulate(station)) {
        const { low } = rangeOf(station, baseMw, voltageCapPu(station.converter, v));
        return [station.index, { station, v: sum(v), pDc: sum(low.pDc) }];
      }
      const [vSet, pSet] = [v, near.pDc[at]].map((value) => program.variable(-Infinity, Infinity, value));
      return [station.index, { station, v: vSet, pDc: pSet }];
    }),
  );
  const sides = networks.map((each, side) => {
    const regimes = new Map<number, Regime>();
    for (const [index, { anchor, other }] of guess.placements)
      regimes.set(index, anchor === side ? centredRegime(network, index) : other);
    return addHeldState(program, each, guess.sides[side], held, regimes);
  });
  for (const [index, { anchor }] of guess.placements) {
    const { station, v, pDc } = held.get(index) as HeldSetPoint;
    const vThere = sides[anchor].v[station.node] && voltageOf(station, sides[anchor].v);
    const pThere = sides[anchor].powers.get(index);
    // On a droop line the power fixes the voltage. In a dead band it does not, so the voltage is set.
    if (grid.converters[index].deadBandPu) program.equal([minus(v, vThere ?? 1)]);
    else program.equal([minus(pDc, pThere ?? 0)]);
  }
  addHeadroom(program, network, sides, breaker, tolerated);
  addRedispatchPenalty(program, network, sides[0], estimateOf(network, present));

  const { solution } = solveNonlinear(program, { ...TUNING.solver, deadline });
  if (!solution) return undefined;
  const { x, cost } = solution;
  const estimates = sides.map(({ v, powers }): Estimate => ({
    v: v.map((voltage) => (voltage ? x[voltage.index] : 0)),
    pDc: stations.map(({ index }) => valueAt(x, powers.get(index) ?? sum(0))),
  }));
  const [atBefore, atAfter] = estimates.map(({ v, pDc }) => {
    const converters = present.converters.map(({ pDcMw }) => ({ pDcMw }));
    stations.forEach(({ index }, at) => guess.placements.has(index) && (converters[index].pDcMw = pDc[at] * baseMw));
    return setPointsThrough(grid, { buses: v.map((vPu) => ({ vPu })), converters });
  });
  const placements = placementsBeyond(guess.placements, sides, x);
  return {
    sides: estimates,
    placements,
    hasChangedRegime: [...placements].some(([index, placement]) => placement !== guess.placements.get(index)),
    setPoints: atBefore.map((setPoint, index) =>
      setPoint.control === 'off' || guess.placements.get(index)?.anchor === 1 ? atAfter[index] : setPoint,
    ),
    cost,
  };
}

/** Where a solution has reached the border of a regime, the regime beyond. It contains that solution too. */
function placementsBeyond(
  placements: Guess['placements'],
  sides: readonly HeldState[],
  x: Float64Array,
): Guess['placements'] {
  const reached = sides.map(({ borders }) => borders.filter(({ room }) => valueAt(x, room) < TUNING.borderPu));
  return new Map(
    [...placements].map(([index, placement]): [number, Placement] => {
      const { anchor, other } = placement;
      const [onAnchor, onOther] = [anchor, 1 - anchor].map((side) =>
        reached[side].find(({ converter }) => converter === index),
      );
      if (onOther) return [index, { anchor, other: onOther.beyond }];
      const canSwap =
        onAnchor &&
        other.state === 'free' &&
        other.piece === onAnchor.beyond.piece &&
        sides[1 - anchor].powers.has(index);
      return [index, canSwap ? { anchor: 1 - anchor, other: onAnchor.beyond } : placement];
    }),
  );
}
