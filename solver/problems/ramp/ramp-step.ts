// One step towards a dispatch that is beyond the ramp limits. A point between two feasible states need not be feasible,
// so where linear interpolation is not, the step is the solution of a dispatch problem with the ramp limits as constraints.
import { droopFlow } from '../../analysis/power-flow/droop-flow.ts';
import type { Flow } from '../../analysis/power-flow/result.ts';
import { setPointsThrough } from '../../analysis/power-flow/set-points.ts';
import { acNodesOf, rangeMw } from '../../case/ac-node.ts';
import type { Rating } from '../../case/case.ts';
import type { DcLayer, EstimatedPlant } from '../../case/forms.ts';
import type { OperatingPoint, SetPoint, Violation } from '../../case/operating-point.ts';
import { droopPieces } from '../../model/elements/droop.ts';
import { flowViolations, worsened } from '../../model/limits.ts';
import { Deadline } from '../../numerics/deadline.ts';
import { isRunning, leastLoadingMw, type Ramp, RELAXATION_SHARE, solveRampProgram } from './ramp-program.ts';

/** A change of dispatch, and how much of it one step may make. Lists are by converter. */
export interface Redispatch {
  from: SetPoint[];
  to: SetPoint[];
  /** How far its power and its power set-point may move; ∞ with no ramp limit. */
  rampLimitMw: number[];
  /** Of the whole change, whatever the ramp limits. */
  mostShare: number;
}

const TUNING = {
  /** Losses are not linear, so a power may exceed its ramp limit by this share. */
  rampExcess: 0.01,
  /** A move below this share of the least ramp limit is none. */
  standstill: 0.01,
};

/** `to` itself if the ramp limits allow, or else a linear interpolation if that is safe and no violation is waiting to be cleared. */
export function straightStep(grid: EstimatedPlant, redispatch: Redispatch): SetPoint[] | undefined {
  const { to, rampLimitMw, mostShare } = redispatch;
  if (mostShare === 1 && rampLimitMw.every((mw) => mw === Infinity)) return to;
  const ramp = rampOf(grid, redispatch);
  const { present, goal, share } = ramp;
  if (share === 1) return to;
  if (share === 0) return redispatch.from;
  if (present.converters.some((state, index) => isRunning(state) !== isRunning(goal.converters[index]))) return;
  const toClear = worsened(violationsOf(grid, goal, 'continuous'), violationsOf(grid, present, 'continuous'), 0);
  if (share < mostShare && toClear.length > 0) return;

  const step = interpolated(redispatch, share);
  const flow = droopFlow(grid, step);
  const keepsRamps = movesMw(ramp, flow).every(
    (mw, index) => mw <= (1 + 2 * TUNING.rampExcess) * ramp.rampLimitMw[index],
  );
  return keepsRamps && isSafe(grid, ramp, flow) ? step : undefined;
}

/**
 * The step that clears violations fastest within the ramp limits, and otherwise keeps nearest to the interpolation. A
 * converter that is to block is unloaded first. Blocking or deblocking a load is a step whatever is sent, so only
 * there are the ramp limits soft. Undefined if no safe step is found.
 */
export function constrainedStep(
  grid: EstimatedPlant,
  redispatch: Redispatch,
  { timeLimitS }: { timeLimitS: number },
): SetPoint[] | undefined {
  const deadline = new Deadline(timeLimitS * 1000);
  const ramp = rampOf(grid, redispatch);
  const { present, goal, rampLimitMw } = ramp;
  const standstillMw = TUNING.standstill * Math.min(...rampLimitMw, grid.baseMva);
  const leastMw = leastLoadingMw(grid);
  const leftMw = leastMw.map((mw, index) => {
    const isLeaving = isRunning(present.converters[index]) && !isRunning(goal.converters[index]);
    return isLeaving ? Math.abs(present.converters[index].pDcMw - mw) : 0;
  });

  const attempt = (isUnloading: boolean[], softRamps: boolean): SetPoint[] | undefined => {
    const converters = grid.converters.map((converter, index) => ({
      ...converter,
      inService: isRunning(goal.converters[index]) || isUnloading[index],
    }));
    const point = solveRampProgram({ ...grid, converters }, ramp, softRamps, deadline);
    if (!point) return undefined;
    const step = setPointsFor({ ...grid, converters }, point, redispatch);
    const flow = droopFlow(grid, step);
    const isStalled = isUnloading.includes(true) && movesMw(ramp, flow).every((mw) => mw < standstillMw);
    return !isStalled && isSafe(grid, ramp, flow) ? step : undefined;
  };
  const beyondRamp = leftMw.map((mw, index) => mw > rampLimitMw[index]);
  const loaded = leftMw.map((mw) => mw > standstillMw);
  const none = leftMw.map(() => false);
  const switchesLoad = leastMw.some(
    (mw, index) =>
      Math.abs(mw) > standstillMw && isRunning(present.converters[index]) !== isRunning(goal.converters[index]),
  );
  const isSame = (one: boolean[], other: boolean[]): boolean => one.join() === other.join();
  return (
    attempt(beyondRamp, false) ??
    (isSame(loaded, beyondRamp) ? undefined : attempt(loaded, false)) ??
    attempt(loaded, true) ??
    (isSame(loaded, none) ? undefined : attempt(none, true)) ??
    (switchesLoad ? redispatch.to : undefined)
  );
}

