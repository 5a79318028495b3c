import { voltageCapPu } from './elements/station.ts';
import { acNodesOf } from './flow/ac-node.ts';
import type { Stress } from './flow/result.ts';
import { continuousLimitMw, type GridCase, type Line, shortTermLimitMw } from './grid/case.ts';
import type { LineState, OperatingPoint, Quantity, Rating, Violation } from './grid/operating-point.ts';
import { indexById } from './grid/topology.ts';

/** An optimum sits on its limits; it passes them by no more than the certificate allows. */
const LIMIT_TOLERANCE_PU = 1e-6;

function lineLimitMw(line: Line, rating: Rating): number {
  return rating === 'continuous' ? continuousLimitMw(line) : shortTermLimitMw(line);
}

/** At the sending end, where it is largest. */
export function carriedMw({ fromMw, toMw }: Pick<LineState, 'fromMw' | 'toMw'>): number {
  return Math.max(Math.abs(fromMw), Math.abs(toMw));
}

/**
 * The limits that a flow breaks. A dead bus breaks no voltage limit: what counts there is the load that goes unserved.
 * Load behind a converter that is out of service is not the grid's to serve.
 */
export function flowViolations(grid: GridCase, flow: OperatingPoint, rating: Rating = 'continuous'): Violation[] {
  const violations: Violation[] = [];
  const check = (quantity: Quantity, elementId: string, value: number, least: number, most: number): void => {
    const unit = UNITS[quantity];
    const tolerance = LIMIT_TOLERANCE_PU * (unit === 'pu' ? 1 : grid.baseMva);
    if (value > most + tolerance) violations.push({ quantity, elementId, value, limit: most, unit });
    else if (value < least - tolerance) violations.push({ quantity, elementId, value, limit: least, unit });
  };

  grid.buses.forEach(({ id, vMinPu, vMaxPu }, index) => {
    const { vPu } = flow.buses[index];
    if (vPu > 0) check('bus-voltage', id, vPu, vMinPu, vMaxPu); // (12)
  });
  grid.lines.forEach((line, index) => {
    check('line-flow', line.id, carriedMw(flow.lines[index]), 0, lineLimitMw(line, rating)); // (11)
  });

  const busIndex = indexById(grid.buses);
  const nodes = acNodesOf(grid);
  grid.converters.forEach((converter, index) => {
    const { id, pDcMw, pAcMw, qAcMvar, vConvPu } = flow.converters[index];
    if (!converter.inService) return;
    if (vConvPu === 0) return check('unserved-load', id, nodes[index].loadMw, -Infinity, 0);
    const { pMinMw, pMaxMw } = converter;
    const overMw = (pMw: number): number => Math.max(pMw - pMaxMw, pMinMw - pMw);
    const currentPu = Math.hypot(pAcMw, qAcMvar) / grid.baseMva / vConvPu;
    check('converter-power', id, overMw(pAcMw) > overMw(pDcMw) ? pAcMw : pDcMw, pMinMw, pMaxMw); // (4), (13)
    check('converter-current', id, currentPu, 0, converter.iMaxPu); // (19h)
    check('converter-reactive-power', id, qAcMvar, converter.qMinMvar, converter.qMaxMvar); // (19f)
    check('converter-voltage', id, vConvPu, 0, voltageCapPu(converter, flow.buses[busIndex(converter.bus)].vPu)); // (2)
  });
  for (const { id, bus, pMw } of grid.dcInjections) {
    if (flow.buses[busIndex(bus)].vPu === 0) check('unserved-load', id, -pMw, -Infinity, 0);
  }
  return violations;
}

const UNITS: Record<Quantity, Violation['unit']> = {
  'bus-voltage': 'pu',
  'line-flow': 'MW',
  'converter-power': 'MW',
  'converter-current': 'pu',
  'converter-reactive-power': 'Mvar',
  'converter-voltage': 'pu',
  'generator-power': 'MW',
  'unserved-load': 'MW',
};

/** Dead buses and open lines are left out. */
export function stressOf(
  grid: GridCase,
  point: { buses: readonly { vPu: number }[]; lines: readonly Omit<LineState, 'id'>[] },
): Stress {
  const stress: Stress = {};
  grid.lines.forEach(({ id, limitMw }, index) => {
    if (limitMw === undefined || !point.lines[index].closed) return;
    const share = carriedMw(point.lines[index]) / limitMw;
    if (share > (stress.highestLoading?.share ?? -1)) stress.highestLoading = { lineId: id, share };
  });
  grid.buses.forEach(({ id }, index) => {
    const { vPu } = point.buses[index];
    if (vPu === 0) return;
    if (vPu > (stress.highestVoltage?.vPu ?? 0)) stress.highestVoltage = { busId: id, vPu };
    if (vPu < (stress.lowestVoltage?.vPu ?? Infinity)) stress.lowestVoltage = { busId: id, vPu };
  });
  return stress;
}

const QUANTITY_NAMES: Record<Quantity, string> = {
  'bus-voltage': 'the voltage of',
  'line-flow': 'the flow on',
  'converter-power': 'the power of',
  'converter-current': 'the current of',
  'converter-reactive-power': 'the reactive power of',
  'converter-voltage': 'the AC voltage of',
  'generator-power': 'the output of',
  'unserved-load': 'the unserved load at',
};

export function describeViolation({ quantity, elementId, value, limit, unit }: Violation): string {
  const figure = (amount: number): string => `${amount.toFixed(unit === 'pu' ? 4 : 1)} ${unit}`;
  const how = figure(value) === figure(limit) ? 'at its limit of' : `${figure(value)} against a limit of`;
  return `${QUANTITY_NAMES[quantity]} ${elementId} would be ${how} ${figure(limit)}`;
}

export function isSameLimit(one: Violation, other: Violation): boolean {
  return (
    one.quantity === other.quantity &&
    one.elementId === other.elementId &&
    one.value > one.limit === other.value > other.limit
  );
}

/** Those that are new, or further out than they were by more than this share of the limit (a tenth of it on voltage). */
export function worsened(known: readonly Violation[], now: readonly Violation[], driftShare: number): Violation[] {
  const covers = (was: Violation, violation: Violation): boolean => {
    const drift = Math.abs(was.limit) * driftShare * (was.quantity === 'bus-voltage' ? 0.1 : 1);
    return isSameLimit(was, violation) && Math.sign(was.value - was.limit) * (violation.value - was.value) <= drift;
  };
  return now.filter((violation) => !known.some((was) => covers(was, violation)));
}
