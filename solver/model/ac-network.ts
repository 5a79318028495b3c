import { acAreasOf, isEnergised } from '../case/ac-areas.ts';
import { type AcGenerator, DEGREE } from '../case/ac-case.ts';
import { indexById } from '../case/topology.ts';
import type { Network } from './network.ts';

/** The AC networks of a case, by index and per unit on its network's base. */
export interface AcNetwork {
  nodes: AcNetworkNode[];
  branches: AcNetworkBranch[];
  /** Those in service on energised nodes; `index` is among the case's AC generators. */
  generators: { index: number; node: number; unit: AcGenerator }[];
  /** By station; −1 where it has an AC node of its own. */
  stationNodes: number[];
  /** The nodes of each synchronous area that is energised. */
  islands: number[][];
}

export interface AcNetworkNode {
  vMin: number;
  vMax: number;
  pLoad: number;
  qLoad: number;
  /** What its shunt draws, and gives, at 1 pu. */
  g: number;
  b: number;
  /** In radians: its angle wherever that is fixed. 0 unless it is a reference bus. */
  fixedAngle: number;
}

export interface AcNetworkBranch {
  from: number;
  to: number;
  closed: boolean;
  r: number;
  x: number;
  /** At each end. */
  halfB: number;
  tap: number;
  /** Angles are in radians. */
  shift: number;
  angleMin: number;
  angleMax: number;
  sMax: number;
}

export function acNetworkOf({ grid, baseMw, stations }: Network): AcNetwork {
  const { acBuses = [], acBranches = [], acGenerators = [], acLoads = [] } = grid;
  const ratio = baseMw / grid.baseMva;
  const nodeOf = indexById(acBuses);
  const nodes = acBuses.map((bus): AcNetworkNode => ({
    vMin: bus.vMinPu,
    vMax: bus.vMaxPu,
    pLoad: 0,
    qLoad: 0,
    g: (bus.shuntMw ?? 0) / baseMw,
    b: (bus.shuntMvar ?? 0) / baseMw,
    fixedAngle: bus.reference ? (bus.referenceAngleDeg ?? 0) * DEGREE : 0,
  }));
  for (const { bus, pMw, qMvar = 0 } of acLoads) {
    nodes[nodeOf(bus)].pLoad += pMw / baseMw;
    nodes[nodeOf(bus)].qLoad += qMvar / baseMw;
  }
  const branches = acBranches.map((branch): AcNetworkBranch => ({
    from: nodeOf(branch.from),
    to: nodeOf(branch.to),
    closed: branch.inService,
    r: branch.rPu * ratio,
    x: branch.xPu * ratio,
    halfB: (branch.bPu ?? 0) / 2 / ratio,
    tap: branch.tap ?? 1,
    shift: (branch.shiftDeg ?? 0) * DEGREE,
    angleMin: (branch.angleMinDeg ?? -Infinity) * DEGREE,
    angleMax: (branch.angleMaxDeg ?? Infinity) * DEGREE,
    sMax: (branch.limitMva ?? Infinity) / baseMw,
  }));
  const converters = stations.map(({ converter }) => converter);
  const islands = acAreasOf({ ...grid, converters })
    .filter(isEnergised)
    .map(({ buses }) => buses);
  const energised = new Set(islands.flat());
  const generators = acGenerators.flatMap((unit, index) =>
    unit.inService && energised.has(nodeOf(unit.bus)) ? [{ index, node: nodeOf(unit.bus), unit }] : [],
  );
  const stationNodes = converters.map(({ ac }) => (ac ? nodeOf(ac.bus) : -1));
  return { nodes, branches, generators, stationNodes, islands };
}
