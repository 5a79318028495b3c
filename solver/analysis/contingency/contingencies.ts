import type { GridCase } from '../../case/case.ts';
import type { SetPoint, Violation } from '../../case/operating-point.ts';
import { quantityOf } from '../../case/quantities.ts';
import { describeAmount, describeLoading } from '../../case/units.ts';
import { named, nameSomeOf } from '../../case/wording.ts';
import { networkOf } from '../../model/compile.ts';
import {
  dcGridViolations,
  describeViolation,
  type Extremes,
  loadingAndVoltageOf,
  type PeakLoading,
  peakLoadingOf,
  severityOf,
  worstFirst,
} from '../../model/limits.ts';
import { dcIslandsOf, type Network, poleIslandsOf } from '../../model/network.ts';
import { busesAndLinesAt } from '../../model/point.ts';
import type { Deadline } from '../../numerics/deadline.ts';
import { cutOffMwOf, droopFlow, type FlowSolution, solveFlow } from '../power-flow/droop-flow.ts';
import type { Flow } from '../power-flow/result.ts';
import { infeedViolations, largestInfeedLoss } from './infeed-loss.ts';

/** An element that can be lost. */
export interface OutageRef {
  kind: 'line' | 'converter';
  id: string;
}

/** The state after one element is lost, with set-points held and droop acting until it saturates. */
export interface Contingency extends Extremes {
  outage: OutageRef;
  /** The load that it cuts off, in addition to any that is off already. */
  cutOffMw: number;
  /** Buses that it leaves with no steady state, though it does not disconnect them from every converter that regulates. */
  collapsedBusIds: string[];
  /** The largest fall in one converter's infeed, and whose that is. Older journals have none of the next three. */
  lostInfeedMw?: number;
  lostInfeedConverterId?: string;
  /** The buses that it separates from the larger part of their island. */
  islandedBusIds?: string[];
  /** Of the short-term limits and the limits on lost infeed, worst first. */
  violations: Violation[];
}

/** Whether the grid is N-1 secure against it. Load that it disconnects does not count. */
export function isWithstood({ violations, collapsedBusIds }: Contingency): boolean {
  return violations.length === 0 && collapsedBusIds.length === 0;
}

/** By a trip or by islanding. Any other line outage only shifts a little power between converters, through their droop. */
export function losesInfeed({ outage, islandedBusIds = [], lostInfeedMw = 0 }: Contingency): boolean {
  return lostInfeedMw > 0 && (outage.kind === 'converter' || islandedBusIds.length > 0);
}

/** The same, unless the load that is cut off or the worst violation says so already. */
export function losesOtherInfeed(contingency: Contingency): boolean {
  const { cutOffMw, violations, lostInfeedConverterId } = contingency;
  const worst = violations.at(0);
  const isWorst = worst?.quantity === 'infeed-loss' && worst.elementId === lostInfeedConverterId;
  return losesInfeed(contingency) && cutOffMw === 0 && !isWorst;
}

export function isSameOutage(one: OutageRef, other: OutageRef): boolean {
  return one.kind === other.kind && one.id === other.id;
}

export function describeOutage({ kind, id }: OutageRef): string {
  return `the loss of ${kind} ${id}`;
}

/**
 * The highest loading, where it is above the continuous rating and not that of the worst violation. Violations are ranked
 * against short-term limits, so the worst one need not be on the most loaded conductor.
 */
export function otherOverloadOf(contingency: Contingency): PeakLoading | undefined {
  const peak = peakLoadingOf(contingency);
  const worst = contingency.violations.at(0);
  const isWorst = worst?.quantity === peak?.quantity && worst?.elementId === peak?.lineId;
  return peak && peak.share > 1 && !isWorst ? peak : undefined;
}

