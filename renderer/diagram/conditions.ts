import type { ElementRef } from '../../electron/protocol/elements.ts';
import { type BreakerState, isLive } from '../../electron/protocol/plant.ts';
import {
  type Alarm,
  isOrderedOut,
  OVERRIDDEN,
  type Priority,
  type ProposalOption,
} from '../../electron/protocol/records.ts';
import type { ConsoleState } from '../../electron/protocol/state.ts';
import type { MeterList } from '../../solver/analysis/estimation/meters.ts';
import type { Pole } from '../../solver/case/case.ts';
import type { Operation } from '../../solver/case/topology.ts';
import type { Limited } from '../../solver/model/elements/return-path.ts';
import { type AcSide, acSideOf } from '../ac-side.ts';
import { announced, hasReturned, PRIORITIES } from '../alarms/alarm-order.ts';
import { BREAKER_NAMES } from '../captions.ts';
import { type ConverterRedispatch, redispatchThrough } from '../operating/redispatch.ts';
import { limitsInForceMw, type RatedState, voltageOutside } from '../readings.ts';
import { keyOf } from './elements.ts';

// What the state says of each element, in the terms in which the diagram and the details show it.

/** A value that the last reading lacks is taken from the last good one, and is then stale. */
export interface Measured {
  value: number | null;
  stale: boolean;
}

export type OfPole<Condition> = Condition & { pole: Pole };

export interface BusCondition {
  vPu: Measured;
  dead: boolean;
  /** Which way its voltage is outside its limits. */
  outside?: 'high' | 'low';
  /** Of a bipole whose poles differ. */
  unbalanced?: { poles: OfPole<BusCondition>[]; neutral?: Limited };
}

export interface LineCondition {
  /** Out of its `from` bus. */
  flowMw: Measured;
  breaker: BreakerState;
  /** As it is, or as it last was while its breaker's position is unknown. */
  open: boolean;
  /** It opened with no command, and is still locked out. */
  tripped?: boolean;
  /** Of a bipole, the positive pole's first. */
  poleBreakers?: BreakerState[];
  /** Derated, where the operator has done so. */
  limitMw?: number;
  overloaded: boolean;
  /** The previewed option switches it, or with no preview a proposal that waits. */
  proposed?: Operation['action'];
  /** `pole` is the only one that the action switches. */
  preview?: { beforeMw: number; afterMw?: number; action?: Operation['action']; pole?: Pole };
  /** Of a bipole whose poles differ, with its return. */
  unbalanced?: { poles: OfPole<LineCondition>[]; back?: Limited };
}

export interface ConverterCondition {
  /** Into the DC grid. */
  powerMw: Measured;
  outage?: 'tripped' | 'out';
  ac?: AcSide;
  /** Only where the previewed option redispatches it. */
  preview?: Pick<ConverterRedispatch, 'fromMw' | 'toMw'>;
}

export type Mark = { kind: 'alarm'; priority: Priority; returned: boolean } | { kind: 'lock' | 'override' };

type MeasuredList = MeterList | 'availableMw';

/** The optimum sits on its limits, so a flow counts as over one only when it would read 101%. */
const OVERLOADED_FROM = 1.005;
/** Of a converter's rating. */
const IDLE_SHARE = 0.005;

export function measured(state: ConsoleState, stale: boolean, list: MeasuredList, index: number): Measured {
  const value = state.reading?.snapshot[list][index] ?? null;
  return value === null ? { value: state.goodReading?.snapshot[list][index] ?? null, stale: true } : { value, stale };
}

export function busCondition(state: RatedState, stale: boolean, index: number): BusCondition {
  const vPu = measured(state, stale, 'busPu', index);
  const bus = state.grid.buses[index];
  if (vPu.value === null || !isLive(vPu.value)) return { vPu, dead: vPu.value !== null };
  if (!voltageOutside(bus, vPu.value, state.settings, state.rating)) return { vPu, dead: false };
  return { vPu, dead: false, outside: vPu.value > bus.vMaxPu ? 'high' : 'low' };
}

export function lineCondition(
  state: RatedState,
  stale: boolean,
  index: number,
  option?: ProposalOption,
): LineCondition {
  const line = state.grid.lines[index];
  const flowMw = measured(state, stale, 'lineMw', index);
  const limitMw = limitsInForceMw(state)[index];
  const preview = option && {
    beforeMw: option.before.lineMw[index],
    afterMw: option.after?.lineMw[index],
    action: option.operations.find(({ lineId }) => lineId === line.id)?.action,
  };
  const breaker = state.reading?.snapshot.breakers[index] ?? 'unknown';
  const open = (breaker === 'unknown' ? state.goodReading?.snapshot.breakers[index] : breaker) === 'open';
  const marked = option ? [option] : state.proposals.map(({ options }) => options[0]);
  const proposed = marked.flatMap(({ operations }) => operations).find(({ lineId }) => lineId === line.id)?.action;
  const tripped = open && state.locks.some((lock) => lock.lineId === line.id && lock.cause === 'trip' && !lock.closed);
  const overloaded = isOverload(flowMw.value, limitsInForceMw(state, state.rating)[index]);
  return { flowMw, breaker, open, tripped, limitMw, overloaded, proposed, preview };
}

