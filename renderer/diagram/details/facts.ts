import { type ElementRef, LISTS } from '../../../electron/protocol/elements.ts';
import { withPlan } from '../../../electron/protocol/plan.ts';
import type { ConsoleState } from '../../../electron/protocol/state.ts';
import { type Converter, type Line, lineRating, type PoleOf } from '../../../solver/case/case.ts';
import { distinctFigures } from '../../../solver/case/distinct-figures.ts';
import { indexById } from '../../../solver/case/topology.ts';
import type { Limited } from '../../../solver/model/elements/return-path.ts';
import { acSideOf } from '../../ac-side.ts';
import { returnPathIn } from '../../bipoles.ts';
import { BREAKER_NAMES, CONTROL_NAMES } from '../../captions.ts';
import { figure, kv, mw, NO_VALUE, percent, perMwh, pu, withUnit } from '../../format.ts';
import {
  busCondition,
  converterCondition,
  lineCondition,
  lineStatusText,
  measured,
  type Measured,
  OUTAGE_NAMES,
} from '../conditions.ts';
import { setPointOf } from './droop.ts';

/** What the details say of one element. */
export interface Facts {
  /** Where it is. */
  place: string;
  /** Its main figure, and what that figure is. */
  figure: string;
  meaning: string;
  stale: boolean;
  /** The figure between its limits, in their unit. */
  gauge?: { value: number; least: number; most: number; unit: 'kV' | 'MW' };
  list: Record<string, string | undefined>;
}

type Describe = (state: ConsoleState, stale: boolean, index: number) => Facts;

const range = (least: number, most: number, unit: string, digits = 0): string =>
  `${figure(least, digits, unit)} to ${withUnit(most, digits, unit)}`;
const names = (list: readonly { id: string }[]): string | undefined => list.map(({ id }) => id).join(', ') || undefined;
const times = ({ value }: Measured, factor: number): number | null => value && value * factor;

function gauge(value: number | null, least: number, most: number, unit: 'kV' | 'MW'): Facts['gauge'] {
  return value !== null && most > least ? { value, least, most, unit } : undefined;
}

/** Of the neutral or the return that goes with a pole. */
function returnPathText(readings: Limited[], poleOf: PoleOf | undefined, unit: 'kV' | 'kA'): string | undefined {
  const reading = readings.find(({ id }) => id === poleOf?.id);
  if (!reading) return undefined;
  const [value, { limit }] = [Math.abs(reading.value), reading];
  if (limit === Infinity) return withUnit(value, 2, unit);
  const figures = distinctFigures({ value, limit }, (amount, moreDigits) => withUnit(amount, 2 + moreDigits, unit));
  return figures ? `${figures.value}, limit ${figures.limit}` : `At its limit of ${withUnit(limit, 2, unit)}`;
}

const bus: Describe = (state, stale, index) => {
  const { buses, lines, converters, dcInjections } = state.grid;
  const { id, baseKv, vMinPu, vMaxPu, poleOf } = buses[index];
  const { vPu, dead } = busCondition(state, stale, index);
  const injections = dcInjections.filter((injection) => injection.bus === id);
  return {
    place: `${kv(baseKv, 0)} pole to ground${poleOf?.pole === 'negative' ? ', shown without its sign' : ''}`,
    figure: dead ? 'Dead' : kv(times(vPu, baseKv)),
    meaning: pu(vPu.value, 4),
    stale: vPu.stale,
    gauge: dead ? undefined : gauge(times(vPu, baseKv), vMinPu * baseKv, vMaxPu * baseKv, 'kV'),
    list: {
      Limits: range(vMinPu * baseKv, vMaxPu * baseKv, 'kV', 1),
      Neutral: returnPathText(returnPathIn(state).neutrals, poleOf, 'kV'),
      Lines: names(lines.filter(({ from, to }) => from === id || to === id)),
      Converters: names(converters.filter((converter) => converter.bus === id)),
      'Fixed injections': injections.map((one) => `${one.id}: ${mw(one.pMw, 1)}`).join(', ') || undefined,
    },
  };
};

function ratingText(own: Line): string {
  const [continuous, shortTerm] = (['continuous', 'short-term'] as const).map((rating) => {
    const limit = lineRating(own, rating);
    return [limit.mw < Infinity && mw(limit.mw), limit.ka < Infinity && withUnit(limit.ka, 2, 'kA')]
      .filter(Boolean)
      .join(' and ');
  });
  return continuous ? `${continuous}, short-term ${shortTerm}` : 'None';
}

