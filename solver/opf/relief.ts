import { acNodesOf } from '../flow/ac-node.ts';
import type { GridCase } from '../grid/case.ts';
import type { OperatingPoint, Violation } from '../grid/operating-point.ts';
import { islandsOf, topologyOf } from '../grid/topology.ts';
import { minus, sum, times, valueAt } from '../numerics/affine.ts';
import type { Deadline } from '../numerics/deadline.ts';
import { lineariseSuccessively } from './branch-flow/linearise.ts';
import { certify, TOLERANCE_PU } from './certificate.ts';
import { flatEstimate } from './dispatch.ts';
import { heldAt, problemOf } from './problem.ts';
import { estimateAt, recover } from './recover.ts';

export interface Relief {
  /** The sum of the changes' sizes. */
  reliefMw: number;
  /** Negative sheds load. Positive adds load, or curtails generation that must run. */
  changes: { element: 'converter' | 'dc-injection'; elementId: string; loadMw: number }[];
  /** The limits on supply that the relieved dispatch sits on. */
  supplyLimits: Violation[];
}

/** A MW of relief costs this many MW of loss, so that none is spent on saving losses. */
const RELIEF_PRICE = 100;

/** Keeps the relieved dispatch a hair inside the ratings, which its high price would otherwise press it against. */
const RATING_SHARE = 1 - 1e-5;
const ON_LIMIT_SHARE = 1e-4;

/**
 * The least change of load, at AC nodes and DC injections, with which the present topology has a dispatch with no
 * margin. That dispatch is checked; that no smaller change would do is a local optimum, not a proof.
 */
export function leastRelief(original: GridCase, deadline: Deadline): Relief | undefined {
  const grid = withInjectionsAsLoads(original);
  const problem = heldAt(problemOf(grid), topologyOf(grid));
  const { baseMw, stations } = problem;
  const nodes = acNodesOf(grid);
  const widened = stations.map((station) => ({
    ...station,
    netMin: Math.min(station.netMin, 0) - station.converter.iMaxPu,
    netMax: station.netMax + Math.max(nodes[station.index].loadMw, 0) / baseMw,
  }));
  const lines = problem.lines.map((line) => ({
    ...line,
    forward: line.forward * RATING_SHARE,
    backward: line.backward * RATING_SHARE,
  }));
  const settled = lineariseSuccessively(
    { ...problem, lines, stations: widened },
    flatEstimate(problem),
    deadline,
    (model) => {
      stations.forEach(({ netMin, netMax }, station) => {
        const change = model.program.variable(0, widened[station].netMax - widened[station].netMin);
        model.program.between(minus(netMin, change), model.net[station], sum(netMax, change));
        model.program.addCost(times(RELIEF_PRICE * baseMw, change));
      });
    },
  );
  if (!settled) return undefined;

  const exact = stations.map(({ converter, netMin, netMax }, station) => {
    const net = valueAt(settled.x, settled.model.net[station]);
    return { converterId: converter.id, loadMw: (Math.min(Math.max(net, netMin), netMax) - net) * baseMw };
  });
  const added = exact.map(({ converterId, loadMw }) => ({ id: '', converter: converterId, pMw: loadMw }));
  const relieved = { ...grid, loads: [...grid.loads, ...added] };
  const point = recover({ ...problem, grid: relieved }, estimateAt(settled.x, settled.model));
  if (!point) return undefined;
  const changes = exact
    .filter(({ loadMw }) => Math.abs(loadMw) > TOLERANCE_PU * grid.baseMva)
    .map(({ converterId, loadMw }): Relief['changes'][number] => {
      const element = converterId.startsWith(STAND_IN) ? 'dc-injection' : 'converter';
      return { element, elementId: converterId.replace(STAND_IN, ''), loadMw };
    });
  const reliefMw = changes.reduce((total, { loadMw }) => total + Math.abs(loadMw), 0);
  const isShort = changes.some(({ loadMw }) => loadMw < 0);
  return { reliefMw, changes, supplyLimits: reliefMw > 0 ? supplyLimitsAt(relieved, point, isShort) : [] };
}

/** Begins the id of a converter that stands for a DC injection. */
const STAND_IN = '\0';
const IDEAL_CONVERTER = {
  inService: true,
  qMinMvar: -1,
  qMaxMvar: 1,
  rPu: 0,
  xPu: 0,
  lossAPu: 0,
  lossBPu: 0,
  lossCPu: 0,
  vAcMinPu: 0.9,
  vAcMaxPu: 1,
  vConvMaxPu: 1,
  modulationMax: 2,
  droopPu: 0,
  fluctuation: 0,
};

/** Each energised DC injection becomes a load behind an ideal converter, where it can be changed like any other. */
function withInjectionsAsLoads(grid: GridCase): GridCase {
  const fed = new Set(grid.converters.filter(({ inService }) => inService).map(({ bus }) => bus));
  const islands = islandsOf(grid).map((buses) => buses.map((bus) => grid.buses[bus].id));
  const energised = new Set(islands.filter((ids) => ids.some((id) => fed.has(id))).flat());
  const [converters, loads] = [[...grid.converters], [...grid.loads]];
  for (const { id: injectionId, bus, pMw } of grid.dcInjections.filter(({ bus }) => energised.has(bus))) {
    const [id, pMaxMw] = [STAND_IN + injectionId, 2 * Math.abs(pMw) + 1];
    converters.push({ ...IDEAL_CONVERTER, id, bus, pMinMw: -pMaxMw, pMaxMw, iMaxPu: pMaxMw / grid.baseMva });
    loads.push({ id, converter: id, pMw: -pMw });
  }
  return { ...grid, converters, loads, dcInjections: [] };
}

function supplyLimitsAt(grid: GridCase, point: OperatingPoint, isShort: boolean): Violation[] {
  const generators = grid.generators.flatMap(({ id, pMinMw, pMaxMw }, index): Violation[] => {
    const [value, limit] = [point.generators[index].pMw, isShort ? pMaxMw : pMinMw];
    const isOnLimit = limit !== 0 && Math.abs(value / limit - 1) < ON_LIMIT_SHARE;
    return isOnLimit ? [{ quantity: 'generator-power', elementId: id, value, limit, unit: 'MW' }] : [];
  });
  const scale = 1 - ON_LIMIT_SHARE;
  const converters = grid.converters.map((converter) => {
    const { pMinMw, pMaxMw, iMaxPu } = converter;
    return { ...converter, pMinMw: scale * pMinMw, pMaxMw: scale * pMaxMw, iMaxPu: scale * iMaxPu };
  });
  const violations = certify({ ...grid, converters }, point).violations.filter(
    ({ elementId }) => !elementId.startsWith(STAND_IN),
  );
  return [...generators, ...violations.map((violation) => ({ ...violation, limit: violation.limit / scale }))];
}
