// Problem (19) as it stands, with nothing relaxed, for the nonlinear solver. Its parts serve every problem that needs a
// physical state: the repair of a relaxed dispatch, emergencies, load shedding, security and AC networks.
import { type AcModel, addAcNetworks, fixReferenceAngles } from '../ac/model.ts';
import { impose, type Limit } from '../elements/limit.ts';
import { addVoltageDrop, exactLine } from '../elements/line.ts';
import { addExactStation, type ExactStation } from '../elements/station-models.ts';
import { hasAcNetwork } from '../grid/ac-case.ts';
import type { OperatingPoint } from '../grid/operating-point.ts';
import { dcIslandsOf, type Network } from '../network/network.ts';
import { dcPointOf } from '../network/point.ts';
import type { Port } from '../network/returns.ts';
import { type Affine, times, type Variable } from '../numerics/affine.ts';
import type { Deadline } from '../numerics/deadline.ts';
import { type Expression, scaled } from '../numerics/nonlinear/expression.ts';
import { type LocalOptimum, solveNonlinear } from '../numerics/nonlinear/interior-point.ts';
import { NonlinearProgram } from '../numerics/nonlinear/program.ts';
import { addInflow, addReturnConductors, voltageOf } from './exact-returns.ts';
import type { Problem } from './problem.ts';
import { checked, type Checked, recover } from './recover.ts';
import type { Estimate } from './relaxation.ts';
import { addGeneratorCost, addOutputs } from './valuation.ts';

/** One state of the DC grid. A program may hold several: before and after a breaker moves. */
export interface DcState {
  /** Undefined on dead nodes. A bipole's neutrals come after its buses. */
  v: (Variable | undefined)[];
  /** By branch; undefined where it is open or dead. */
  currents: (Affine | undefined)[];
  /** Of its buses and lines. */
  limits: Limit[];
}

/** How far beyond its limits a voltage may be taken where those give way, as a share of them. */
const VOLTAGE_REACH = 0.25;

/** `start` is 0 on the nodes that are dead. */
export function addVoltages(
  program: NonlinearProgram,
  { nodes, returns }: Network,
  start: ArrayLike<number>,
): DcState['v'] {
  const buses = nodes.map(({ vMin, vMax }, node) =>
    start[node] > 0 ? program.variable(vMin * (1 - VOLTAGE_REACH), vMax * (1 + VOLTAGE_REACH), start[node]) : undefined,
  );
  const neutrals = returns?.neutrals.map(({ earth }) => (earth < Infinity ? program.variable() : undefined));
  return [...buses, ...(neutrals ?? [])];
}

/** The nodal balance (10)-(11), with what else enters each node. */
export function addDcState(
  program: NonlinearProgram,
  network: Network,
  v: DcState['v'],
  inflows: readonly (Port & { power: Expression })[],
): DcState {
  const { nodes, branches, returns } = network;
  const limits = nodes.flatMap(
    ({ vMin, vMax }, index): Limit[] =>
      v[index] ? [{ quantity: 'bus-voltage', index, value: [v[index]], least: vMin, most: vMax }] : [], // (12)
  );
  const balances = v.map((): Expression[] => []);
  nodes.forEach(({ injection, far }, node) => addInflow(program, v, balances, { node, far }, [injection]));
  for (const inflow of inflows) addInflow(program, v, balances, inflow, inflow.power);
  if (returns) limits.push(...addReturnConductors(program, network, returns, v, balances));
  // Parallel circuits share one drop, which saves the solver from equations that nearly repeat one another.
  const drops = new Map<string, Affine>();
  const currents = branches.map((branch, index) => {
    const { from, to, r, closed } = branch;
    const [vFrom, vTo] = [v[from], v[to]];
    if (!closed || !vFrom || !vTo) return undefined;
    const drop = drops.get(`${from} ${to}`) ?? addVoltageDrop(program, r, vFrom, vTo);
    drops.set(`${from} ${to}`, drop).set(`${to} ${from}`, times(-1, drop));
    const line = exactLine(branch, index, [vFrom, vTo], drop);
    balances[branch.from].push(scaled(-1, line.fromPower));
    balances[branch.to].push(scaled(-1, line.toPower));
    limits.push(...line.limits);
    return line.current;
  });
  balances.forEach((parts, node) => v[node] && program.equal(parts.flat()));
  return { v, currents, limits };
}

