import type { GridCase } from '../../case/case.ts';
import type { Violation } from '../../case/operating-point.ts';
import { islandsOf } from '../../case/topology.ts';
import { describeAmount } from '../../case/units.ts';
import { named, nameSomeOf } from '../../case/wording.ts';
import { describeViolation, worsened } from '../../model/limits.ts';
import {
  type Contingency,
  describeEffect,
  describeOutage,
  isWithstood,
  type OutageRef,
  rankContingencies,
} from './contingencies.ts';

/** What a change of topology makes worse. */
export type Risk =
  /** One outage would cut off load that it does not cut off now. */
  | { kind: 'single-fed'; outage: OutageRef; cutOffMw: number; beforeMw: number }
  /** A station, or a part of the grid, would depend on one line, where it has two paths now. */
  | { kind: 'radial'; outage: OutageRef; islandedBusIds: string[]; lostInfeedMw: number; converterId?: string }
  /** A contingency with an N-1 violation afterwards, which is secure now or has less excess. `violation` is what grows, if not its worst. */
  | { kind: 'worse-outage'; after: Contingency; wasWithstood: boolean; violation?: Violation }
  /** There was no time for the contingency analysis. */
  | { kind: 'outages-unchecked' }
  /** By the AC/DC power flow, at some step. */
  | { kind: 'ac-overload'; violation: Violation }
  /** That power flow found no steady state, or not in time. */
  | { kind: 'ac-unchecked' };

/** A contingency's excess must grow by this share of the limit to count as worse. */
const WORSE_SHARE = 0.01;
/** Loads are measured, so the same load reads a little differently from one time to the next. */
const MORE_LOAD_SHARE = 1e-3;

/** By contingency, with loss of load first. The loss of a line that is open now is compared with the intact grid. */
export function outageRisks(before: readonly Contingency[], after: readonly Contingency[]): Risk[] {
  const known = new Map(before.map((each) => [describeOutage(each.outage), each]));
  const [load, limits]: Risk[][] = [[], []];
  for (const contingency of rankContingencies(after)) {
    const { outage, cutOffMw, collapsedBusIds, violations } = contingency;
    const was = known.get(describeOutage(outage));
    const beforeMw = was?.cutOffMw ?? 0;
    const collapses = collapsedBusIds.length > (was?.collapsedBusIds.length ?? 0);
    const grown = was?.collapsedBusIds.length
      ? undefined
      : worsened(was?.violations ?? [], violations, WORSE_SHARE).at(0);
    if (cutOffMw > beforeMw * (1 + MORE_LOAD_SHARE)) load.push({ kind: 'single-fed', outage, cutOffMw, beforeMw });
    else if (collapses || grown) {
      const violation = collapses || grown === violations[0] ? undefined : grown;
      limits.push({
        kind: 'worse-outage',
        after: contingency,
        wasWithstood: !was || isWithstood(was),
        ...(violation && { violation }),
      });
    }
  }
  return [...load, ...limits];
}

/**
 * The lines that would be the only path to some station, and whose loss would split what is one mesh of `grid` now.
 */
export function radialRisks(grid: GridCase, before: readonly Contingency[], after: readonly Contingency[]): Risk[] {
  const bridges = new Set(before.flatMap(({ outage, islandedBusIds }) => (islandedBusIds?.length ? outage.id : [])));
  const meshed = grid.lines.map(({ id, closed }) => closed && !bridges.has(id));
  const meshes = islandsOf(grid, meshed).map((buses) => buses.map((bus) => grid.buses[bus].id));
  const stations = new Set(
    [...grid.converters.filter(({ inService }) => inService), ...grid.dcInjections].map(({ bus }) => bus),
  );
  return rankContingencies(after).flatMap((contingency): Risk[] => {
    const { outage, islandedBusIds = [], lostInfeedMw = 0, lostInfeedConverterId: converterId } = contingency;
    if (!islandedBusIds.some((id) => stations.has(id))) return [];
    const islanded = new Set(islandedBusIds);
    if (!meshes.some((mesh) => mesh.some((id) => islanded.has(id) !== islanded.has(mesh[0])))) return [];
    return [{ kind: 'radial', outage, islandedBusIds, lostInfeedMw, ...(converterId && { converterId }) }];
  });
}

/** The contingency that it concerns, if any. */
export function outageOf(risk: Risk): OutageRef | undefined {
  if (risk.kind === 'worse-outage') return risk.after.outage;
  return 'outage' in risk ? risk.outage : undefined;
}

export function putsLoadAtRisk({ kind }: Risk): boolean {
  return kind === 'single-fed';
}

/** What rules an option out under `n-1`. Unchecked contingencies may hide any violation. */
export function lowersSecurity(risk: Risk): boolean {
  return risk.kind === 'worse-outage' ? risk.wasWithstood : putsLoadAtRisk(risk) || risk.kind === 'outages-unchecked';
}

/** A sentence for the operator. */
export function describeRisk(risk: Risk): string {
  switch (risk.kind) {
    case 'single-fed': {
      const now = risk.beforeMw > 0 ? describeAmount(risk.beforeMw, 'MW') : 'none';
      return `Afterwards, ${describeOutage(risk.outage)} would cut off ${describeAmount(risk.cutOffMw, 'MW')} of load, against ${now} now.`;
    }
    case 'radial': {
      const { outage, islandedBusIds, lostInfeedMw, converterId } = risk;
      const infeed = converterId
        ? `: its loss would take ${describeAmount(lostInfeedMw, 'MW')} of infeed from ${named('converter', converterId)}`
        : '';
      return `Afterwards, ${nameSomeOf('bus', islandedBusIds)} would depend on ${named(outage.kind, outage.id)} alone${infeed}.`;
    }
    case 'worse-outage': {
      const how = risk.wasWithstood ? 'would no longer be N-1 secure' : 'would be worse';
      return `Afterwards, ${describeOutage(risk.after.outage)} ${how}: ${risk.violation ? describeViolation(risk.violation) : describeEffect(risk.after)}.`;
    }
    case 'outages-unchecked':
      return 'The contingency analysis of the new topology did not finish in time.';
    case 'ac-overload':
      return `On the AC side, ${describeViolation(risk.violation)}.`;
    case 'ac-unchecked':
      return 'The AC/DC power flow found no steady state for it in time, so its effect on the AC side is not known.';
  }
}
