import type { Estimate } from '../../model/equations/estimate.ts';
import { minus, sum, times, valueAt, type Variable } from '../../numerics/affine.ts';
import { Program } from '../../numerics/conic/program.ts';
import { solveConic } from '../../numerics/conic/solve-conic.ts';
import type { Deadline } from '../../numerics/deadline.ts';
import { addPowerLimits } from '../dispatch/power-limits.ts';
import type { Checked, OpfProblem } from '../dispatch/problem.ts';
import { estimateAt, recover } from '../dispatch/recover.ts';
import {
  addNodalBalance,
  canCarry,
  type ConicFormulation,
  flowCeilings,
  type Relaxation,
} from '../dispatch/relaxation.ts';
import { addLiftedStation, type LiftedStation } from './ac-side.ts';
import { addLiftedLine } from './dc-line.ts';

interface Lifted extends Relaxation {
  v: Variable[];
  stations: LiftedStation[];
}

export const paperFormulation: ConicFormulation = { relax: relaxLifted, repair: penalise };

/** The lifted problem (20), relaxed by (21). With `near`, what is not convex is taken as it is there, for a dispatch. */
function relaxLifted(problem: OpfProblem, near?: Estimate): Lifted {
  const { baseMw } = problem;
  const program = new Program();
  const buses = problem.nodes.map((bus) => {
    const [v, w] = [program.variable(bus.vMin, bus.vMax), program.variable(bus.vMin ** 2, bus.vMax ** 2)]; // (12)
    program.squaresAtMost([v], w, 1); // (21b), last row
    program.addCost(times(baseMw, bus.injection));
    return { ...bus, v, w };
  });
  const stations = problem.stations.map((station, index) => {
    const bus = buses[station.node];
    const lifted = addLiftedStation(program, station, bus.w, near?.v[station.node] ?? bus.vMax, baseMw);
    program.addCost(times(baseMw, lifted.net)); // (20a)
    addPowerLimits(program, problem, station, bus.w, lifted.pDc, near?.pDc[index]); // (20m), (20s)
    return lifted;
  });
  const ceilings = flowCeilings(problem);
  const lines = problem.branches.map((line, index) =>
    canCarry(line) ? addLiftedLine(program, line, ceilings[index], buses[line.from], buses[line.to]) : undefined,
  );
  const pDc = stations.map((station) => station.pDc);
  addNodalBalance(program, problem, pDc, lines); // (20l)
  return {
    program,
    pDc,
    stations,
    v: buses.map(({ v }) => v),
    w: buses.map(({ w }) => w),
    switches: lines.map((line) => line?.switch),
  };
}

/** (23b), in per unit of power for each squared per unit. */
const ETA = { dc: 1e-4, current: 1e-5 };
const ETA_GROWTH = 10;
const MOST_ROUNDS = 12;
const LEAST_GAIN = 1e-5;

/**
 * The penalty (22). The first round is the paper's own, (23), centred on zero. Each further round centres on
 * the solution before it, and weighs ten times as much if that was not physical.
 */
function penalise(problem: OpfProblem, start: Estimate, deadline: Deadline): Checked | undefined {
  let near = start;
  let weight = 1;
  let best: Checked | undefined;
  let centre = { v: problem.nodes.map(() => 0), currents: problem.stations.map(() => [0, 0]) }; // (23a)
  for (let round = 0; round < MOST_ROUNDS && !deadline.hasPassed; round++) {
    const lifted = relaxLifted(problem, near);
    const weightMw = problem.baseMw * weight;
    lifted.w.forEach((w, bus) => {
      lifted.program.addCost(times(weightMw * ETA.dc, minus(w, times(2 * centre.v[bus], lifted.v[bus])))); // (22a)
    });
    lifted.stations.forEach(({ t, current }, station) => {
      const along = current.map((part, axis) => times(-2 * centre.currents[station][axis], part));
      lifted.program.addCost(times(weightMw * ETA.current, sum(t, ...along))); // (22d)
    });
    const { x } = solveConic(lifted.program, deadline);
    if (!x) break;
    near = estimateAt(x, lifted);
    const point = recover(problem, near);
    if (best && !(point && point.lossMw < best.lossMw * (1 - LEAST_GAIN))) break;
    if (point) best = point;
    else weight *= ETA_GROWTH;
    const currents = lifted.stations.map(({ current }) => current.map((part) => valueAt(x, part)));
    centre = { v: near.v, currents };
  }
  return best;
}
