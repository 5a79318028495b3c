import { signOf } from '../../case/poles.ts';
import { gaugesOf, powerInto } from '../../model/gauges.ts';
import type { Deadline } from '../../numerics/deadline.ts';
import type { Band, CornerFlow } from './band.ts';
import { type Response, Sensitivities } from './sensitivities.ts';

/** Up to this many fluctuating nodes, every corner is tried. */
const MOST_ENUMERATED = 6;
/** The same where there is a band for every outage. */
const MOST_ENUMERATED_WHEN_SCREENED = 3;
/** A line is looked at if this many times its linear swing would take it past its limit. */
const SCREENING_FACTOR = 1.5;
const MOST_CORNER_STEPS = 4;
/** Between these shares of its limit, a line has its doubtful loads tried the other way, up to so many of them. */
const CLOSE = { least: 0.98, most: 1.01 };
const MOST_DOUBTFUL = 6;

/**
 * Settles the corners of the band that are worst for some limit, which adds them to its envelope. False if the grid has no
 * steady state at one of them, or time runs out.
 */
export function settleWorstCorners(band: Band, deadline: Deadline, { screened = false } = {}): boolean {
  const { network, centre } = band;
  const count = band.nodes.length;
  if (count <= (screened ? MOST_ENUMERATED_WHEN_SCREENED : MOST_ENUMERATED)) {
    for (let bits = 0; bits < 2 ** count; bits++)
      band.flowAt(band.nodes.map((_, node) => ((bits >> node) & 1 ? 1 : -1)));
    return !band.hasCollapsed;
  }
  // More load lowers every voltage, so two corners bound them all. They also show which stations saturate.
  const starts = [centre, ...[1, -1].map((sign) => band.flowAt(band.nodes.map(() => sign)))];
  // A return carries most where one pole is heavy and the other light.
  const poleSigns = band.nodes.map(({ node }) => signOf(network.grid.buses[node].poleOf?.pole ?? 'positive'));
  if (network.returns) for (const sign of [1, -1]) band.flowAt(poleSigns.map((each) => sign * each));

  const sensitivities = new Sensitivities(band);
  const responses = starts.map((start) => sensitivities.at(start));
  const swings = responses.map((response) => response.swings(deadline)).filter((each) => each !== undefined);
  if (swings.length < starts.length) return false;
  const { values, limits, firstOfBranches } = gaugesOf(network, centre.v);
  const climbed: Climbed[] = [];
  for (let line = 0; line < network.branches.length && !band.hasCollapsed; line++) {
    const swing = Math.max(swings[0][line], swings[1][line], swings[2][line]);
    const gauge = firstOfBranches + 2 * line;
    for (const direction of [1, -1]) {
      if (!network.branches[line].closed || direction * values[gauge] + SCREENING_FACTOR * swing < limits[gauge])
        continue;
      if (deadline.hasPassed) return false;
      climbed.push(climbFrom({ band, sensitivities, line, direction }, limits[gauge], responses));
    }
  }
  // Where the band is far from held, the next dispatch will be another, and the last fraction of a swing is of no use.
  if (climbed.some(({ share }) => share > CLOSE.most) && band.envelope.isBroken) return !band.hasCollapsed;
  for (const each of climbed) {
    if (deadline.hasPassed) return false;
    if (each.share >= CLOSE.least && each.share <= CLOSE.most) tryDoubtful(each);
  }
  return !band.hasCollapsed;
}

/** A line's flow in one direction, in which it could reach its limit. */
interface Target {
  band: Band;
  sensitivities: Sensitivities;
  line: number;
  direction: number;
}

/** The worst corner that sensitivities led to, the share of its limit that the line carries there, and the sensitivities met. */
interface Climbed extends Target {
  worst: CornerFlow;
  share: number;
  met: number[][];
}

function flowOf({ band, line, direction }: Target, { v }: CornerFlow): number {
  return direction * powerInto(band.network.branches[line], v);
}

function worseFor(target: Target, one: CornerFlow, other: CornerFlow): CornerFlow {
  return flowOf(target, other) > flowOf(target, one) ? other : one;
}

function climbFrom(target: Target, limit: number, starts: readonly Response[]): Climbed {
  const factorSets = starts.map((start) => start.factorsOf(target.line));
  const met = [...factorSets];
  const worst = factorSets
    .flatMap((factors) => climb(target, factors, met))
    .reduce((one, other) => worseFor(target, one, other));
  return { ...target, worst, share: flowOf(target, worst) / limit, met };
}

function tryDoubtful(climbed: Climbed): void {
  const { band, met } = climbed;
  let { worst } = climbed;
  for (const node of doubtfulNodes(band, met))
    worst = worseFor(climbed, worst, band.flowAt(worst.corner.with(node, -worst.corner[node]), worst));
}

/** Follows the sensitivities to a corner, and those at that corner to the next, until they agree. Adds them to `met`. */
function climb({ band, sensitivities, line, direction }: Target, start: number[], met: number[][]): CornerFlow[] {
  const flows: CornerFlow[] = [];
  for (let factors = start; flows.length < MOST_CORNER_STEPS; met.push(factors)) {
    const corner = factors.map((factor) => (direction * factor >= 0 ? 1 : -1));
    const isKnown = band.has(corner);
    const flow = band.flowAt(corner, flows.at(-1));
    if (flows.push(flow) > 1 && isKnown) break;
    factors = sensitivities.at(flow).factorsOf(line);
  }
  return flows;
}

/** The loads that push a line either way depending on which stations saturate, and then those that hardly push it. */
function doubtfulNodes({ nodes }: Band, met: readonly number[][]): number[] {
  return nodes
    .map(({ reach }, node) => {
      let [least, most] = [Infinity, -Infinity];
      for (const factors of met) {
        least = Math.min(least, factors[node]);
        most = Math.max(most, factors[node]);
      }
      return { node, doubt: reach * Math.min(most, -least) };
    })
    .sort((one, other) => other.doubt - one.doubt)
    .slice(0, MOST_DOUBTFUL)
    .map(({ node }) => node);
}