const line: Describe = (state, stale, index) => {
  const own = state.grid.lines[index];
  const condition = lineCondition(state, stale, index);
  const { flowMw, breaker, limitMw } = condition;
  const [from, to] = [own.from, own.to].map(indexById(state.grid.buses));
  const [fromKv, toKv] = [from, to].map((end) =>
    times(measured(state, stale, 'busPu', end), state.grid.buses[end].baseKv),
  );
  const magnitudeMw = flowMw.value && Math.abs(flowMw.value);
  const currentKa = magnitudeMw !== null && fromKv ? magnitudeMw / (own.poles * fromKv) : NaN;
  const [source, sink] = (flowMw.value ?? 0) < 0 ? [own.to, own.from] : [own.from, own.to];
  const open = breaker === 'open';
  return {
    place: `${own.dcDcStage ? 'DC/DC stage, bus' : 'Bus'} ${own.from} to bus ${own.to}`,
    figure: open ? lineStatusText(condition) : mw(magnitudeMw, 1),
    meaning: open ? '' : `from ${source} to ${sink}`,
    stale: flowMw.stale,
    gauge: open || !limitMw ? undefined : gauge(magnitudeMw, 0, limitMw, 'MW'),
    list: {
      Breaker: BREAKER_NAMES[breaker] + (own.switchable ? '' : ', not switchable'),
      Loading: open || !limitMw ? undefined : percent(magnitudeMw && magnitudeMw / limitMw, 1),
      'Current per pole': open ? undefined : withUnit(currentKa, 3, 'kA'),
      Return: returnPathText(returnPathIn(state).returns, own.poleOf, 'kA'),
      Loss: open ? undefined : mw(own.poles * own.resistanceOhm * currentKa ** 2, 2),
      'Across the breaker': open ? kv(Math.abs((fromKv ?? NaN) - (toKv ?? NaN)), 2) : undefined,
      Rating: ratingText(own),
      'Breaking capacity': own.interruptLimitKa === undefined ? undefined : withUnit(own.interruptLimitKa, 2, 'kA'),
      'Closing voltage limit': own.closingLimitKv === undefined ? undefined : kv(own.closingLimitKv),
      Resistance: withUnit(own.resistanceOhm, 3, 'Ω') + (own.poles > 1 ? `, ${own.poles} poles` : ''),
    },
  };
};

function placeOf({ bus, pole }: Converter, poleOf: PoleOf | undefined): string {
  if (!poleOf) return `At bus ${bus}`;
  return `At bus ${poleOf.id}, ${pole ? `${pole} pole to neutral` : 'across both poles'}`;
}

const converter: Describe = (state, stale, index) => {
  const { buses, converters, generators, loads } = state.grid;
  const own = converters[index];
  const { powerMw, outage } = converterCondition(state, stale, index);
  const { baseKv, poleOf } = buses[indexById(buses)(own.bus)];
  const setPoint = setPointOf(state, index);
  const ac = acSideOf(state, index);
  const running = setPoint && setPoint.control !== 'off' ? setPoint : undefined;
  return {
    place: placeOf(own, poleOf),
    figure: mw(powerMw.value && Math.abs(powerMw.value), 1),
    meaning: (powerMw.value ?? 0) < 0 ? 'out of the DC grid' : 'into the DC grid',
    stale: powerMw.stale,
    list: {
      State: outage && OUTAGE_NAMES[outage],
      Control: setPoint ? CONTROL_NAMES[setPoint.control] : NO_VALUE,
      [state.inEffect ? 'Set-point' : 'Set-point, not sent']:
        running && `${mw(running.pDcMw, 1)} at ${kv(running.vPu * baseKv)}`,
      'AC bus': ac && [ac.busId, ac.area && `area ${ac.area}`].filter(Boolean).join(', '),
      Schedule: ac && mw(ac.scheduleMw, 1),
      'AC price': ac?.pricePerMwh === undefined ? undefined : perMwh(ac.pricePerMwh),
      'Droop κ': pu(setPoint?.droopPu ?? own.droopPu),
      'Dead band': own.deadBandPu ? `±${pu(own.deadBandPu, 4)}` : undefined,
      Rating: range(own.pMinMw, own.pMaxMw, 'MW'),
      'Reactive power': range(own.qMinMvar, own.qMaxMvar, 'Mvar'),
      'Ramp limit': own.rampMwPerS === undefined ? undefined : withUnit(own.rampMwPerS, 1, 'MW/s'),
      'Infeed loss limit': own.maxInfeedLossMw === undefined ? undefined : mw(own.maxInfeedLossMw),
      Generators: names(generators.filter((unit) => unit.converter === own.id)),
      Loads: names(loads.filter((unit) => unit.converter === own.id)),
    },
  };
};

const generator: Describe = (state, stale, index) => {
  const { converter: id, pMinMw, pMaxMw, costPerMwh, scheduleMw } = withPlan(state.grid, state).generators[index];
  const station = converter(state, stale, indexById(state.grid.converters)(id));
  return unitFacts(id, station, measured(state, stale, 'availableMw', index), 'available', {
    Range: range(pMinMw, pMaxMw, 'MW'),
    Schedule: scheduleMw === undefined ? undefined : mw(scheduleMw, 1),
    Price: state.account && costPerMwh !== undefined ? perMwh(costPerMwh) : undefined,
  });
};

const load: Describe = (state, stale, index) => {
  const { converter: id, pMw } = state.grid.loads[index];
  const station = converter(state, stale, indexById(state.grid.converters)(id));
  return unitFacts(id, station, measured(state, stale, 'loadMw', index), 'demand', { 'In the case file': mw(pMw, 1) });
};

/** With its converter's power, since the plant does not measure what a single unit gives or takes. */
function unitFacts(
  converterId: string,
  station: Facts,
  { value, stale }: Measured,
  meaning: string,
  list: Facts['list'],
): Facts {
  const place = `Behind converter ${converterId}`;
  return {
    place,
    figure: mw(value, 1),
    meaning,
    stale,
    list: { ...list, Converter: `${station.figure} ${station.meaning}` },
  };
}

const DESCRIBE: Record<ElementRef['kind'], Describe> = { bus, line, converter, generator, load };

/** Undefined for an element that the grid does not have. */
export function factsOf(state: ConsoleState, stale: boolean, { kind, id }: ElementRef): Facts | undefined {
  const index = state.grid[LISTS[kind]].findIndex((element) => element.id === id);
  return index < 0 ? undefined : DESCRIBE[kind](state, stale, index);
}
