import { type GridCase, hasAcNetwork } from '../../case/case.ts';
import type { OperatingPoint, Violation } from '../../case/operating-point.ts';
import { toleranceMwOf } from '../../case/tolerance.ts';
import { certify } from '../../certificate/certify.ts';
import { withoutCosts } from '../../model/elements/generator.ts';
import { impose } from '../../model/elements/limit.ts';
import { allLimitsOf, baseCaseOf } from '../../model/equations/base-case.ts';
import { liveStart } from '../../model/equations/dc-grid.ts';
import { flatEstimate } from '../../model/equations/estimate.ts';
import { stateOf } from '../../model/point.ts';
import { portOf } from '../../model/returns.ts';
import { type Affine, minus, sum, times, valueAt } from '../../numerics/affine.ts';
import type { Deadline } from '../../numerics/deadline.ts';
import { solveNonlinear } from '../../numerics/nonlinear/interior-point.ts';
import { NonlinearProgram } from '../../numerics/nonlinear/program.ts';
import { addCosts } from '../dispatch/local-dispatch.ts';
import { staticProblemOf } from '../dispatch/problem.ts';
import { recover } from '../dispatch/recover.ts';
import type { LoadChange } from '../dispatch/result.ts';

export interface SheddingPlan {
  /** The sum of the changes' sizes. */
  reliefMw: number;
  changes: LoadChange[];
  /** The dispatch once they are made. */
  point: OperatingPoint;
  /** The limits on supply that bind in that dispatch. */
  supplyLimits: Violation[];
}

/** A MW of shedding costs this many MW of loss, so that none is spent on saving losses. */
const SHEDDING_PRICE = 100;

const ON_LIMIT_SHARE = 1e-4;

/**
 * The least change of load, at AC nodes and DC injections, with which the present topology has a dispatch with no
 * margin. That dispatch is checked; that no smaller change would do is a local optimum, not a proof. It is not
 * sought within AC networks.
 */
export function leastShedding(given: GridCase, deadline: Deadline): SheddingPlan | undefined {
  if (hasAcNetwork(given)) return undefined;
  const problem = staticProblemOf(withoutCosts(given));
  const { grid, baseMw } = problem;
  const program = new NonlinearProgram();
  const changes: { element: LoadChange['element']; elementId: string; load: Affine }[] = [];
  const addChange = (element: LoadChange['element'], elementId: string, mostShed: number): Affine => {
    const [shed, added] = [program.variable(0, Math.max(mostShed, 0)), program.variable(0, Infinity)];
    program.addCost([times(SHEDDING_PRICE, sum(shed, added))]);
    return changes[changes.push({ element, elementId, load: minus(added, shed) }) - 1].load;
  };

  const isLive = liveStart(problem, flatEstimate(problem).v);
  const inflows = grid.dcInjections
    .map((injection) => ({ ...injection, ...portOf(problem, injection) }))
    .filter(({ node }) => isLive[node])
    .map(({ id, node, far, pMw }) => ({ node, far, power: [times(-1, addChange('dc-injection', id, -pMw / baseMw))] }));
  const stations = problem.stations.map((station) => ({
    ...station,
    netMin: Math.min(station.netMin, 0) - station.converter.iMaxPu,
    netMax: station.netMax + Math.max(station.load, 0),
  }));
  const base = baseCaseOf({ ...problem, stations }, flatEstimate(problem), inflows, program);
  problem.stations.forEach(({ converter, load, netMin, netMax }, index) => {
    program.between(netMin, [base.stations[index].net ?? 0, addChange('converter', converter.id, load)], netMax);
  });
  addCosts(problem, base);
  impose(program, allLimitsOf(base));
  const { solution } = solveNonlinear(program, { deadline, firstMu: 1 });
  if (!solution) return undefined;

  const exact = changes.map(({ element, elementId, load }) => ({
    element,
    elementId,
    loadMw: valueAt(solution.x, load) * baseMw,
  }));
  const shedGrid = withShedding(grid, exact);
  const shedProblem = staticProblemOf(shedGrid);
  const { v, pDc } = base.estimateAt(solution.x);
  const point = recover(shedProblem, { v, pDc: pDc.map((power) => (power * baseMw) / shedProblem.baseMw) });
  if (!point) return undefined;
  const toleranceMw = toleranceMwOf(grid);
  const needed = exact.filter(({ loadMw }) => Math.abs(loadMw) > toleranceMw);
  const reliefMw = needed.reduce((total, { loadMw }) => total + Math.abs(loadMw), 0);
  const isShort = needed.some(({ loadMw }) => loadMw < 0);
  return {
    reliefMw,
    changes: needed,
    point: stateOf(point),
    supplyLimits: reliefMw > 0 ? supplyLimitsAt(shedGrid, point, isShort) : [],
  };
}

/** The case with these changes of load made. */
function withShedding(grid: GridCase, changes: readonly LoadChange[]): GridCase {
  const changeAt = (id: string): number =>
    changes.find(({ element, elementId }) => element === 'dc-injection' && elementId === id)?.loadMw ?? 0;
  const added = changes
    .filter(({ element }) => element === 'converter')
    .map(({ elementId, loadMw }) => ({ id: '', converter: elementId, pMw: loadMw }));
  return {
    ...grid,
    loads: [...grid.loads, ...added],
    dcInjections: grid.dcInjections.map((injection) => ({ ...injection, pMw: injection.pMw - changeAt(injection.id) })),
  };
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
  const violations = certify({ ...grid, converters }, point).violations;
  return [...generators, ...violations.map((violation) => ({ ...violation, limit: violation.limit / scale }))];
}
