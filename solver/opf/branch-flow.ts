import { addLine, type LineModel } from '../elements/line.ts';
import { addStation } from '../elements/station-models.ts';
import { stationAt, stationGiving, stationRange, voltageCapPu } from '../elements/station.ts';
import { type Affine, minus, sum, times } from '../numerics/affine.ts';
import { Program } from '../numerics/conic/program.ts';
import { addPowerLimits } from './power-limits.ts';
import type { Problem, Station } from './problem.ts';
import { addNodalBalance, canCarry, type Estimate, flowCeilings, type Relaxation } from './relaxation.ts';

export interface BranchFlow extends Relaxation {
  /** Generation minus load at each station's AC node. */
  net: Affine[];
  lines: (LineModel | undefined)[];
}

/** A point at which to linearise, with the `stiffness` of `LineAnchor`. */
export interface Anchor extends Estimate {
  stiffness: number;
}

/**
 * Problem (19) in branch-flow variables, with w = v², as a second-order cone program. The objective is the sum of the
 * losses, which equals (19a).
 *
 * With an `anchor`, the balances take each loss from its tangent there, and only the objective takes it from its
 * cone. That is no longer a relaxation, but it cannot burn power, and it is exact at the anchor.
 */
export function relaxBranchFlow(problem: Problem, anchor?: Anchor): BranchFlow {
  const { baseMw, buses, stations } = problem;
  const program = new Program();
  const w = buses.map(({ vMin, vMax }) => program.variable(vMin ** 2, Math.max(vMax, 0) ** 2)); // (12)

  const net: Affine[] = [];
  const pDc = stations.map((station, index) => {
    const { bus } = station;
    const model = addStation(program, station, buses[bus], w[bus], baseMw);
    program.addCost(times(baseMw, model.loss));
    net.push(model.net);
    const power = anchor
      ? tangentPower(station, baseMw, model.net, anchor.v[bus], anchor.pDc[index])
      : minus(model.net, model.loss); // (19b)
    addPowerLimits(program, problem, station, w[bus], power, anchor?.pDc[index]); // (19m), (19s)
    return power;
  });

  const ceilings = flowCeilings(problem);
  const lines = problem.lines.map((line, index) => {
    if (!canCarry(line)) return undefined;
    const { from, to, r } = line;
    const lineAnchor = anchor && {
      current: Math.min(Math.max((1 - anchor.v[to] / anchor.v[from]) / r, -ceilings[index]), ceilings[index]),
      stiffness: anchor.stiffness,
    };
    const model = addLine(program, line, ceilings[index], [w[from], w[to]], lineAnchor);
    program.addCost(times(baseMw, model.loss));
    return model;
  });
  addNodalBalance(program, problem, pDc, lines);
  return { program, w, pDc, net, lines, switches: lines.map((line) => line?.switch) };
}

const DIFFERENCE_STEP = 1e-6;

/** The tangent of a station's DC power, as a function of `net`, where that power is `pDc`. */
function tangentPower(
  { converter, netMin, netMax }: Station,
  baseMw: number,
  net: Affine,
  v: number,
  pDc: number,
): Affine {
  const capPu = voltageCapPu(converter, v);
  const node = { loadMw: 0, leastGenerationMw: netMin * baseMw, mostGenerationMw: netMax * baseMw };
  const state = stationGiving(converter, baseMw, stationRange(converter, node, baseMw, capPu), pDc);
  const powerAt = (step: number): number => stationAt(converter, baseMw, state.pNode + step, capPu).pDc;
  const slope = (powerAt(DIFFERENCE_STEP) - powerAt(-DIFFERENCE_STEP)) / (2 * DIFFERENCE_STEP);
  return sum(state.pDc, times(slope, minus(net, state.pNode)));
}
