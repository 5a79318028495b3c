import type { ElementRef } from '../../electron/protocol/elements.ts';
import { withPlan } from '../../electron/protocol/plan.ts';
import type { ConsoleState } from '../../electron/protocol/state.ts';
import { PER_MWH } from '../../solver/case/units.ts';
import { acSideOf } from '../ac-side.ts';
import { converterVoltagesIn } from '../bipoles.ts';
import { BREAKER_NAMES, CONTROL_NAMES, lockText, overrideText } from '../captions.ts';
import { isOverload } from '../diagram/conditions.ts';
import { inKv } from '../format.ts';
import { limitsInForceMw, loadingOf, voltageOutside } from '../readings.ts';
import type { Column } from '../ui/columns.ts';

/** A row is an element's index in the case's list. */
export interface ElementTable {
  ids: string[];
  columns: Column<number>[];
}

export const ELEMENT_TABLES: Record<ElementRef['kind'], { name: string; of(state: ConsoleState): ElementTable }> = {
  bus: { name: 'Buses', of: busTable },
  line: { name: 'Lines', of: lineTable },
  converter: { name: 'Converters', of: converterTable },
  generator: { name: 'Generators', of: generatorTable },
  load: { name: 'Loads', of: loadTable },
};

export function table(title: string, elements: readonly { id: string }[], columns: Column<number>[]): ElementTable {
  const ids = elements.map(({ id }) => id);
  return { ids, columns: [{ title, value: (row) => ids[row] }, ...columns] };
}

function overrideOn({ overrides }: ConsoleState, kind: ConsoleState['overrides'][number]['kind'], id: string): string {
  const override = overrides.find((each) => each.kind === kind && each.elementId === id);
  return override ? overrideText(override) : '';
}

function busTable(state: ConsoleState): ElementTable {
  const { buses } = state.grid;
  const vPu = (row: number): number | null => state.reading?.snapshot.busPu[row] ?? null;
  const of = (figure: (pu: number, row: number) => number) => (row: number) => {
    const pu = vPu(row);
    return pu === null ? null : figure(pu, row);
  };
  const abnormal = (row: number): boolean => voltageOutside(buses[row], vPu(row), state.settings);
  return table('Bus', buses, [
    {
      title: 'Voltage',
      unit: 'kV',
      digits: 1,
      measured: true,
      abnormal,
      value: of((pu, row) => pu * buses[row].baseKv),
    },
    { title: 'Per unit', digits: 4, measured: true, abnormal, value: vPu },
    { title: 'Lower limit', unit: 'kV', digits: 1, value: (row) => buses[row].vMinPu * buses[row].baseKv },
    { title: 'Upper limit', unit: 'kV', digits: 1, value: (row) => buses[row].vMaxPu * buses[row].baseKv },
    {
      title: 'To nearest limit',
      unit: 'kV',
      digits: 1,
      measured: true,
      value: of((pu, row) => Math.min(pu - buses[row].vMinPu, buses[row].vMaxPu - pu) * buses[row].baseKv),
    },
    { title: 'Base', unit: 'kV', digits: 0, value: (row) => buses[row].baseKv },
  ]);
}

function lineTable(state: ConsoleState): ElementTable {
  const snapshot = state.reading?.snapshot;
  const { lines } = state.grid;
  const breaker = (row: number): keyof typeof BREAKER_NAMES => snapshot?.breakers[row] ?? 'unknown';
  const limitsMw = limitsInForceMw(state);
  const loading = (row: number): number | null => loadingOf(limitsMw[row], snapshot?.lineMw[row]);
  const restrictions = (row: number): string => {
    const lock = state.locks.find(({ lineId }) => lineId === lines[row].id);
    const fixed = !state.grid.lines[row].switchable && 'Not switchable';
    return [lock ? lockText(lock) : fixed, overrideOn(state, 'line-derate', lines[row].id)].filter(Boolean).join(', ');
  };
  return table('Line', lines, [
    { title: 'From', value: (row) => lines[row].from },
    { title: 'To', value: (row) => lines[row].to },
    {
      title: 'Breaker',
      measured: true,
      value: (row) => BREAKER_NAMES[breaker(row)],
      abnormal: (row) => breaker(row) === 'unknown',
    },
    { title: 'Flow', unit: 'MW', digits: 1, measured: true, value: (row) => snapshot?.lineMw[row] },
    { title: 'Limit', unit: 'MW', digits: 0, value: (row) => limitsMw[row] },
    {
      title: 'Loading',
      unit: '%',
      digits: 1,
      measured: true,
      value: (row) => (loading(row) === null ? null : 100 * Number(loading(row))),
      abnormal: (row) => isOverload(snapshot?.lineMw[row], limitsMw[row]),
    },
    { title: 'Restriction', value: restrictions },
  ]);
}