export const OUTAGE_NAMES = { tripped: 'Tripped', out: 'Out of service' };

/** For a line that is open or whose breaker is moving. */
export function lineStatusText({ breaker, open, tripped }: LineCondition): string {
  return tripped ? OUTAGE_NAMES.tripped : BREAKER_NAMES[open ? 'open' : breaker];
}

export function isOverload(flowMw: number | null | undefined, limitMw = Infinity): boolean {
  return Math.abs(flowMw ?? 0) >= OVERLOADED_FROM * limitMw;
}

/** Of a neutral or a return. */
export function isViolated(reading: Pick<Limited, 'value' | 'limit'> | undefined): boolean {
  return isOverload(reading?.value, reading?.limit);
}

/** From these shares of its limit, a line is drawn a step thicker. */
export const LOADING_STEPS = [0.3, 0.6, 0.9];

/** How many steps it has reached, as its figure is rounded. A line with no limit has none to reach. */
export function loadingStep(flowMw: number, limitMw: number | undefined): number | undefined {
  if (limitMw === undefined) return undefined;
  return LOADING_STEPS.filter((share) => Math.round((100 * Math.abs(flowMw)) / limitMw) / 100 >= share).length;
}

export function converterCondition(state: ConsoleState, stale: boolean, index: number): ConverterCondition {
  const { id, inService, pMinMw, pMaxMw } = state.grid.converters[index];
  const powerMw = measured(state, stale, 'converterMw', index);
  if (inService && state.reading?.snapshot.converterAvailable[index] === false) return { powerMw, outage: 'tripped' };
  // One that should be out but still carries power, as in Monitor mode, is shown as the plant has it.
  const outOfService = isOrderedOut(state.overrides, id);
  const idle = Math.abs(powerMw.value ?? 0) <= IDLE_SHARE * Math.max(pMaxMw, -pMinMw);
  return { powerMw, outage: (outOfService || !inService) && idle ? 'out' : undefined };
}

/** By element key: its most severe alarm that is not shelved, then its lock and its override. */
function marksOf({ alarms, locks, overrides }: ConsoleState): Map<string, Mark[]> {
  const marks = new Map<string, Mark[]>();
  const add = (element: ElementRef, mark: Mark): void => {
    const others = marks.get(keyOf(element)) ?? [];
    if (!others.some(({ kind }) => kind === mark.kind)) marks.set(keyOf(element), [...others, mark]);
  };
  const rank = (alarm: Alarm): number =>
    PRIORITIES.indexOf(alarm.priority) + (hasReturned(alarm) ? PRIORITIES.length : 0);
  for (const alarm of announced(alarms).sort((a, b) => rank(a) - rank(b))) {
    if (!alarm.element) continue;
    add(alarm.element, { kind: 'alarm', priority: alarm.priority, returned: hasReturned(alarm) });
  }
  for (const { lineId } of locks) add({ kind: 'line', id: lineId }, { kind: 'lock' });
  for (const { kind, elementId } of overrides) add({ kind: OVERRIDDEN[kind], id: elementId }, { kind: 'override' });
  return marks;
}

export interface Conditions {
  buses: BusCondition[];
  lines: LineCondition[];
  converters: ConverterCondition[];
  marks: Map<string, Mark[]>;
}

export function conditionsOf(state: ConsoleState, stale: boolean, option?: ProposalOption): Conditions {
  const afterMw = option?.after?.converterMw;
  const redispatch = redispatchThrough(state.grid, option?.before.converterMw ?? [], afterMw ? [afterMw] : []);
  return {
    buses: state.grid.buses.map((_, index) => busCondition(state, stale, index)),
    lines: state.grid.lines.map((_, index) => lineCondition(state, stale, index, option)),
    converters: state.grid.converters.map(({ id }, index) => ({
      ...converterCondition(state, stale, index),
      ac: acSideOf(state, index),
      preview: redispatch.find((each) => each.id === id),
    })),
    marks: marksOf(state),
  };
}

/** The same figures with nothing amiss, marked or previewed. */
export function atEase({ buses, lines, converters }: Conditions): Conditions {
  return {
    buses: buses.map(({ vPu }) => ({ vPu, dead: false })),
    lines: lines.map(({ flowMw, limitMw }) => ({ flowMw, limitMw, breaker: 'closed', open: false, overloaded: false })),
    converters: converters.map(({ powerMw, ac }) => ({ powerMw, ac })),
    marks: new Map(),
  };
}