/** What an outage does, as the end of a sentence that starts with it. */
export function describeEffect(contingency: Contingency): string {
  const { collapsedBusIds, violations, cutOffMw, islandedBusIds = [], lostInfeedMw = 0 } = contingency;
  if (collapsedBusIds.length > 0) return `${nameSomeOf('bus', collapsedBusIds)} would collapse`;
  const overload = otherOverloadOf(contingency);
  const effects = [
    violations.length > 0 && describeViolation(violations[0]),
    cutOffMw > 0 && `${describeAmount(cutOffMw, 'MW')} of load would be cut off`,
    islandedBusIds.length > 0 && `${nameSomeOf('bus', islandedBusIds)} would be islanded`,
    losesOtherInfeed(contingency) &&
      `the infeed of ${named('converter', contingency.lostInfeedConverterId ?? '')} would fall by ${describeAmount(lostInfeedMw, 'MW')}`,
    overload &&
      `${quantityOf(overload.quantity, overload.lineId)} would be ${describeLoading(overload.share)} of its continuous rating`,
  ];
  return effects.filter(Boolean).join(', and ') || 'there would be no violation';
}

/** Every closed line and then every running converter, each lost in turn. */
export function analyseContingencies(grid: GridCase, setPoints: readonly SetPoint[]): Contingency[] {
  return [...eachContingency(networkOf(grid, 'contingency'), setPoints)];
}

/** The same for those that are not exempt. A part of them would mislead, so there are none if time runs out. */
export function contingenciesWithin(
  grid: GridCase,
  setPoints: readonly SetPoint[],
  deadline: Deadline,
  exempt?: readonly OutageRef[],
): Contingency[] | undefined {
  const contingencies: Contingency[] = [];
  for (const contingency of eachContingency(networkOf(grid, 'contingency'), setPoints, exempt)) {
    if (deadline.hasPassed) return undefined;
    contingencies.push(contingency);
  }
  return contingencies;
}

/** One at a time. The DC voltages after each outage are put into `voltages`. */
export function* eachContingency(
  network: Network,
  setPoints: readonly SetPoint[],
  exempt: readonly OutageRef[] = [],
  voltages?: Map<OutageRef, Float64Array>,
): Generator<Contingency> {
  const intact = solveFlow(network, setPoints);
  for (const outage of outagesOf(intact)) {
    if (exempt.some((each) => isSameOutage(each, outage))) continue;
    const after = solveFlow(networkWithout(network, outage), setPoints, intact.v);
    voltages?.set(outage, after.v);
    yield contingencyOf(intact, outage, after);
  }
}

/** The whole state after one outage, to show it. */
export function flowAfter(grid: GridCase, setPoints: readonly SetPoint[], outage: OutageRef): Flow {
  return droopFlow(caseWithout(grid, outage), setPoints);
}

/** The case with a line tripped and locked out, or a converter out of service. */
export function caseWithout<Grid extends GridCase>(grid: Grid, { kind, id }: OutageRef): Grid {
  if (kind === 'line') {
    return {
      ...grid,
      lines: grid.lines.map((line) => (line.id === id ? { ...line, closed: false, switchable: false } : line)),
    };
  }
  return {
    ...grid,
    converters: grid.converters.map((each) => (each.id === id ? { ...each, inService: false } : each)),
  };
}

export function outagesOf({ network: { grid, branches }, terminals }: FlowSolution): OutageRef[] {
  const running = terminals.map(({ station }) => station).sort((one, other) => one.index - other.index);
  return [
    ...grid.lines.flatMap(({ id }, line): OutageRef[] => (branches[line].closed ? [{ kind: 'line', id }] : [])),
    ...running.map(({ converter }): OutageRef => ({ kind: 'converter', id: converter.id })),
  ];
}

export function networkWithout(network: Network, { kind, id }: OutageRef): Network {
  if (kind === 'converter')
    return { ...network, stations: network.stations.filter(({ converter }) => converter.id !== id) };
  const line = network.grid.lines.findIndex((each) => each.id === id);
  return { ...network, branches: network.branches.with(line, { ...network.branches[line], closed: false }) };
}

