// The screen's words for the protocol's names.
import type { BreakerState, EndpointState, Quality } from '../electron/protocol/plant.ts';
import type { LineLock, Override } from '../electron/protocol/records.ts';
import type { DispatchMethod, Mode, Settings } from '../electron/protocol/settings.ts';
import { distinctFigures } from '../solver/case/distinct-figures.ts';
import type { SetPoint, Violation } from '../solver/case/operating-point.ts';
import { QUANTITIES } from '../solver/case/quantities.ts';
import { nameOperations, type Operation } from '../solver/case/topology.ts';
import { capitalised, named } from '../solver/case/wording.ts';
import { worstFirst } from '../solver/model/limits.ts';
import type { Margin } from '../solver/problems/dispatch/result.ts';
import { METHOD_NAMES } from '../solver/study/result.ts';
import { busVoltage, kv, mw, withUnit } from './format.ts';

export interface Choice {
  name: string;
  meaning: string;
}

export const MODE_NAMES: Record<Mode, string> = { monitor: 'Monitor', dispatch: 'Dispatch' };

export const METHOD_CHOICES: Record<DispatchMethod, Choice> = {
  'local-droop': {
    name: METHOD_NAMES['local-droop'],
    meaning: 'No optimisation: each converter follows its own droop line.',
  },
  static: {
    name: METHOD_NAMES.static,
    meaning: 'Minimum-cost set-points on the present topology; minimum-loss in a case with no costs. No proposals.',
  },
  topology: {
    name: METHOD_NAMES.topology,
    meaning: 'The same optimisation, and a proposal where switching a line lowers the cost or the loss.',
  },
};

export const MARGIN_CHOICES: Record<Margin, Choice> = {
  none: { name: 'None', meaning: 'Dispatch up to the limits. A change of load can cause a violation.' },
  paper: { name: 'Paper', meaning: 'Voltage bands narrowed as in the paper. No guarantee.' },
  verified: { name: 'Verified', meaning: 'A power flow confirms that the limits hold as the loads fluctuate.' },
};

export const SECURITY_CHOICES: Record<Settings['security'], Choice> = {
  case: { name: 'As the case', meaning: 'N-1 where the case file asks for it, and else none.' },
  none: { name: 'None', meaning: 'Contingencies are analysed and shown, but do not constrain the dispatch.' },
  'n-1': {
    name: 'N-1',
    meaning: 'The dispatch is secure against the trip of any one line or converter, where feasible.',
  },
};

export const BREAKER_NAMES: Record<BreakerState, string> = {
  open: 'Open',
  closed: 'Closed',
  'in-transit': 'In transit',
  unknown: 'Unknown',
};

export const CONTROL_NAMES: Record<SetPoint['control'], string> = {
  droop: 'Droop',
  power: 'Power',
  voltage: 'Voltage',
  off: 'Off',
};

export const ENDPOINT_NAMES: Record<EndpointState, string> = {
  connecting: 'Connecting',
  up: 'Up',
  stalled: 'Stalled',
  'wrong-map': 'Wrong map',
  down: 'Down',
};

export const QUALITY_NAMES: Record<Quality | 'good', string> = {
  good: 'Good',
  'no-link': 'No link',
  stalled: 'Stalled',
  'wrong-map': 'Wrong map',
  'not-a-number': 'Not a number',
  'out-of-range': 'Out of range',
};

const LOCK_CAUSES: Record<Exclude<LineLock['cause'], 'operator'>, string> = {
  trip: 'Locked out: tripped',
  'breaker-failure': 'Locked out: breaker failure',
  'interrupted-sequence': 'Locked out: interrupted',
};

export function titleOf(operations: readonly Operation[]): string {
  return capitalised(nameOperations(operations));
}

export function lockText({ cause, closed }: LineLock): string {
  return cause === 'operator' ? `Locked ${closed ? 'closed' : 'open'}` : LOCK_CAUSES[cause];
}

export function overrideText(override: Override): string {
  switch (override.kind) {
    case 'converter-out':
      return 'Out of service by order';
    case 'generator-pin':
      return `Pinned at ${mw(override.pMw)}`;
    case 'converter-order':
      return `Ordered to ${mw(override.pMw)}`;
    case 'load-shed':
      return `Ordered to shed ${mw(override.shedMw)}`;
    case 'line-derate':
      return `Derated to ${mw(override.limitMw)}`;
  }
}

export function amountText(value: number, { quantity, elementId, unit, baseKv }: Violation, moreDigits = 0): string {
  if (baseKv) return kv(value * baseKv, 1 + moreDigits);
  if (quantity === 'bus-voltage') return busVoltage(elementId, value, moreDigits);
  return withUnit(value, (unit === 'pu' ? 3 : unit === 'kA' || unit === 'kV' ? 2 : 1) + moreDigits, unit);
}

export function elementOf({ quantity, elementId }: Violation): string {
  const { element } = QUANTITIES[quantity];
  return element ? named(element, elementId) : elementId;
}

export function violationText(violation: Violation): string {
  const { quantity, limit } = violation;
  const figures = distinctFigures(violation, (amount, moreDigits) => amountText(amount, violation, moreDigits));
  const how = figures ? `${figures.value}, limit ${figures.limit}` : `at its limit of ${amountText(limit, violation)}`;
  return `${elementOf(violation)} ${QUANTITIES[quantity].label} ${how}`;
}

/** The worst of one or more, and how many follow. */
export function violationsText(violations: readonly Violation[]): string {
  const [worst, ...others] = worstFirst(violations);
  return violationText(worst) + (others.length > 0 ? `, and ${others.length} more` : '');
}
