import { lineLimitsMw } from '../../elements/line.ts';
import { signOf } from '../../grid/poles.ts';
import type { Deadline } from '../../numerics/deadline.ts';
import { Band, type Corner, type CornerFlow, type Factors } from './band.ts';

/** Up to this many fluctuating nodes, every corner is tried. */
const MOST_ENUMERATED = 6;
/** The same where there is a band for every outage. */
const MOST_ENUMERATED_WHEN_SCREENED = 3;
/** A line is looked at if this many times its linear swing would take it past its limit. */
const SCREENING_FACTOR = 1.5;
const MOST_CORNER_STEPS = 4;
/** A line that comes this close to its limit has its doubtful loads tried the other way, up to so many of them. */
const CLOSE_SHARE = 0.98;
const MOST_DOUBTFUL = 6;

/**
 * The droop power flows at the corners of the band that are worst for some limit. Undefined if the grid has no steady
 * state at one of them, or time runs out.
 */
export function worstCorners(band: Band, deadline: Deadline, { screened = false } = {}): CornerFlow[] | undefined {
  const { network, centre: point } = band;
  const count = band.nodes.length;
  if (count <= (screened ? MOST_ENUMERATED_WHEN_SCREENED : MOST_ENUMERATED)) {
    for (let bits = 0; bits < 2 ** count; bits++)
      band.flowAt(band.nodes.map((_, node) => ((bits >> node) & 1 ? 1 : -1)));
  } else {
    // More load lowers every voltage, so two corners bound them all. They also show which stations saturate.
    const starts = [point, ...[1, -1].map((sign) => band.flowAt(band.nodes.map(() => sign)))];
    // A return carries most where one pole is heavy and the other light.
    const poleSigns = band.nodes.map(({ node }) => signOf(network.grid.buses[node].poleOf?.pole ?? 'positive'));
    if (network.returns) for (const sign of [1, -1]) band.flowAt(poleSigns.map((each) => sign * each));
    const factorsAt = starts.map((start) => band.factorsAt(start));
    const limitsMw = lineLimitsMw(network.grid, point.buses, 'short-term');
    for (let line = 0; line < limitsMw.length && !band.hasCollapsed; line++) {
      if (deadline.hasPassed) return undefined;
      if (network.branches[line].closed && limitsMw[line] < Infinity)
        examineLine(band, line, limitsMw[line], factorsAt);
    }
  }
  return band.hasCollapsed ? undefined : [...band.flows.values()];
}

/** Adds a line's worst corners to the band's flows, in each direction in which it could reach its limit. */
function examineLine(band: Band, line: number, limitMw: number, starts: readonly Factors[]): void {
  const factorSets = starts.map((factorsOf) => factorsOf(line));
  const swingMw = Math.max(
    ...factorSets.map((factors) =>
      factors.reduce((sum, factor, at) => sum + Math.abs(factor) * band.nodes[at].bandMw, 0),
    ),
  );
  for (const direction of [1, -1]) {
    if (direction * band.centre.lines[line].fromMw + SCREENING_FACTOR * swingMw < limitMw) continue;
    const flowMw = (corner: Corner): number => direction * band.flowAt(corner).lines[line].fromMw;
    const worse = (one: Corner, other: Corner): Corner => (flowMw(other) > flowMw(one) ? other : one);
    const met = [...factorSets];
    let worst = factorSets.flatMap((factors) => climb(band, line, direction, factors, met)).reduce(worse);
    if (flowMw(worst) < CLOSE_SHARE * limitMw) continue;
    for (const node of doubtfulNodes(band, met)) worst = worse(worst, worst.with(node, -worst[node]));
  }
}

/** Follows the sensitivities to a corner, and those at that corner to the next, until they agree. Adds them to `met`. */
function climb(band: Band, line: number, direction: number, start: number[], met: number[][]): Corner[] {
  const corners: Corner[] = [];
  for (let factors = start; corners.length < MOST_CORNER_STEPS; met.push(factors)) {
    const corner = factors.map((factor) => (direction * factor >= 0 ? 1 : -1));
    const isKnown = band.flows.has(corner.join());
    if (corners.push(corner) > 1 && isKnown) break;
    factors = band.factorsAt(band.flowAt(corner))(line);
  }
  return corners;
}

/** The loads that push a line either way depending on which stations saturate, and then those that hardly push it. */
function doubtfulNodes({ nodes }: Band, met: readonly number[][]): number[] {
  return nodes
    .map(({ bandMw }, node) => {
      const factors = met.map((each) => each[node]);
      return { node, doubtMw: bandMw * Math.min(Math.max(...factors), -Math.min(...factors)) };
    })
    .sort((one, other) => other.doubtMw - one.doubtMw)
    .slice(0, MOST_DOUBTFUL)
    .map(({ node }) => node);
}
