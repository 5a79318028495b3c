import type { ConsoleState } from '../../electron/protocol/state.ts';
import type { GridCase } from '../../solver/case/case.ts';
import type { Violation } from '../../solver/case/operating-point.ts';
import type { Quantity } from '../../solver/case/quantities.ts';
import type { Limited } from '../../solver/model/elements/return-path.ts';
import { worstFirst } from '../../solver/model/limits.ts';
import { returnPathIn } from '../bipoles.ts';
import { conditionsOf, isOverload, lineStatusText, OUTAGE_NAMES } from '../diagram/conditions.ts';
import { drawnGrid } from '../diagram/fold-poles.ts';
import { kv, percent } from '../format.ts';

/** An element that is not in its normal state. */
export interface Exception {
  element: string;
  text: string;
  /** False for what may be meant, such as an open line. */
  abnormal: boolean;
}

type Excess = Pick<Violation, 'quantity' | 'value' | 'limit'> & Pick<Exception, 'element' | 'text'>;

/** With more buses than this, a room cannot read every figure. */
const MOST_BUSES_IN_FULL = 20;

export function isLargeGrid(grid: GridCase): boolean {
  return drawnGrid(grid).buses.length > MOST_BUSES_IN_FULL;
}

/** De-energised buses and trips, then violations with the worst first, then what is open or out of service. */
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
  const overload = (quantity: Quantity, element: string, { value, limit }: Omit<Limited, 'id'>): Excess[] =>
    isOverload(value, limit)
      ? [{ quantity, element, value: Math.abs(value), limit, text: percent(Math.abs(value) / limit) }]
      : [];
  const violations = worstFirst([
    ...lines.flatMap(({ element, flowMw, limitMw = Infinity }) =>
      overload('line-flow', element, { value: flowMw.value ?? 0, limit: limitMw }),
    ),
    ...returns.flatMap((each) => overload('return-current', `Return ${each.id}`, each)),
    ...neutrals.flatMap((each) => overload('neutral-voltage', `Neutral ${each.id}`, each)),
    ...buses.flatMap(({ element, outside, vPu, baseKv }, at): Excess[] => {
      if (!outside || vPu.value === null) return [];
      const [sign, limit] = outside === 'high' ? ['▲', grid.buses[at].vMaxPu] : ['▼', grid.buses[at].vMinPu];
      return [{ quantity: 'bus-voltage', element, value: vPu.value, limit, text: `${sign} ${kv(vPu.value * baseKv)}` }];
    }),
  ]);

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
    ...listed(violations, true, ({ text }) => text),
    ...listed(
      lines,
      false,
      (line) => !line.tripped && (line.open || line.breaker === 'in-transit') && lineStatusText(line),
    ),
    ...listed(converters, false, ({ outage }) => outage === 'out' && OUTAGE_NAMES.out),
  ];
}
