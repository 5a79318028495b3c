import type { ElementRef } from '../../electron/protocol/elements.ts';
import { isLive } from '../../electron/protocol/plant.ts';
import type { ECONOMIC_SERIES, TrendSample } from '../../electron/protocol/trends.ts';
import type { GridCase } from '../../solver/case/case.ts';
import { indexById } from '../../solver/case/topology.ts';
import { commonVoltageUnit, PER_HOUR } from '../../solver/case/units.ts';
import { figure, kv, money, mw, perHour, pu, shownUnit, toStored } from '../format.ts';
import { COLOURS, drawFamily } from './family.ts';
import { type Curve, dotsOf, limitCurve, type Panel, valuesOf } from './panel.ts';
import type { TimeWindow } from './time-window.ts';
import { valueAxis } from './value-axis.ts';

export interface PanelInputs {
  grid: GridCase;
  samples: readonly TrendSample[];
  window: TimeWindow;
  selected?: ElementRef;
  /** How many lines of text the height of a plot holds. */
  textRows: number;
}

/** In kV, or in pu where the grid has several voltage levels. The axis always reaches the nearer limit. */
export function voltagePanel({ grid, samples, window, selected, textRows }: PanelInputs): Panel {
  const { buses } = grid;
  const { unit, scale, digits } = commonVoltageUnit(buses);
  const picked = selectedBus(grid, selected);
  const family = drawFamily(
    {
      ids: buses.map(({ id }) => id),
      // A dead bus has no voltage to follow, and its zero would flatten the others.
      valueOf: ({ busPu }, bus) => (isLive(busPu[bus] ?? 0) ? (busPu[bus] ?? 0) * scale : null),
      text: (value) => (unit === 'kV' ? kv(value) : pu(value, 4)),
      colourIndex: (bus) => bus,
      selected: picked,
    },
    samples,
  );

  const limited = picked === undefined ? buses : [buses[picked]];
  const lower = scale * Math.max(...limited.map(({ vMinPu }) => vMinPu));
  const upper = scale * Math.min(...limited.map(({ vMaxPu }) => vMaxPu));
  const values = valuesOf(family.curves);
  const room = (to: (value: number) => number): number =>
    values.reduce((least, value) => Math.min(least, to(value)), Infinity);
  const nearer = room((value) => upper - value) <= room((value) => value - lower) ? upper : lower;
  const axis = valueAxis(
    [...values, ...(values.length > 0 ? [nearer] : [lower, upper])],
    0.01 * scale,
    textRows / 2,
    unit,
  );
  const limits = [lower, upper]
    .filter((limit) => limit >= axis.least && limit <= axis.most)
    .map((limit) => limitCurve(limit, window));
  const note = `${shownUnit(unit)}, limits ${figure(lower, digits, unit)}–${figure(upper, digits, unit)}`;
  return { note, ...axis, ...family, curves: [...limits, ...family.curves] };
}

export function powerPanel({ grid, samples, selected, textRows }: PanelInputs): Panel {
  const { buses, converters } = grid;
  const busIndex = indexById(buses);
  const likeBuses = buses.length <= COLOURS && new Set(converters.map(({ bus }) => bus)).size === converters.length;
  const family = drawFamily(
    {
      ids: converters.map(({ id }) => id),
      valueOf: ({ converterMw }, converter) => converterMw[converter],
      text: (value) => mw(value, 1),
      colourIndex: (converter) => (likeBuses ? busIndex(converters[converter].bus) : converter),
      selected: selectedConverter(grid, selected),
    },
    samples,
  );
  const axis = valueAxis([0, ...valuesOf(family.curves)], toStored(10, 'MW'), textRows / 2, 'MW');
  return { note: `${shownUnit('MW')} into the grid`, ...axis, ...family };
}

type Series = (sample: TrendSample) => number | null;

function economic(name: (typeof ECONOMIC_SERIES)[number]): Series {
  return ({ economics }) => economics?.[name] ?? null;
}

