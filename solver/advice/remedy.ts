import { caseWithout, type OutageRef } from '../analysis/contingency/contingencies.ts';
import { droopFlow } from '../analysis/power-flow/droop-flow.ts';
import { suppliedPart } from '../analysis/power-flow/supply.ts';
import type { DcLayer } from '../case/forms.ts';
import type { OperatingPoint, SetPoint } from '../case/operating-point.ts';
import { toleranceMwOf } from '../case/tolerance.ts';
import { type Operation, operationsTo, topologyOf } from '../case/topology.ts';
import { networkOf } from '../model/compile.ts';
import { canRegulate } from '../model/elements/station.ts';
import { dcIslandsOf } from '../model/network.ts';
import { Deadline } from '../numerics/deadline.ts';
import { hasDispatch, type LoadChange, type SolveOptions } from '../problems/dispatch/result.ts';
import { leastShedding } from '../problems/emergency/load-shedding.ts';
import { solve } from '../problems/solve.ts';
import { fullyMeshed } from './rules.ts';
import type { AdviceOptions } from './switch-option.ts';

/** What to do after an insecure contingency: the mildest of redispatch, a switch and shedding that will do. */
export interface Remedy {
  outage: OutageRef;
  /** `none`: nothing was found in time. */
  kind: 'redispatch' | 'switch' | 'shedding' | 'none';
  operations: Operation[];
  /** How far each converter's power into the DC grid moves from where the outage leaves it, largest first. */
  moves: { converterId: string; pDcMw: number }[];
  shedding: LoadChange[];
}

/** A move below this share of the largest is not worth naming. */
const NOTABLE_SHARE = 0.02;

const ROUGH: SolveOptions = { margin: 'none', security: 'none', gap: 1e-2 };

/** Works out ahead of time what brings the grid back within its continuous limits after an outage. */
export function remedyFor(
  grid: DcLayer,
  setPoints: readonly SetPoint[],
  outage: OutageRef,
  { maxOperations, timeLimitS, now }: Pick<AdviceOptions, 'maxOperations' | 'timeLimitS' | 'now'>,
): Remedy {
  const deadline = new Deadline(timeLimitS * 1000, now);
  const postContingency = caseWithout(grid, outage);
  const { converters } = droopFlow(postContingency, setPoints);
  const remedy = (kind: Remedy['kind'], reached?: OperatingPoint, shedding: LoadChange[] = []): Remedy => {
    const moves = (reached?.converters ?? []).map(({ id, pDcMw }, at) => ({
      converterId: id,
      pDcMw: pDcMw - converters[at].pDcMw,
    }));
    const leastMw = Math.max(
      NOTABLE_SHARE * Math.max(0, ...moves.map(({ pDcMw }) => Math.abs(pDcMw))),
      toleranceMwOf(grid),
    );
    const notable = moves
      .filter(({ pDcMw }) => Math.abs(pDcMw) > leastMw)
      .sort((one, other) => Math.abs(other.pDcMw) - Math.abs(one.pDcMw));
    const operations = reached ? operationsTo(postContingency, topologyOf(reached)) : [];
    return { outage, kind, operations, moves: notable, shedding };
  };

  // What the outage disconnects from every source is no part of the problem, unless a line can be closed to it.
  const supplied = suppliedPart(postContingency, unreachableBusIds(fullyMeshed(postContingency)));
  for (let most = 0; most <= maxOperations && (most === 0 || !deadline.hasPassed); most++) {
    const timeLimitS = deadline.remainingMs / 1000 / (maxOperations - most + 2);
    const result = solve(supplied, { ...ROUGH, maxOperations: most, timeLimitS, now });
    if (hasDispatch(result)) return remedy(most === 0 ? 'redispatch' : 'switch', result);
  }
  const plan = leastShedding(suppliedPart(postContingency, unreachableBusIds(postContingency)), deadline);
  return plan ? remedy('shedding', plan.point, plan.changes) : remedy('none');
}

/** The buses of islands with no converter that can regulate. */
function unreachableBusIds(grid: DcLayer): Set<string> {
  const network = networkOf(grid);
  const regulated = new Set(network.stations.filter(canRegulate).map(({ node }) => node));
  const nodes = dcIslandsOf(network).filter((island) => !island.some((node) => regulated.has(node)));
  return new Set(nodes.flat().map((node) => grid.buses[node].id));
}
