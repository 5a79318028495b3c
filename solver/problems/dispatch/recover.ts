import { flowOf, type FlowSolution, solveFlow } from '../../analysis/power-flow/droop-flow.ts';
import type { OperatingPoint, SetPoint } from '../../case/operating-point.ts';
import { TOLERANCE_PU, toleranceMwOf } from '../../case/tolerance.ts';
import { withTopology } from '../../case/topology.ts';
import { certify } from '../../certificate/certify.ts';
import type { Estimate } from '../../model/equations/estimate.ts';
import { type Network, positionsOf } from '../../model/network.ts';
import { withNeutrals } from '../../model/neutrals.ts';
import { stateOf } from '../../model/point.ts';
import { voltageAcross } from '../../model/returns.ts';
import { valueAt } from '../../numerics/affine.ts';
import type { Checked, OpfProblem } from './problem.ts';
import type { Relaxation } from './relaxation.ts';
import { objectiveMwOf } from './valuation.ts';

/** The secant of the paper's margin leaves voltages a few millionths too high. More than this is another fault. */
const MOST_LOWERING_PU = 1e-3;
const EXACT_PU = 1e-9;

export function estimateAt(x: Float64Array, { w, pDc }: Relaxation): Estimate {
  return { v: w.map(({ index }) => Math.sqrt(x[index])), pDc: pDc.map((power) => valueAt(x, power)) };
}

/** The physical point at an estimate, on the problem's own topology, if it passes the certificate and the margin. */
export function recover(problem: OpfProblem, estimate: Estimate): Checked | undefined {
  let point = flowThrough(problem, estimate);
  const { above } = voltageExcess(problem, point);
  if (above > MOST_LOWERING_PU) return undefined;
  if (above > EXACT_PU) point = flowThrough(problem, { ...estimate, v: estimate.v.map((v) => v - above) });
  return checked(problem, point);
}

export function checked(problem: OpfProblem, point: OperatingPoint): Checked | undefined {
  const { mismatches, violations } = certify(withTopology(problem.grid, positionsOf(problem)), point);
  const passes =
    mismatches.length === 0 &&
    violations.every(
      ({ quantity, elementId }) => quantity === 'unserved-load' && isStranded(problem, point, elementId),
    );
  return passes && keepsMargin(problem, point) ? { ...point, objectiveMw: objectiveMwOf(problem, point) } : undefined;
}

/** On the network's base. Where a line loses much, the state is stable only under the stiffer ones. */
const RECOVERY_DROOPS_PU = [1, 0.1, 0.01];

/**
 * The power flow through an estimate. The droop is made as soft as is stable, so that the stations keep their powers and
 * what little the estimate is out of balance moves the voltages by no more than itself.
 */
export function flowThrough(network: Network, estimate: Estimate): OperatingPoint {
  const { grid, baseMw, stations } = network;
  const { pDc } = estimate;
  const v = withNeutrals(network, estimate.v, stations, pDc);
  const solveWith = (droop: number): FlowSolution => {
    const setPoints: SetPoint[] = [];
    stations.forEach(({ index, converter: { id } }, station) => {
      const [pDcMw, droopPu] = [pDc[station] * baseMw, (droop * grid.baseMva) / baseMw];
      setPoints[index] = { id, control: 'droop', vPu: voltageAcross(stations[station], v), pDcMw, droopPu };
    });
    return solveFlow(network, setPoints);
  };
  let solution = solveWith(RECOVERY_DROOPS_PU[0]);
  for (const droop of RECOVERY_DROOPS_PU.slice(1)) {
    if (stations.some(({ node }) => Math.abs(solution.v[node] - v[node]) > MOST_LOWERING_PU))
      solution = solveWith(droop);
  }
  return stateOf(flowOf(solution));
}

/** A DC injection on an island with no converter, or an AC load on one with no source, which no dispatch can serve. */
function isStranded({ grid, stations }: OpfProblem, point: OperatingPoint, elementId: string): boolean {
  const acLoad = grid.acLoads?.find(({ id }) => id === elementId);
  if (acLoad) return !!point.acBuses?.some(({ id, vPu }) => id === acLoad.bus && vPu === 0);
  const injection = grid.dcInjections.find(({ id }) => id === elementId);
  if (!injection || stations.some(({ converter }) => converter.id === elementId)) return false;
  return point.buses.some(({ id, vPu }) => id === injection.bus && vPu === 0);
}

/** The problem's limits may be tighter than the case's, which are all that the certificate knows. */
function keepsMargin(problem: OpfProblem, point: OperatingPoint): boolean {
  const { above, below } = voltageExcess(problem, point);
  const toleranceMw = toleranceMwOf(problem.grid);
  return (
    Math.max(above, below) <= TOLERANCE_PU &&
    problem.stations.every(({ node }) => point.buses[node].vPu > 0) &&
    problem.branches.every(({ forward, backward }, line) => {
      const { closed, fromMw, toMw } = point.lines[line];
      return !closed || Math.max(fromMw - forward * problem.baseMw, toMw - backward * problem.baseMw) <= toleranceMw;
    })
  );
}

function voltageExcess(
  { baseMw, nodes, stations }: OpfProblem,
  point: OperatingPoint,
): { above: number; below: number } {
  const margins = nodes.map(() => 0);
  for (const { node: bus, index, marginSlope } of stations) {
    margins[bus] = Math.max(margins[bus], (marginSlope * Math.abs(point.converters[index].pDcMw)) / baseMw); // (19s)
  }
  let [above, below] = [0, 0];
  point.buses.forEach(({ vPu }, bus) => {
    if (vPu === 0) return;
    above = Math.max(above, vPu + margins[bus] - nodes[bus].vMax);
    below = Math.max(below, nodes[bus].vMin + margins[bus] - vPu);
  });
  return { above, below };
}
