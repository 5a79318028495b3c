import { droopFlow } from '../flow/droop-flow.ts';
import { setPointsThrough } from '../flow/set-points.ts';
import type { GridCase } from '../grid/case.ts';
import type { OperatingPoint } from '../grid/operating-point.ts';
import { topologyOf, withTopology } from '../grid/topology.ts';
import { valueAt } from '../numerics/affine.ts';
import { certify, TOLERANCE_PU } from './certificate.ts';
import type { Problem } from './problem.ts';
import type { Estimate, Relaxation } from './relaxation.ts';

/** The secant of the paper's margin leaves voltages a few millionths too high. More than this is another fault. */
const MOST_LOWERING_PU = 1e-3;
const EXACT_PU = 1e-9;

export function estimateAt(x: Float64Array, { w, pDc }: Relaxation): Estimate {
  return { v: w.map(({ index }) => Math.sqrt(x[index])), pDc: pDc.map((power) => valueAt(x, power)) };
}

/** The physical point at an estimate, on the problem's own topology, if it passes the certificate and the margin. */
export function recover(problem: Problem, estimate: Estimate): OperatingPoint | undefined {
  const grid = withTopology(problem.grid, topologyOf(problem));
  let point = settle(grid, problem, estimate);
  const { above } = voltageExcess(problem, point);
  if (above > MOST_LOWERING_PU) return undefined;
  if (above > EXACT_PU) point = settle(grid, problem, { ...estimate, v: estimate.v.map((v) => v - above) });

  const { mismatches, violations } = certify(grid, point);
  const passes = mismatches.length === 0 && violations.every(({ elementId }) => isStranded(problem, point, elementId));
  return passes && keepsMargin(problem, point) ? point : undefined;
}

/**
 * The power flow through an estimate. The droop is made soft, so that the stations keep their powers and what little
 * the estimate is out of balance moves the voltages by no more than itself.
 */
export function settle(grid: GridCase, { baseMw, stations }: Problem, { v, pDc }: Estimate): OperatingPoint {
  const powers = grid.converters.map(() => ({ pDcMw: 0 }));
  stations.forEach(({ index }, station) => (powers[index].pDcMw = pDc[station] * baseMw));
  const setPoints = setPointsThrough(grid, { buses: v.map((vPu) => ({ vPu })), converters: powers });
  const softened = setPoints.map((setPoint) => ({ ...setPoint, droopPu: grid.baseMva / baseMw }));
  const { lossMw, buses, lines, converters, generators } = droopFlow(grid, softened);
  return { lossMw, buses, lines, converters, generators };
}

/** A DC injection on an island with no converter, which no dispatch can serve. */
function isStranded({ grid, stations }: Problem, point: OperatingPoint, elementId: string): boolean {
  const injection = grid.dcInjections.find(({ id }) => id === elementId);
  if (!injection || stations.some(({ converter }) => converter.id === elementId)) return false;
  return point.buses.some(({ id, vPu }) => id === injection.bus && vPu === 0);
}

/** The problem's limits may be tighter than the case's, which are all that the certificate knows. */
function keepsMargin(problem: Problem, point: OperatingPoint): boolean {
  const { above, below } = voltageExcess(problem, point);
  const toleranceMw = TOLERANCE_PU * problem.grid.baseMva;
  return (
    Math.max(above, below) <= TOLERANCE_PU &&
    problem.stations.every(({ bus }) => point.buses[bus].vPu > 0) &&
    problem.lines.every(({ forward, backward }, line) => {
      const { closed, fromMw, toMw } = point.lines[line];
      return !closed || Math.max(fromMw - forward * problem.baseMw, toMw - backward * problem.baseMw) <= toleranceMw;
    })
  );
}

function voltageExcess({ baseMw, buses, stations }: Problem, point: OperatingPoint): { above: number; below: number } {
  const margins = buses.map(() => 0);
  for (const { bus, index, marginSlope } of stations) {
    margins[bus] = Math.max(margins[bus], (marginSlope * Math.abs(point.converters[index].pDcMw)) / baseMw); // (19s)
  }
  let [above, below] = [0, 0];
  point.buses.forEach(({ vPu }, bus) => {
    if (vPu === 0) return;
    above = Math.max(above, vPu + margins[bus] - buses[bus].vMax);
    below = Math.max(below, buses[bus].vMin + margins[bus] - vPu);
  });
  return { above, below };
}
