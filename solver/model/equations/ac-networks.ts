import { DEGREE } from '../../case/ac-case.ts';
import type { GridCase } from '../../case/case.ts';
import type { OperatingPoint } from '../../case/operating-point.ts';
import { type Affine, times, type Variable } from '../../numerics/affine.ts';
import { product, scaled, valueOf } from '../../numerics/nonlinear/expression.ts';
import type { LocalOptimum } from '../../numerics/nonlinear/iterate.ts';
import type { NonlinearProgram } from '../../numerics/nonlinear/program.ts';
import { type AcNetwork, acNetworkOf } from '../ac-network.ts';
import { addAcBranch, type PolarVoltage } from '../elements/ac-branch.ts';
import type { Limit } from '../elements/limit.ts';
import type { ComplexPower } from '../elements/phasor.ts';
import { addWholeStation, type WholeStation } from '../elements/whole-station.ts';
import type { Network } from '../network.ts';
import { linearFlowAngles, seriesAngle, withinHalfTurn } from './start-angles.ts';

/** The AC networks in a nonlinear program, joined to its DC grid. No limit is imposed, and nothing has a cost yet. */
export interface AcModel {
  network: AcNetwork;
  /** Undefined on dead nodes. */
  voltages: (PolarVoltage | undefined)[];
  /** In the order of the network's. */
  generators: { p: Variable; q: Variable }[];
  /** By station; undefined where it has an AC node of its own. */
  stations: (WholeStation | undefined)[];
  limits: Limit[];
  /** By node: the rows of its active and reactive balance, if it is live. */
  balanceRows: ({ p: number; q: number } | undefined)[];
  /** Completes the state of the DC grid. With `pricePerMwh`, the value of a multiplier of 1, buses get their prices. */
  pointAt(solution: LocalOptimum, dc: OperatingPoint, pricePerMwh?: number): OperatingPoint;
}

/** No voltage is looked for below this: an island has collapsed there. */
const LOWEST_VOLTAGE_PU = 0.3;