function contingencyOf(intact: FlowSolution, outage: OutageRef, after: FlowSolution): Contingency {
  const { grid } = after.network;
  const state = busesAndLinesAt(after.network, after.v);
  const violations = [...dcGridViolations(grid, state, 'contingency'), ...infeedViolations(intact, after)];
  const infeedLoss = largestInfeedLoss(intact, after);
  return {
    outage,
    cutOffMw: Math.max(cutOffMwOf(after) - cutOffMwOf(intact), 0),
    collapsedBusIds: collapsedNodes(intact, outage, after).map((node) => grid.buses[node].id),
    lostInfeedMw: infeedLoss?.lostMw ?? 0,
    ...(infeedLoss && { lostInfeedConverterId: grid.converters[infeedLoss.converter].id }),
    islandedBusIds: islandedNodes(intact, outage, after).map((node) => grid.buses[node].id),
    violations: worstFirst(violations),
    ...loadingAndVoltageOf(grid, state),
  };
}

/** Of two parts of one size, the islanded one is that which is de-energised, or else the one at the line's `to` end. */
function islandedNodes(intact: FlowSolution, { kind, id }: OutageRef, { network, v }: FlowSolution): number[] {
  const line = kind === 'line' ? network.branches[network.grid.lines.findIndex((each) => each.id === id)] : undefined;
  if (!line || intact.v[line.from] === 0) return [];
  const islands = poleIslandsOf(network);
  const [from, to] = [line.from, line.to].map((end) => islands.find((nodes) => nodes.includes(end)) ?? []);
  if (from[0] === to[0]) return [];
  if (from.length !== to.length) return from.length < to.length ? from : to;
  return v[line.from] === 0 && v[line.to] > 0 ? from : to;
}

/** A part that a line's loss leaves with no converter to regulate it is disconnected by the outage itself. */
function collapsedNodes(intact: FlowSolution, outage: OutageRef, after: FlowSolution): number[] {
  const isLost = (node: number): boolean => after.v[node] === 0 && intact.v[node] > 0;
  if (!after.v.some((_, node) => isLost(node))) return [];
  const regulated = new Set(intact.terminals.filter(({ state }) => state !== 'fixed').map(({ node }) => node));
  const hasStationOrInjection = (nodes: number[]): boolean =>
    after.network.stations.some(({ node }) => nodes.includes(node)) ||
    nodes.some((node) => after.network.nodes[node].injection !== 0);
  return dcIslandsOf(after.network)
    .filter((nodes) => isLost(nodes[0]))
    .filter((nodes) =>
      outage.kind === 'line' ? nodes.some((node) => regulated.has(node)) : hasStationOrInjection(nodes),
    )
    .flat();
}

/** Differences below this are rounding, as between two parallel circuits; the earlier one then keeps its place. */
const TIE = 1e-6;

/** Compares two lists of figures, the most important first. Positive where `one` is the greater. */
export function compareLexicographically(one: readonly number[], other: readonly number[]): number {
  return one.map((figure, rank) => figure - other[rank]).find((difference) => Math.abs(difference) > TIE) ?? 0;
}

/**
 * The one severity ranking, worst first: collapses, violations, load cut off, islanding by the infeed that it loses, lines
 * and returns above their continuous rating, converter trips by the infeed that they lose, and then the highest loading.
 */
export function rankContingencies<Each extends Contingency>(contingencies: readonly Each[]): Each[] {
  return contingencies.toSorted((one, other) => compareLexicographically(severitiesOf(other), severitiesOf(one)));
}

function severitiesOf(contingency: Contingency): number[] {
  const { outage, collapsedBusIds, violations, cutOffMw, lostInfeedMw = 0, islandedBusIds = [] } = contingency;
  const loading = peakLoadingOf(contingency)?.share ?? 0;
  return [
    collapsedBusIds.length > 0 ? 1 + cutOffMw : 0,
    violations.length > 0 ? severityOf(violations[0]) : 0,
    cutOffMw,
    islandedBusIds.length > 0 ? lostInfeedMw : 0,
    Math.max(loading, 1),
    outage.kind === 'converter' ? lostInfeedMw : 0,
    loading,
  ];
}