/** The estimate's voltages, with 0 on the islands that have no converter. */
export function liveStart(network: Network, v: readonly number[]): number[] {
  const fed = new Set(network.stations.map(({ node }) => node));
  const start = network.nodes.map(() => 0);
  for (const island of dcIslandsOf(network)) {
    if (island.some((node) => fed.has(node))) for (const node of island) start[node] = v[node] || 1;
  }
  return start;
}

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
  const { v, currents, limits } = addDcState(program, problem, addVoltages(program, problem, vStart), [
    ...powers,
    ...inflows,
  ]);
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
  return { program, v, currents, limits, stations, ac, estimateAt, pointAt };
}

export function addCosts(problem: Problem, { program, stations, ac }: BaseCase): void {
  ac?.network.generators.forEach(({ unit }, index) => addGeneratorCost(program, problem, unit, ac.generators[index].p));
  problem.stations.forEach((station, index) => {
    const { net } = stations[index];
    if (!net) return;
    if (!problem.valuation) return program.addCost([net]); // (19a)
    const outputs = addOutputs(program, problem, station, net);
    for (const { unit, p } of outputs) {
      if (outputs.length > 1) program.between(unit.pMinMw / problem.baseMw, [p], unit.pMaxMw / problem.baseMw);
      addGeneratorCost(program, problem, unit, p);
    }
  });
}

/** (19s), with the magnitude of the power as its two signs. */
export function imposePaperMargin(
  { nodes, stations }: Problem,
  base: Pick<BaseCase, 'program' | 'v'>,
  pDc: readonly Affine[],
): void {
  stations.forEach(({ node, marginSlope }, station) => {
    const v = base.v[node];
    if (marginSlope === 0 || !v) return;
    for (const slope of [marginSlope, -marginSlope]) {
      base.program.between(nodes[node].vMin, [v, times(slope, pDc[station])], nodes[node].vMax);
    }
  });
}

export function allLimitsOf({ limits, stations, ac }: BaseCase): Limit[] {
  return [...limits, ...stations.flatMap((station) => station.limits), ...(ac?.limits ?? [])];
}

/** The whole of (19) on the problem's own topology. */
export function dispatchProgram(problem: Problem, start: Estimate): BaseCase {
  const base = baseCaseOf(problem, start);
  addCosts(problem, base);
  if (base.ac) fixReferenceAngles(base.program, problem.grid, base.ac);
  impose(base.program, allLimitsOf(base));
  imposePaperMargin(
    problem,
    base,
    base.stations.map(({ pDc }) => pDc),
  );
  return base;
}

/** The second keeps further from the limits at first, which is slower and gets round more. */
const FIRST_MUS = [1e-2, 1];

/** A checked local optimum near `start`. */
export function localDispatch(problem: Problem, start: Estimate, deadline?: Deadline): Checked | undefined {
  const base = dispatchProgram(problem, start);
  for (const firstMu of FIRST_MUS) {
    const solution = solveNonlinear(base.program, { deadline, firstMu });
    const point = solution && checkedAt(problem, base, solution);
    if (point || deadline?.hasPassed) return point;
  }
  return undefined;
}

/** A DC grid alone is settled by the droop power flow, which the plant's set-points will be checked by too. */
export function checkedAt(problem: Problem, base: BaseCase, solution: LocalOptimum): Checked | undefined {
  if (!base.ac) return recover(problem, base.estimateAt(solution.x));
  return checked(problem, base.pointAt(solution, problem.valuation?.lossPricePerMwh));
}