/** Each station has its DC voltage and power in `dcEnds`. Angles are left free: the problem chooses their references. */
export function addAcNetworks(
  program: NonlinearProgram,
  dc: Network,
  dcEnds: readonly { vDc: Affine; pDc: Variable }[],
): AcModel {
  const { grid, baseMw } = dc;
  const network = acNetworkOf(dc);
  const limits: Limit[] = [];
  const voltages = new Array<PolarVoltage | undefined>(network.nodes.length).fill(undefined);
  const surpluses = network.nodes.map((): ComplexPower[] => []);
  for (const index of network.islands.flat()) {
    const { vMin, vMax, pLoad, qLoad, g, b } = network.nodes[index];
    const v = program.variable(LOWEST_VOLTAGE_PU, Infinity, 1);
    voltages[index] = { v, angle: program.variable() };
    limits.push({ quantity: 'ac-voltage', index, value: [v], least: vMin, most: vMax });
    surpluses[index].push({ p: [-pLoad, ...scaled(-g, product(v, v))], q: [-qLoad, ...scaled(b, product(v, v))] });
  }

  const branches = network.branches.map((branch, index) => {
    const [from, to] = [voltages[branch.from], voltages[branch.to]];
    if (!branch.closed || !from || !to) return undefined;
    const model = addAcBranch(program, branch, index, from, to);
    for (const end of ['from', 'to'] as const) {
      surpluses[branch[end]].push({ p: scaled(-1, model[end].p), q: scaled(-1, model[end].q) });
    }
    limits.push(...model.limits);
    return model;
  });

  const generators = network.generators.map(({ index, node, unit }) => {
    const { pMinMw, pMaxMw, qMinMvar = -Infinity, qMaxMvar = Infinity } = unit;
    const p = program.variable(-Infinity, Infinity, (pMinMw + pMaxMw) / 2 / baseMw);
    const q = program.variable();
    surpluses[node].push({ p: [p], q: [q] });
    limits.push(
      { quantity: 'generator-power', index, value: [p], least: pMinMw / baseMw, most: pMaxMw / baseMw },
      { quantity: 'generator-reactive-power', index, value: [q], least: qMinMvar / baseMw, most: qMaxMvar / baseMw },
    );
    if (unit.mvarPerMw !== undefined) {
      const value = [q, times(-unit.mvarPerMw, p)];
      limits.push({ quantity: 'generator-reactive-power', index, value, least: 0, most: 0 });
    }
    return { p, q };
  });

  const stations = dc.stations.map((station, index) => {
    const node = network.stationNodes[index];
    if (!station.converter.ac) return undefined;
    const vAc = (voltages[node] as PolarVoltage).v;
    const model = addWholeStation(program, dc, station, station.converter.ac, { ...dcEnds[index], vAc });
    surpluses[node].push(model.grid);
    return model;
  });

  const balanceRows = surpluses.map((parts, node) => {
    if (!voltages[node]) return undefined;
    return { q: program.equal(parts.flatMap(({ q }) => q)), p: program.equal(parts.flatMap(({ p }) => p)) };
  });

  // Whole turns matter only to a limit on the angle across a branch. Other tools give angles within ±180°.
  const hasAngleLimit = network.branches.some(({ angleMin, angleMax }) => [angleMin, angleMax].some(Number.isFinite));
  const shownAngle = (angle: number): number => (hasAngleLimit ? angle : withinHalfTurn(angle));

  const pointAt: AcModel['pointAt'] = ({ x, multipliers }, point, pricePerMwh) => {
    const inMw = (power?: ComplexPower): number[] =>
      [power?.p, power?.q].map((part) => valueOf(x, part ?? []) * baseMw);
    const outputs = (grid.acGenerators ?? []).map(({ id }) => ({ id, pMw: 0, qMvar: 0 }));
    network.generators.forEach(({ index }, at) => {
      [outputs[index].pMw, outputs[index].qMvar] = inMw({ p: [generators[at].p], q: [generators[at].q] });
    });
    const converters = [...point.converters];
    dc.stations.forEach(({ index }, at) => {
      const [pGridMw, qGridMvar] = inMw(stations[at]?.grid);
      if (stations[at]) converters[index] = { ...converters[index], pGridMw, qGridMvar };
    });
    const servedMw = baseMw * network.nodes.reduce((sum, { pLoad }, node) => (voltages[node] ? sum + pLoad : sum), 0);
    return {
      ...point,
      lossMw: outputs.reduce((sum, { pMw }) => sum + pMw, point.lossMw - servedMw),
      converters,
      generators: [...point.generators, ...outputs],
      acBuses: (grid.acBuses ?? []).map(({ id }, node) => {
        const [voltage, row] = [voltages[node], balanceRows[node]?.p];
        if (!voltage || row === undefined) return { id, vPu: 0, angleDeg: 0 };
        const price = pricePerMwh !== undefined && { pricePerMwh: -multipliers[row] * pricePerMwh };
        return { id, vPu: x[voltage.v.index], angleDeg: shownAngle(x[voltage.angle.index]) / DEGREE, ...price };
      }),
      acBranches: (grid.acBranches ?? []).map(({ id }, index) => {
        const [[fromMw, fromMvar], [toMw, toMvar]] = [inMw(branches[index]?.from), inMw(branches[index]?.to)];
        return { id, fromMw, fromMvar, toMw, toMvar };
      }),
    };
  };
  return { network, voltages, generators, stations, limits, balanceRows, pointAt };
}

/** Each reference bus at its own angle, or 0 at the first bus of an island that has none. The others start from there. */
export function fixReferenceAngles(program: NonlinearProgram, { acBuses = [] }: GridCase, ac: AcModel): void {
  const { network, voltages } = ac;
  for (const island of network.islands) {
    const references = island.filter((node) => acBuses[node].reference);
    for (const node of references.length > 0 ? references : [island[0]]) {
      const { fixedAngle } = network.nodes[node];
      program.narrow((voltages[node] as PolarVoltage).angle, fixedAngle, fixedAngle);
    }
  }
  startAngles(program, ac);
}

/** No steady state has more across the impedance of a branch, so starting angles that do have left a phase shift out. */
const MOST_SERIES_ANGLE = 60 * DEGREE;

/** Once the references are fixed. An island keeps the starting angles that it was given, unless they are flat or implausible. */
export function startAngles(program: NonlinearProgram, { network, voltages }: AcModel): void {
  const { lower, upper, start } = program;
  const variables = voltages.map((voltage) => voltage?.angle.index ?? -1);
  const fixed = new Map(
    network.islands.flat().flatMap((node): [number, number][] => {
      return lower[variables[node]] === upper[variables[node]] ? [[node, lower[variables[node]]]] : [];
    }),
  );
  const given = variables.map((variable, node) => fixed.get(node) ?? start[variable]);
  const implausible = new Set(
    network.branches
      .filter((branch) => branch.closed && Math.abs(seriesAngle(branch, given)) > MOST_SERIES_ANGLE)
      .map(({ from }) => from),
  );
  const linear = linearFlowAngles(network, fixed);
  for (const island of network.islands) {
    const isFlat = island.every((node) => start[variables[node]] === start[variables[island[0]]]);
    if (isFlat || island.some((node) => implausible.has(node)))
      for (const node of island) start[variables[node]] = linear[node];
  }
}
