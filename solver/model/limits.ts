import { acNodesOf, cutOffDependentLoads } from '../case/ac-node.ts';
import { type GridCase, hasAcNetwork, type Rating } from '../case/case.ts';
import { distinctFigures } from '../case/distinct-figures.ts';
import type { ConductorCase } from '../case/forms.ts';
import type { DcGridState, LineState, OperatingPoint, Violation } from '../case/operating-point.ts';
import { conductorCaseOf } from '../case/poles.ts';
import { excessUnit, QUANTITIES, type Quantity, quantityOf } from '../case/quantities.ts';
import { conductorPoint } from '../case/single-line.ts';
import { toleranceBaseMva, toleranceFor } from '../case/tolerance.ts';
import { indexById } from '../case/topology.ts';
import { describeAmount, describeVoltage } from '../case/units.ts';
import { checkAcBranch } from './elements/ac-branch.ts';
import type { Check } from './elements/limit.ts';
import { carriedMw, lineLimitsMw } from './elements/line.ts';
import { neutralVoltagesOf, returnCurrentsOf } from './elements/return-path.ts';
import { checkStation } from './elements/station.ts';
import { GRID_LIMITS } from './grid-limits.ts';
import { converterVoltagesPu } from './point.ts';
import { wiringOf } from './wiring.ts';

/** A return that carries one pole's current is as loaded as that pole, and the pole is named. */
const SAME_LOADING = 1e-6;

type Excess = Pick<Violation, 'quantity' | 'value' | 'limit'>;

export function severityOf({ quantity, value, limit }: Excess): number {
  return Math.abs(value - limit) / excessUnit(quantity, limit);
}

export function worstFirst<Each extends Excess>(violations: readonly Each[]): Each[] {
  return violations.toSorted((one, other) => severityOf(other) - severityOf(one));
}

/** The limits that `visit` reports as violated. An optimum sits on its limits, so the certificate's tolerance applies. */
export function violationsIn(grid: ConductorCase, visit: (check: Check) => void): Violation[] {
  const violations: Violation[] = [];
  let baseMva: number | undefined;
  visit((quantity, elementId, value, least, most) => {
    if (value >= least && value <= most) return;
    const { unit } = QUANTITIES[quantity];
    const tolerance = toleranceFor(quantity, grid, (baseMva ??= toleranceBaseMva(grid)));
    if (!(value > most + tolerance || value < least - tolerance)) return;
    const baseKv = baseKvOf(grid, quantity, elementId);
    violations.push({
      quantity,
      elementId,
      value,
      limit: value > most ? most : least,
      unit,
      ...(baseKv && { baseKv }),
    });
  });
  return violations;
}

function baseKvOf(grid: ConductorCase, quantity: Quantity, busId: string): number | undefined {
  const buses = quantity === 'bus-voltage' ? grid.buses : quantity === 'ac-voltage' ? grid.acBuses : undefined;
  return buses?.find(({ id }) => id === busId)?.baseKv;
}

export function dcGridViolations(grid: ConductorCase, state: DcGridState, rating: Rating): Violation[] {
  return violationsIn(grid, (check) => GRID_LIMITS.forEach((limit) => limit.check(check, grid, state, rating)));
}

export interface LimitedValue extends Pick<Violation, 'quantity' | 'elementId' | 'value'> {
  least: number;
  most: number;
}

/** Every limit of the DC grid at a state, whether it is violated or not. */
export function limitedValuesOf(grid: ConductorCase, state: DcGridState, rating: Rating): LimitedValue[] {
  const limited: LimitedValue[] = [];
  const check: Check = (quantity, elementId, value, least, most) =>
    limited.push({ quantity, elementId, value, least, most });
  for (const limit of GRID_LIMITS) limit.check(check, grid, state, rating);
  return limited;
}

/**
 * The limits that a flow violates. What counts on a dead bus is the load that goes unserved. Load behind a converter that
 * is out of service is not the grid's to serve.
 */
export function flowViolations(given: GridCase, point: OperatingPoint, rating: Rating = 'continuous'): Violation[] {
  const grid = conductorCaseOf(given);
  const flow = conductorPoint(given, point);
  const { busIndex } = wiringOf(grid);
  const vDcPu = converterVoltagesPu(grid, flow);
  const nodes = acNodesOf(grid);
  const beyondDcGrid = violationsIn(grid, (check) => {
    grid.converters.forEach((converter, index) => {
      const state = flow.converters[index];
      if (!converter.inService) return;
      if (state.vConvPu === 0) check('unserved-load', converter.id, nodes[index].loadMw, -Infinity, 0);
      else checkStation(check, converter, state, vDcPu[index], grid.baseMva);
    });
    for (const { id, bus, pMw } of grid.dcInjections) {
      if (flow.buses[busIndex(bus)].vPu === 0) check('unserved-load', id, -pMw, -Infinity, 0);
    }
    for (const { id, pMw, converterIds } of cutOffDependentLoads(grid, (at) => flow.converters[at].vConvPu > 0)) {
      const isServable = grid.converters.some((each) => each.inService && converterIds.includes(each.id));
      if (isServable) check('unserved-load', id, pMw, -Infinity, 0);
    }
    if (hasAcNetwork(grid)) checkAcNetworks(check, grid, flow);
  });
  return [...dcGridViolations(grid, flow, rating), ...beyondDcGrid];
}

