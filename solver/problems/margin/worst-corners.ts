import { constraintsAt, firstConstraintOf, powerInto } from '../../model/constraints.ts';
import type { Deadline } from '../../numerics/deadline.ts';
import type { CornerFlow, DisturbanceSet } from './disturbance-set.ts';
import { type Linearisation, type Linearise, lineariserOf } from './sensitivities.ts';
import { MARGIN_TUNING } from './tuning.ts';

const TUNING = MARGIN_TUNING.corners;

/**
 * Solves the power flow at the corners that are worst for some limit, which adds them to the envelope. False if the grid
 * has no steady state at one of them, or time runs out.
 */
export function solveWorstCorners(set: DisturbanceSet, deadline: Deadline, { screened = false } = {}): boolean {
  const { network, centre } = set;
  const count = set.nodes.length;
  if (count <= TUNING.enumerated[screened ? 'screened' : 'intact']) {
    for (let bits = 0; bits < 2 ** count; bits++) set.flowAt(set.nodes.map((_, node) => ((bits >> node) & 1 ? 1 : -1)));
    return !set.hasCollapsed;
  }
  // More load lowers every voltage, so two corners bound them all. They also show which stations saturate.
  const starts = [centre, ...[1, -1].map((sign) => set.flowAt(set.nodes.map(() => sign)))];
  // A return carries most where one pole is heavy and the other light.
  const polarity = network.returns?.polarity;
  if (polarity) for (const sign of [1, -1]) set.flowAt(set.nodes.map(({ node }) => sign * polarity[node]));

  const linearise = lineariserOf(set);
  const linearisations = starts.map(linearise);
  const swings = linearisations.map((each) => each.swings(deadline)).filter((each) => each !== undefined);
  if (swings.length < starts.length) return false;
  const constraints = constraintsAt(network, centre.v);
  const { values, limits } = constraints;
  const firstOfLines = firstConstraintOf(constraints, 'line-flow');
  const ascents: Ascent[] = [];
  for (let line = 0; line < network.branches.length && !set.hasCollapsed; line++) {
    const swing = Math.max(swings[0][line], swings[1][line], swings[2][line]);
    const constraint = firstOfLines + 2 * line;
    for (const direction of [1, -1]) {
      if (
        !network.branches[line].closed ||
        direction * values[constraint] + TUNING.screeningFactor * swing < limits[constraint]
      )
        continue;
      if (deadline.hasPassed) return false;
      ascents.push(ascendFrom({ set, linearise, line, direction }, limits[constraint], linearisations));
    }
  }
  // A clear violation forces a new dispatch, so refining the swings of this one is of no use.
  const { least, most } = TUNING.nearLimit;
  if (ascents.some(({ share }) => share > most) && set.envelope.isViolated) return !set.hasCollapsed;
  for (const each of ascents) {
    if (deadline.hasPassed) return false;
    if (each.share >= least && each.share <= most) flipAmbiguous(each);
  }
  return !set.hasCollapsed;
}

/** A line's flow in one direction, in which it could reach its limit. */
interface Target {
  set: DisturbanceSet;
  linearise: Linearise;
  line: number;
  direction: number;
}

/** The worst corner found, the line's loading there, and the sensitivities at each corner visited. */
interface Ascent extends Target {
  worst: CornerFlow;
  share: number;
  visited: number[][];
}

function flowOf({ set, line, direction }: Target, { v }: CornerFlow): number {
  return direction * powerInto(set.network.branches[line], v);
}

function worseFor(target: Target, one: CornerFlow, other: CornerFlow): CornerFlow {
  return flowOf(target, other) > flowOf(target, one) ? other : one;
}

function ascendFrom(target: Target, limit: number, starts: readonly Linearisation[]): Ascent {
  const factorSets = starts.map((start) => start.factorsOf(target.line));
  const visited = [...factorSets];
  const worst = factorSets
    .flatMap((factors) => ascend(target, factors, visited))
    .reduce((one, other) => worseFor(target, one, other));
  return { ...target, worst, share: flowOf(target, worst) / limit, visited };
}

function flipAmbiguous(ascent: Ascent): void {
  const { set, visited } = ascent;
  let { worst } = ascent;
  for (const node of ambiguousNodes(set, visited))
    worst = worseFor(ascent, worst, set.flowAt(worst.corner.with(node, -worst.corner[node]), worst));
}

/** Follows the sensitivities to a corner, and those at that corner to the next, until they agree. Adds them to `visited`. */
function ascend({ set, linearise, line, direction }: Target, start: number[], visited: number[][]): CornerFlow[] {
  const flows: CornerFlow[] = [];
  for (let factors = start; flows.length < TUNING.ascentSteps; visited.push(factors)) {
    const corner = factors.map((factor) => (direction * factor >= 0 ? 1 : -1));
    const isKnown = set.has(corner);
    const flow = set.flowAt(corner, flows.at(-1));
    if (flows.push(flow) > 1 && isKnown) break;
    factors = linearise(flow).factorsOf(line);
  }
  return flows;
}

/** The loads whose sensitivity changes sign with saturation, and then those with the smallest sensitivity. */
function ambiguousNodes({ nodes }: DisturbanceSet, visited: readonly number[][]): number[] {
  return nodes
    .map(({ amplitude }, node) => {
      let [least, most] = [Infinity, -Infinity];
      for (const factors of visited) {
        least = Math.min(least, factors[node]);
        most = Math.max(most, factors[node]);
      }
      return { node, ambiguity: amplitude * Math.min(most, -least) };
    })
    .sort((one, other) => other.ambiguity - one.ambiguity)
    .slice(0, TUNING.nearLimit.flips)
    .map(({ node }) => node);
}
