// Why a power flow or an optimisation has no result, for a user to act on.
import { type AcArea, acAreasOf, isEnergised } from '../case/ac-areas.ts';
import type { GridCase } from '../case/case.ts';
import type { Violation } from '../case/operating-point.ts';
import { QUANTITIES } from '../case/quantities.ts';
import { describeAmount } from '../case/units.ts';
import { busName, listSome, nameSome } from '../case/wording.ts';
import type { PowerMismatch } from '../model/equations/mismatches.ts';
import { describeViolation, worstFirst } from '../model/limits.ts';
import type { NonlinearFailure } from '../numerics/nonlinear/interior-point.ts';

/** The state nearest to a solution, as a restoration phase finds it. */
export interface Infeasibility {
  violations: Violation[];
  mismatches: PowerMismatch[];
}

/** Plain JSON. Both lists are worst first. */
export interface Diagnosis extends Infeasibility {
  cause: NonlinearFailure;
  /** The AC islands in which those lie, each by its first bus. */
  acIslands: string[];
  /** All this in a few sentences, with what to try. */
  message: string;
}

const CAUSES: Record<NonlinearFailure, string> = {
  'locally-infeasible': 'The solver found local infeasibility',
  stalled: 'The solver stalled',
  'time-limit': 'The solver ran out of time',
};

/** Of each list. The message is also an alarm's. */
const MOST_QUOTED = 2;

const ADVICE = {
  flow: 'Check the loads and set-points there.',
  dispatch: 'Check those limits, the loads, and what is out of service.',
  time: 'Allow it more time.',
  feasible: 'The equations and limits can all be met, so try without a margin or security, and check the costs.',
  unknown: 'Check for impedances, taps and ratings that are far out of scale.',
};

export function isDiagnosis(result: object): result is Diagnosis {
  return 'cause' in result;
}

export const NEEDS_REGULATION =
  'Each island needs a converter in droop or voltage control whose generators can balance it.';

/** Of a droop power flow that leaves these buses with no steady state. */
export function deadIslandsDiagnosis(busIds: readonly string[]): Diagnosis {
  const message = `${CAUSES['locally-infeasible']} at ${nameSome(busIds)}. ${NEEDS_REGULATION}`;
  return { cause: 'locally-infeasible', message, acIslands: [], violations: [], mismatches: [] };
}

export function isFeasible({ violations, mismatches }: Infeasibility): boolean {
  return violations.length + mismatches.length === 0;
}

/** `nearest` is undefined where the restoration phase failed too. */
export function diagnosisOf(
  grid: GridCase,
  sought: 'flow' | 'dispatch',
  nearest: Infeasibility | undefined,
  isOutOfTime: boolean,
): Diagnosis {
  const isInfeasible = nearest !== undefined && !isFeasible(nearest);
  const cause = isOutOfTime ? 'time-limit' : isInfeasible ? 'locally-infeasible' : 'stalled';
  const mismatches = nearest?.mismatches ?? [];
  const violations = worstFirst(nearest?.violations ?? []);
  const areas = acAreasOf(grid).filter(isEnergised);
  const acIslands = areas.filter(involves(grid, { violations, mismatches })).map(({ busId }) => busId);
  const islands = `AC ${acIslands.length > 1 ? 'islands' : 'island'} of ${nameSome(acIslands.map(busName))}`;
  const findings = [mismatches.map(describeMismatch), violations.map(describeViolation)]
    .filter((clauses) => clauses.length > 0)
    .map((clauses) => listSome(clauses, MOST_QUOTED));
  const shortages = sought === 'dispatch' ? shortagesOf(grid, areas) : [];
  const isExplained = isInfeasible || shortages.length > 0;
  const advice = isExplained ? ADVICE[sought] : nearest && sought === 'dispatch' ? ADVICE.feasible : ADVICE.unknown;
  const sentences = [
    `${CAUSES[cause]}${!isOutOfTime && areas.length > 1 && acIslands.length > 0 ? ` in the ${islands}` : ''}.`,
    ...shortages,
    ...(isInfeasible ? [`At best, on the present topology, ${findings.join('; ')}.`] : []),
    ...(isOutOfTime ? [ADVICE.time] : []),
    ...(isOutOfTime && !isExplained ? [] : [advice]),
  ];
  return { cause, message: sentences.join(' '), acIslands, violations, mismatches };
}

function describeMismatch({ network, busId, pMw, qMvar }: PowerMismatch): string {
  const part = (amount: number, unit: Violation['unit']): string[] =>
    amount === 0 ? [] : [`a ${amount > 0 ? 'deficit' : 'surplus'} of ${describeAmount(Math.abs(amount), unit)}`];
  return `${network.toUpperCase()} ${busName(busId)} would have ${[...part(pMw, 'MW'), ...part(qMvar, 'Mvar')].join(' and ')}`;
}

function involves(grid: GridCase, { violations, mismatches }: Infeasibility): (area: AcArea) => boolean {
  const { acBuses = [], acBranches = [], acGenerators = [], converters } = grid;
  const busIdOf = ({ quantity, elementId }: Violation): string | undefined => {
    const isIt = ({ id }: { id: string }): boolean => id === elementId;
    if (quantity === 'ac-voltage') return elementId;
    if (QUANTITIES[quantity].part === 'ac-network') return acBranches.find(isIt)?.from;
    if (QUANTITIES[quantity].part !== 'station') return undefined;
    return quantity.startsWith('generator') ? acGenerators.find(isIt)?.bus : converters.find(isIt)?.ac?.bus;
  };
  const busIds = new Set([
    ...violations.map(busIdOf),
    ...mismatches.flatMap(({ network, busId }) => (network === 'ac' ? busId : [])),
  ]);
  return ({ buses }) => buses.some((bus) => busIds.has(acBuses[bus].id));
}

/** Load beyond all that could supply it: in the whole grid, or else in single AC islands. */
function shortagesOf(grid: GridCase, areas: readonly AcArea[]): string[] {
  const totalMw = <Element>(list: readonly Element[], mwOf: (element: Element) => number): number =>
    list.reduce((sum, element) => sum + mwOf(element), 0);
  const shortage = (
    place: string,
    sources: string,
    loads: { pMw: number }[],
    units: { pMaxMw: number }[],
  ): string[] => {
    const [loadMw, mostMw] = [totalMw(loads, ({ pMw }) => pMw), totalMw(units, ({ pMaxMw }) => pMaxMw)];
    const [load, most] = [loadMw, mostMw].map((mw) => describeAmount(mw, 'MW'));
    return loadMw > mostMw ? [`${place} has ${load} of load, and its ${sources} can give ${most} at most.`] : [];
  };
  const running = new Set(grid.converters.flatMap(({ id, inService }) => (inService ? id : [])));
  const isConnected = ({ converter }: { converter: string }): boolean => running.has(converter);
  const loads = [
    ...grid.loads.filter(isConnected),
    ...grid.dcInjections.map(({ pMw }) => ({ pMw: -pMw })),
    ...areas.flatMap((area) => area.loads),
  ];
  const units = [...grid.generators.filter(isConnected), ...areas.flatMap((area) => area.generators)];
  const ofGrid = shortage('The grid', 'generators', loads, units);
  if (ofGrid.length > 0) return ofGrid;
  return areas.flatMap((area) => {
    const imports = area.converters.map(({ pMinMw }) => ({ pMaxMw: -pMinMw }));
    const place = `The AC island of ${busName(area.busId)}`;
    return shortage(place, 'generators and converters', area.loads, [...area.generators, ...imports]);
  });
}