function rampOf(grid: DcLayer, { from, to, rampLimitMw: givenMw, mostShare }: Redispatch): Ramp {
  const [present, goal] = [from, to].map((setPoints) => droopFlow(grid, setPoints));
  // A converter with no range follows its load.
  const rampsMw = acNodesOf(grid).map((node, index) =>
    rangeMw(node) > 0 && [present, goal].some(({ converters }) => isRunning(converters[index]))
      ? givenMw[index]
      : Infinity,
  );
  const waysMw = movesMw({ present }, goal);
  const share = rampsMw.reduce((least, mw, index) => {
    const wayMw = Math.max(Math.abs(to[index].pDcMw - from[index].pDcMw), waysMw[index] / (1 + TUNING.rampExcess));
    return wayMw > 0 ? Math.min(least, mw / wayMw) : least;
  }, mostShare);
  const pacedMw = mostShare < 1 ? mostShare * Math.max(...waysMw) : Infinity;
  return {
    present,
    goal,
    share,
    rampLimitMw: rampsMw.map((mw) => Math.min(mw, pacedMw)),
    isHeld: to.map(({ control }) => control === 'power' || control === 'off'),
    tolerated: [present, goal].flatMap((flow) => violationsOf(grid, flow, 'short-term')),
    accepted: violationsOf(grid, goal, 'continuous'),
  };
}

function movesMw({ present }: Pick<Ramp, 'present'>, { converters }: Flow): number[] {
  return converters.map(({ pDcMw }, index) => Math.abs(pDcMw - present.converters[index].pDcMw));
}

function violationsOf(grid: DcLayer, flow: Flow, rating: Rating): Violation[] {
  return flowViolations(grid, flow, rating).filter(({ quantity }) => quantity !== 'unserved-load');
}

/** No bus is lost, and no short-term limit is violated more than at either end of the ramp. */
function isSafe(grid: DcLayer, { goal, tolerated }: Ramp, flow: Flow): boolean {
  return (
    flow.deadBusIds.every((id) => goal.deadBusIds.includes(id)) &&
    worsened(tolerated, violationsOf(grid, flow, 'short-term'), 2 * RELAXATION_SHARE).length === 0
  );
}

function interpolated({ from, to }: Redispatch, share: number): SetPoint[] {
  return to.map((goal, index) => {
    const between = (name: 'vPu' | 'pDcMw'): number => from[index][name] + share * (goal[name] - from[index][name]);
    if (goal.control === 'off' || from[index].control === 'off') return goal;
    return { ...goal, vPu: between('vPu'), pDcMw: between('pDcMw') };
  });
}

/**
 * The droop lines through a point, with no power set-point beyond its ramp limit. After a trip a set-point can be far from its
 * converter's power, and then the set voltage makes up the rest.
 */
function setPointsFor(grid: DcLayer, point: OperatingPoint, { from, to, rampLimitMw }: Redispatch): SetPoint[] {
  return setPointsThrough(grid, point).map((through, index) => {
    if (through.control !== 'droop') return through;
    const movedMw = through.pDcMw - from[index].pDcMw;
    const beyondMw = movedMw - Math.min(Math.max(movedMw, -rampLimitMw[index]), rampLimitMw[index]);
    if (Math.abs(beyondMw) > ROUNDING_SHARE * grid.baseMva) {
      const vPu = through.vPu - offsetGiving(through, beyondMw / grid.baseMva);
      return { ...through, vPu, pDcMw: through.pDcMw - beyondMw };
    }
    const control = to[index].control === 'droop' ? 'droop' : 'power';
    return { ...through, control, pDcMw: through.pDcMw - beyondMw };
  });
}

/** Of the base power: what the nonlinear solver leaves of a constraint. */
const ROUNDING_SHARE = 1e-7;

/** The voltage, from the set voltage, at which a droop characteristic gives this much more than its set power. */
function offsetGiving(setPoint: SetPoint, power: number): number {
  const sloped = droopPieces(setPoint).filter(({ droop }) => droop < Infinity);
  const offsets = sloped.map(({ v, p, droop }) => v - (power - p) * droop);
  return offsets.find((offset, piece) => offset <= sloped[piece].most) ?? 0;
}
