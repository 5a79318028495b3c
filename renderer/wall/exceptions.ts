import type { ConsoleState } from '../../electron/protocol/state.ts';
import type { GridCase } from '../../solver/case/case.ts';
import { returnPathIn } from '../bipoles.ts';
import { conditionsOf, isViolated, lineStatusText, OUTAGE_NAMES } from '../diagram/conditions.ts';
import { drawnGrid } from '../diagram/fold-poles.ts';
import { kv, percent } from '../format.ts';

/** An element that is not in its normal state. */
export interface Exception {
  element: string;
  text: string;
  /** False for what may be meant, such as an open line. */
  abnormal: boolean;
}

/** With more buses than this, a room cannot read every figure. */
const MOST_BUSES_IN_FULL = 20;

export function isLargeGrid(grid: GridCase): boolean {
  return drawnGrid(grid).buses.length > MOST_BUSES_IN_FULL;
}

/** De-energised buses and trips, then overloads with the highest first, then voltages, then what is open or out of service. */
export function exceptionsOf(state: ConsoleState, stale: boolean): Exception[] {
  const { grid } = state;
  const conditions = conditionsOf(state, stale);
  const buses = grid.buses.map(({ id, baseKv }, at) => ({ element: `Bus ${id}`, baseKv, ...conditions.buses[at] }));
  const lines = grid.lines.map(({ id }, at) => ({ element: `Line ${id}`, ...conditions.lines[at] }));
  const converters = grid.converters.map(({ id }, at) => ({
    element: `Converter ${id}`,
    ...conditions.converters[at],
  }));
  const { neutrals, returns } = returnPathIn(state);
  const overloads = [
    ...lines.map(({ element, flowMw, limitMw = Infinity }) => ({ element, value: flowMw.value ?? 0, limit: limitMw })),
    ...returns.map((each) => ({ ...each, element: `Return ${each.id}` })),
    ...neutrals.map((each) => ({ ...each, element: `Neutral ${each.id}` })),
  ]
    .filter(isViolated)
    .map(({ element, value, limit }) => ({ element, loading: Math.abs(value) / limit }))
    .sort((one, other) => other.loading - one.loading);

  const listed = <Item extends { element: string }>(
    items: Item[],
    abnormal: boolean,
    textOf: (item: Item) => string | false | undefined,
  ): Exception[] =>
    items.flatMap((item) => {
      const text = textOf(item);
      return text ? { element: item.element, text, abnormal } : [];
    });
  return [
    ...listed(buses, true, ({ dead }) => dead && 'Dead'),
    ...listed(lines, true, (line) => line.tripped && lineStatusText(line)),
    ...listed(converters, true, ({ outage }) => outage === 'tripped' && OUTAGE_NAMES.tripped),
    ...listed(overloads, true, ({ loading }) => percent(loading)),
    ...listed(
      buses,
      true,
      ({ outside, vPu, baseKv }) => outside && `${outside === 'high' ? '▲' : '▼'} ${kv((vPu.value ?? NaN) * baseKv)}`,
    ),
    ...listed(
      lines,
      false,
      (line) => !line.tripped && (line.open || line.breaker === 'in-transit') && lineStatusText(line),
    ),
    ...listed(converters, false, ({ outage }) => outage === 'out' && OUTAGE_NAMES.out),
  ];
}