function converterTable(state: ConsoleState): ElementTable {
  const { converters } = state.grid;
  const snapshot = state.reading?.snapshot;
  const setPoints = state.inEffect?.setPoints;
  const voltagesPu = converterVoltagesIn(state);
  const faulted = (row: number): boolean => snapshot?.converterAvailable[row] === false;
  const status = (row: number): string => {
    if (faulted(row)) return 'Tripped';
    if (!converters[row].inService) return 'Out of service';
    return overrideOn(state, 'converter-out', converters[row].id) || 'In service';
  };
  const acColumns: Column<number>[] = [
    { title: 'Schedule', unit: 'MW', digits: 1, value: (row) => acSideOf(state, row)?.scheduleMw },
    { title: 'AC bus', value: (row) => acSideOf(state, row)?.busId },
    { title: 'AC area', value: (row) => acSideOf(state, row)?.area },
  ];
  return table('Converter', converters, [
    { title: 'Bus', value: (row) => converters[row].bus },
    { title: 'Status', value: status, abnormal: faulted },
    { title: 'Control', value: (row) => setPoints && CONTROL_NAMES[setPoints[row].control] },
    { title: 'Into DC', unit: 'MW', digits: 1, measured: true, value: (row) => snapshot?.converterMw[row] },
    { title: 'Set power', unit: 'MW', digits: 1, value: (row) => setPoints?.[row].pDcMw },
    ...(state.wholeCase ? acColumns : []),
    {
      title: 'Voltage',
      unit: 'kV',
      digits: 1,
      measured: true,
      value: (row) => inKv({ busId: converters[row].bus, vPu: voltagesPu[row] }),
    },
    {
      title: 'Set voltage',
      unit: 'kV',
      digits: 1,
      value: (row) => inKv({ busId: converters[row].bus, vPu: setPoints?.[row].vPu }),
    },
  ]);
}

function generatorTable(state: ConsoleState): ElementTable {
  const { generators } = withPlan(state.grid, state);
  const economic: Column<number>[] = [
    { title: 'Schedule', unit: 'MW', digits: 1, value: (row) => generators[row].scheduleMw },
    { title: 'Price', unit: PER_MWH, digits: 2, value: (row) => generators[row].costPerMwh },
  ];
  return table('Generator', generators, [
    { title: 'Converter', value: (row) => generators[row].converter },
    { title: 'Pmin', unit: 'MW', digits: 0, value: (row) => generators[row].pMinMw },
    { title: 'Pmax', unit: 'MW', digits: 0, value: (row) => generators[row].pMaxMw },
    {
      title: 'Available',
      unit: 'MW',
      digits: 1,
      measured: true,
      value: (row) => state.reading?.snapshot.availableMw[row],
    },
    ...(state.account ? economic : []),
    { title: 'Restriction', value: (row) => overrideOn(state, 'generator-pin', generators[row].id) },
  ]);
}

function loadTable({ grid, reading }: ConsoleState): ElementTable {
  return table('Load', grid.loads, [
    { title: 'Converter', value: (row) => grid.loads[row].converter },
    { title: 'Demand', unit: 'MW', digits: 1, measured: true, value: (row) => reading?.snapshot.loadMw[row] },
    { title: 'In the case', unit: 'MW', digits: 1, value: (row) => grid.loads[row].pMw },
  ]);
}
