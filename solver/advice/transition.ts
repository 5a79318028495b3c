import { droopFlow } from '../flow/droop-flow.ts';
import type { Flow } from '../flow/result.ts';
import { setPointsThrough } from '../flow/set-points.ts';
import type { GridCase } from '../grid/case.ts';
import type { OperatingPoint, SetPoint, Violation } from '../grid/operating-point.ts';
import { indexById, withOperations } from '../grid/topology.ts';
import { describeViolation, flowViolations, worsened } from '../limits.ts';
import { valueAt } from '../numerics/affine.ts';
import { Program } from '../numerics/conic/program.ts';
import { solveConic } from '../numerics/conic/solve-conic.ts';
import type { Deadline } from '../numerics/deadline.ts';
import { type Breaker, overDuty } from './breaker.ts';
import { addDroopLink, type DroopLink, nextStop, type Stop } from './droop-link.ts';
import { unsuppliedBusIds } from './supply.ts';
import { addHeadroom, addInertia } from './transition-program.ts';
import { addSide } from './transition-side.ts';

/** The set-points under which one breaker moves, with the state on either side of it. */
export interface Transition {
  setPoints: SetPoint[];
  before: Flow;
  after: Flow;
  /** Why it is not safe, if it is not. */
  flaw?: string;
}

/** The state from which a sequence starts. The limits that it breaks may stay broken, but get no worse. */
export interface Start {
  present: OperatingPoint;
  tolerated: readonly Violation[];
}

const MOST_ROUNDS = 12;
/** A round that moves the cost by less than this share changes nothing that an operator could see. */
const SETTLED_SHARE = 1e-3;
/** Of a limit: the losses alone move a flow by this much when the voltage level changes. */
export const DRIFT_SHARE = 0.001;

/**
 * The safest set-points for one operation, by successive linear programs over both topologies at once. The programs
 * only suggest: the droop power flow judges each suggestion. The result has a `flaw` if none was safe.
 */
export function findTransition(grid: GridCase, breaker: Breaker, start: Start, deadline: Deadline): Transition {
  const grids = [grid, withOperations(grid, [breaker.operation])];
  const judge = (setPoints: SetPoint[]): Transition => {
    const [before, after] = grids.map((each) => droopFlow(each, setPoints));
    const inGrid = flawOf(grids[0], before, start) ?? flawOf(grids[1], after, start);
    const flaw = [overDuty(grid, breaker, before), inGrid].filter(Boolean).join('; ');
    return { setPoints, before, after, ...(flaw && { flaw }) };
  };

  let best = judge(setPointsThrough(grid, start.present));
  let guess = firstGuess(grids, best);
  let [cost, settledRounds] = [Infinity, 0];
  for (let round = 0; round < MOST_ROUNDS && settledRounds < 2 && !deadline.hasPassed; round++) {
    const next = improve(grids, breaker, start, guess, deadline);
    if (!next) break;
    const transition = judge(next.setPoints);
    if (best.flaw || !transition.flaw) best = transition;
    settledRounds = Math.abs(next.cost - cost) <= SETTLED_SHARE * next.cost ? settledRounds + 1 : 0;
    [guess, cost] = [next, next.cost];
  }
  return best;
}

/** Why a state may not be passed through, if it may not. */
export function flawOf(grid: GridCase, flow: Flow, { present, tolerated }: Start): string | undefined {
  const lost = flow.buses.filter(({ vPu }, bus) => vPu === 0 && present.buses[bus].vPu > 0);
  if (lost.length > 0) return `${lost[0].id}${lost.length > 1 ? ' and other buses' : ''} would lose supply`;
  const excess = ({ value, limit }: Violation): number => Math.abs(value - limit) / (Math.abs(limit) || 1);
  const broken = worsened(tolerated, flowViolations(grid, flow, 'short-term'), DRIFT_SHARE);
  return broken.length > 0 ? describeViolation(broken.sort((a, b) => excess(b) - excess(a))[0]) : undefined;
}

/** Where the next program is linearised. */
interface Guess {
  voltagesPu: number[][];
  stops: Stop[];
}

function firstGuess(grids: GridCase[], { setPoints, before, after }: Transition): Guess {
  const voltagesPu = [before, after].map(({ buses }, side) => {
    const dead = unsuppliedBusIds(grids[side]);
    return buses.map(({ id, vPu }) => (dead.has(id) ? 0 : vPu || 1));
  });
  const busIndex = indexById(grids[0].buses);
  const stops = grids[0].converters.map(({ bus }, index): Stop => {
    const { vPu } = after.buses[busIndex(bus)];
    const set = setPoints[index];
    const abovePu = vPu - set.vPu + (set.droopPu * (after.converters[index].pDcMw - set.pDcMw)) / grids[0].baseMva;
    if (vPu === 0 || set.control === 'off' || Math.abs(abovePu) < 1e-9) return undefined;
    return { side: 1, at: abovePu > 0 ? 'low' : 'high' };
  });
  return { voltagesPu, stops };
}

function improve(
  grids: GridCase[],
  breaker: Breaker,
  { present, tolerated }: Start,
  guess: Guess,
  deadline: Deadline,
): (Guess & { setPoints: SetPoint[]; cost: number }) | undefined {
  const [grid] = grids;
  const program = new Program();
  const sides = grids.map((each, side) => addSide(program, each, guess.voltagesPu[side]));
  const links = grid.converters.map(({ droopPu }, index): DroopLink | undefined => {
    const [before, after] = sides.map(({ regulators }) => regulators[index]);
    return before && after && { regulators: [before, after], droopPu };
  });
  links.forEach((link, index) => link && addDroopLink(program, link, guess.stops[index]));
  addHeadroom(program, grid, sides, breaker, tolerated);
  addInertia(program, grid, sides[0], present);

  const { x, bound } = solveConic(program, deadline);
  if (!x) return undefined;
  const voltagesPu = sides.map(({ w }) => w.map((each) => (each ? Math.sqrt(valueAt(x, each)) : 0)));
  const [atBefore, atAfter] = sides.map(({ regulators }, side) =>
    setPointsThrough(grid, {
      buses: voltagesPu[side].map((vPu) => ({ vPu })),
      converters: regulators.map((regulator, index) => ({
        pDcMw: regulator ? x[regulator.p.index] * grid.baseMva : present.converters[index].pDcMw,
      })),
    }),
  );
  return {
    voltagesPu,
    stops: links.map((link, index) => link && nextStop(link, guess.stops[index], x)),
    // The droop line runs through the side on which the converter is alive and no limit stops it.
    setPoints: atBefore.map((setPoint, index) =>
      setPoint.control === 'off' || guess.stops[index]?.side === 0 ? atAfter[index] : setPoint,
    ),
    cost: bound,
  };
}