/** Their power flow lets generators run past their limits too. */
function checkAcNetworks(
  check: Check,
  grid: ConductorCase,
  { generators, acBuses = [], acBranches = [] }: OperatingPoint,
): void {
  const busIndex = indexById(acBuses);
  const isLive = (busId: string): boolean => acBuses[busIndex(busId)].vPu > 0;
  grid.acBuses?.forEach(({ id, vMinPu, vMaxPu }, index) => {
    if (isLive(id)) check('ac-voltage', id, acBuses[index].vPu, vMinPu, vMaxPu);
  });
  grid.acBranches?.forEach((branch, index) => {
    const acrossDeg = acBuses[busIndex(branch.from)].angleDeg - acBuses[busIndex(branch.to)].angleDeg;
    if (branch.inService && isLive(branch.from)) checkAcBranch(check, branch, acBranches[index], acrossDeg);
  });
  [...grid.generators, ...(grid.acGenerators ?? [])].forEach((unit, index) => {
    const { id, pMw, qMvar = 0 } = generators[index];
    if ('bus' in unit ? !unit.inService || !isLive(unit.bus) : pMw === 0) return;
    check('generator-power', id, pMw, unit.pMinMw, unit.pMaxMw);
    if (!('bus' in unit)) return;
    const { qMinMvar = -Infinity, qMaxMvar = Infinity, mvarPerMw } = unit;
    check('generator-reactive-power', id, qMvar, qMinMvar, qMaxMvar);
    if (mvarPerMw !== undefined) check('generator-reactive-power', id, qMvar, mvarPerMw * pMw, mvarPerMw * pMw);
  });
  for (const { id, bus, pMw } of grid.acLoads ?? []) if (!isLive(bus)) check('unserved-load', id, pMw, -Infinity, 0);
}

/** De-energised buses and open lines are left out. */
export function loadingAndVoltageOf(
  grid: GridCase,
  point: ReturnPathState & { buses: readonly { vPu: number }[]; lines: readonly Omit<LineState, 'id'>[] },
): Extremes {
  const extremes = point.neutrals || point.returns ? returnPathExtremesOf(conductorCaseOf(grid), point) : {};
  lineLimitsMw(grid, point.buses, 'continuous').forEach((limitMw, index) => {
    if (limitMw === Infinity || !point.lines[index].closed) return;
    const share = carriedMw(point.lines[index]) / limitMw;
    if (share > (extremes.highestLoading?.share ?? -1))
      extremes.highestLoading = { lineId: grid.lines[index].id, share };
  });
  grid.buses.forEach(({ id }, index) => {
    const { vPu } = point.buses[index];
    if (vPu === 0) return;
    if (vPu > (extremes.highestVoltage?.vPu ?? 0)) extremes.highestVoltage = { busId: id, vPu };
    if (vPu < (extremes.lowestVoltage?.vPu ?? Infinity)) extremes.lowestVoltage = { busId: id, vPu };
  });
  return extremes;
}

type ReturnPathState = Pick<DcGridState, 'neutrals' | 'returns'>;

function returnPathExtremesOf(grid: ConductorCase, state: ReturnPathState): Extremes {
  const extremes: Extremes = {};
  for (const { id, value, limit } of returnCurrentsOf(grid, state, 'continuous')) {
    const share = Math.abs(value) / limit;
    if (share > (extremes.highestReturnLoading?.share ?? 0)) extremes.highestReturnLoading = { lineId: id, share };
  }
  for (const { id, value } of neutralVoltagesOf(grid, state)) {
    const kv = Math.abs(value);
    if (kv > (extremes.highestNeutralVoltage?.kv ?? 0)) extremes.highestNeutralVoltage = { busId: id, kv };
  }
  return extremes;
}

/** Of the lines and the metallic returns together. */
export function peakLoadingOf({ highestLoading, highestReturnLoading }: Extremes): PeakLoading | undefined {
  return highestReturnLoading && highestReturnLoading.share > (highestLoading?.share ?? 0) + SAME_LOADING
    ? { ...highestReturnLoading, quantity: 'return-current' }
    : highestLoading && { ...highestLoading, quantity: 'line-flow' };
}

export function describeViolation(violation: Violation): string {
  const { quantity, elementId, limit, unit, baseKv } = violation;
  const write = (amount: number, moreDigits = 0): string =>
    baseKv ? describeVoltage(amount, baseKv, moreDigits) : describeAmount(amount, unit, moreDigits);
  const figures = distinctFigures(violation, write);
  const how = figures ? `${figures.value} against a limit of ${figures.limit}` : `at its limit of ${write(limit)}`;
  return `${quantityOf(quantity, elementId)} would be ${how}`;
}

export function isSameLimit(one: Violation, other: Violation): boolean {
  return (
    one.quantity === other.quantity &&
    one.elementId === other.elementId &&
    one.value > one.limit === other.value > other.limit
  );
}

/** Those that are new, or further out than they were by more than this share of the limit's `excessUnit`. */
export function worsened(known: readonly Violation[], now: readonly Violation[], driftShare: number): Violation[] {
  const covers = (was: Violation, violation: Violation): boolean => {
    const drift = driftShare * excessUnit(was.quantity, was.limit);
    return isSameLimit(was, violation) && Math.sign(was.value - was.limit) * (violation.value - was.value) <= drift;
  };
  return now.filter((violation) => !known.some((was) => covers(was, violation)));
}

export type PeakLoading = NonNullable<Extremes['highestLoading']> & { quantity: 'line-flow' | 'return-current' };

/** The figures by which an operator judges a state. */
export interface Extremes {
  /** Flow over `limitMw`; absent where no line is rated. */
  highestLoading?: {
    lineId: string;
    share: number;
    /** How much more it may be, on a plant that is not known exactly. */ uncertainty?: number;
  };
  highestVoltage?: { busId: string; vPu: number };
  lowestVoltage?: { busId: string; vPu: number };
  /** Of a bipole whose returns carry current. Older journals have neither. */
  highestReturnLoading?: { lineId: string; share: number };
  highestNeutralVoltage?: { busId: string; kv: number };
}
