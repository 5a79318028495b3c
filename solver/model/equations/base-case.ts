// The unrelaxed equations of the whole grid, for every problem that needs a physical state.
import { hasAcNetwork } from '../../case/case.ts';
import type { OperatingPoint } from '../../case/operating-point.ts';
import type { LocalOptimum } from '../../numerics/nonlinear/iterate.ts';
import { NonlinearProgram } from '../../numerics/nonlinear/program.ts';
import type { Limit } from '../elements/limit.ts';
import { addExactStation, type ExactStation } from '../elements/station-models.ts';
import type { Network } from '../network.ts';
import { dcPointOf } from '../point.ts';
import { type AcModel, addAcNetworks } from './ac-networks.ts';
import { addDcState, addVoltages, type DcState, liveStart } from './dc-grid.ts';
import type { Estimate } from './estimate.ts';
import { voltageOf } from './returns.ts';

/** The state that is dispatched. */
export interface BaseCase extends DcState {
  program: NonlinearProgram;
  stations: ExactStation[];
  ac?: AcModel;
  estimateAt(x: Float64Array): Estimate;
  pointAt(solution: LocalOptimum, pricePerMwh?: number): OperatingPoint;
}

/** The whole grid. It has no costs yet, and no limit is imposed. */
export function baseCaseOf(
  problem: Network,
  start: Estimate,
  inflows: Parameters<typeof addDcState>[3] = [],
  program = new NonlinearProgram(),
): BaseCase {
  const vStart = liveStart(problem, start.v);
  const pDc = start.pDc.map((power) => program.variable(-Infinity, Infinity, power));
  const powers = problem.stations.map(({ node, far }, station) => ({ node, far, power: [pDc[station]] }));
  const v = addVoltages(program, problem, vStart);
  const dcState = addDcState(program, problem, v, [...powers, ...inflows]);
  const dcEnds = problem.stations.map((station, index) => ({ vDc: voltageOf(station, v), pDc: pDc[index] }));
  const ac = hasAcNetwork(problem.grid) ? addAcNetworks(program, problem, dcEnds) : undefined;
  const stations = problem.stations.map(
    (station, index) => ac?.stations[index] ?? addExactStation(program, problem, station, dcEnds[index]),
  );
  const pointAt: BaseCase['pointAt'] = (solution, pricePerMwh) => {
    const { x } = solution;
    const states = new Map(problem.stations.map((station, index) => [station, stations[index].stateAt(x)]));
    const point = dcPointOf(
      problem,
      v.map((voltage) => (voltage ? x[voltage.index] : 0)),
      states,
    );
    return ac ? ac.pointAt(solution, point, pricePerMwh) : point;
  };
  const estimateAt = (x: Float64Array): Estimate => ({
    v: v.slice(0, problem.nodes.length).map((voltage) => (voltage ? x[voltage.index] : 1)),
    pDc: pDc.map(({ index }) => x[index]),
  });
  return { program, ...dcState, stations, ac, estimateAt, pointAt };
}

export function allLimitsOf({ limits, stations, ac }: BaseCase): Limit[] {
  return [...limits, ...stations.flatMap((station) => station.limits), ...(ac?.limits ?? [])];
}