/** A dashed curve, and a solid one over it. */
function curvePair(samples: readonly TrendSample[], dashed: Series, solid: Series): Curve[] {
  return [
    { dots: dotsOf(samples, dashed), colour: '--series-5', width: 1.5, dashed: true },
    { dots: dotsOf(samples, solid), colour: '--series-1', width: 2 },
  ];
}

export function lossPanel({ samples, textRows }: PanelInputs): Panel {
  const curves = curvePair(
    samples,
    (sample) => sample.noSwitchingLossMw,
    (sample) => sample.lossMw,
  );
  const values = valuesOf(curves);
  return {
    note: `${shownUnit('MW')}; dashed: no switching`,
    ...valueAxis(values, Math.max(toStored(0.1, 'MW'), 0.1 * (values[0] ?? toStored(10, 'MW'))), textRows / 2, 'MW'),
    curves,
    readingsAt: ({ lossMw, noSwitchingLossMw }) => [
      { name: 'Measured', text: mw(lossMw, 2), colour: curves[1].colour },
      { name: 'With no switching', text: mw(noSwitchingLossMw, 2), colour: curves[0].colour },
      { name: 'Saving', text: mw((noSwitchingLossMw ?? NaN) - (lossMw ?? NaN), 2) },
    ],
  };
}

export function costPanel({ samples, textRows }: PanelInputs): Panel {
  const curves = curvePair(samples, economic('noSwitchingCostPerH'), economic('costPerH'));
  const values = valuesOf(curves);
  const axis = valueAxis(values, 0.01 * Math.abs(values[0] || 100), textRows / 2);
  return {
    note: `${shownUnit(PER_HOUR)}; dashed: no switching`,
    ...axis,
    // Thousands are grouped as in every sum of money. Smaller ticks keep the decimals that their step needs.
    ticks: new Map([...axis.ticks].map(([tick, text]) => [tick, Math.abs(tick) < 1000 ? text : money(tick, '')])),
    curves,
    readingsAt: ({ economics }) => [
      { name: 'Measured', text: perHour(economics?.costPerH), colour: curves[1].colour },
      { name: 'With no switching', text: perHour(economics?.noSwitchingCostPerH), colour: curves[0].colour },
      { name: 'Saving', text: perHour((economics?.noSwitchingCostPerH ?? NaN) - (economics?.costPerH ?? NaN)) },
    ],
  };
}

export function curtailmentPanel({ samples, textRows }: PanelInputs): Panel {
  const curves = curvePair(samples, economic('deviationMw'), economic('curtailedMw'));
  return {
    note: `${shownUnit('MW')}; dashed: schedule deviation`,
    ...valueAxis([0, ...valuesOf(curves)], toStored(10, 'MW'), textRows / 2, 'MW'),
    curves,
    readingsAt: ({ economics }) => [
      { name: 'Curtailed', text: mw(economics?.curtailedMw, 1), colour: curves[1].colour },
      { name: 'Schedule deviation', text: mw(economics?.deviationMw, 1), colour: curves[0].colour },
    ],
  };
}

function selectedConverter({ converters, generators, loads }: GridCase, selected?: ElementRef): number | undefined {
  if (!selected || selected.kind === 'line') return undefined;
  const { kind, id } = selected;
  const units = kind === 'generator' ? generators : kind === 'load' ? loads : [];
  const converterId = units.find((unit) => unit.id === id)?.converter ?? id;
  const index = converters.findIndex((converter) =>
    kind === 'bus' ? converter.bus === id : converter.id === converterId,
  );
  return index < 0 ? undefined : index;
}

function selectedBus(grid: GridCase, selected?: ElementRef): number | undefined {
  const converter = selectedConverter(grid, selected);
  const id =
    selected?.kind === 'bus' ? selected.id : converter === undefined ? undefined : grid.converters[converter].bus;
  const index = grid.buses.findIndex((bus) => bus.id === id);
  return index < 0 ? undefined : index;
}
