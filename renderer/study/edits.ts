// Each edit gives a new grid and leaves the old one as it was, which is all that undo needs. Only the fields that an edit
// names are touched, so one that no form knows is kept.
import type { BusPosition } from '../../electron/protocol/workspace-requests.ts';
import type { GridCase } from '../../solver/case/case.ts';
import { scaled } from '../../solver/case/units.ts';
import { intermittencyOf } from '../../solver/model/elements/generator.ts';
import { type List, referencesTo } from './fields.ts';

/** A grid being edited has the shape of a case, and may hold values that the validator refuses. */
export type Draft = GridCase;

export interface Item {
  list: List;
  id: string;
}

type Element = { id: string };

export function elementsOf(grid: Draft, list: List): readonly Element[] {
  return grid[list] ?? [];
}

export function elementOf(grid: Draft, { list, id }: Item): Element | undefined {
  return elementsOf(grid, list).find((element) => element.id === id);
}

export function valueAt(holder: unknown, key: string): unknown {
  return key.split('.').reduce((value, part) => (value ? Reflect.get(value, part) : undefined), holder);
}

/** No value takes the field out. */
function withValue<Holder extends object>(holder: Holder, key: string, value: unknown): Holder {
  const [first, ...rest] = key.split('.');
  const inner = rest.length > 0 ? withValue(valueAt(holder, first) ?? {}, rest.join('.'), value) : value;
  const changed = { ...holder, [first]: inner };
  // The connection to an AC network is nothing without its bus.
  if (inner === undefined || (key === 'ac.bus' && value === undefined)) Reflect.deleteProperty(changed, first);
  return changed;
}

function mapped(grid: Draft, list: List, change: (element: Element) => Element | Element[]): Draft {
  return grid[list] ? { ...grid, [list]: elementsOf(grid, list).flatMap(change) } : grid;
}

/** Without an item, a field of the grid itself. */
export function withField(grid: Draft, item: Item | undefined, key: string, value: unknown): Draft {
  if (!item) return withValue(grid, key, value);
  return mapped(grid, item.list, (element) => {
    if (element.id !== item.id) return element;
    // A source with no range, as the paper's wind farms are, gives whatever is available.
    const isFixed = item.list === 'generators' && valueAt(element, 'pMinMw') === valueAt(element, 'pMaxMw');
    return withValue(isFixed && key === 'pMaxMw' ? withValue(element, 'pMinMw', value) : element, key, value);
  });
}

/** Whatever names it follows. */
export function renamed(grid: Draft, item: Item, id: string): Draft {
  return referencesTo(item.list).reduce(
    (draft, { list, field: { key } }) =>
      mapped(draft, list, (element) => (valueAt(element, key) === item.id ? withValue(element, key, id) : element)),
    withField(grid, item, 'id', id),
  );
}

/** What stands on it, or ends at it. */
export function attachedTo(grid: Draft, item: Item): (Item & { key: string; optional: boolean })[] {
  return referencesTo(item.list).flatMap(({ list, field: { key, blank } }) =>
    elementsOf(grid, list)
      .filter((element) => valueAt(element, key) === item.id)
      .map(({ id }) => ({ list, id, key, optional: blank !== undefined })),
  );
}

/** With all that cannot be without it. */
export function without(grid: Draft, item: Item): Draft {
  return attachedTo(grid, item).reduce(
    (draft, other) => (other.optional ? withField(draft, other, other.key, undefined) : without(draft, other)),
    mapped(grid, item.list, (element) => (element.id === item.id ? [] : element)),
  );
}

export function withPlaces(grid: Draft, positions: readonly BusPosition[]): Draft {
  const byId = new Map(positions.map(({ busId, position }) => [busId, position]));
  return { ...grid, buses: grid.buses.map((bus) => (byId.has(bus.id) ? { ...bus, position: byId.get(bus.id) } : bus)) };
}

function scaledFields<Holder extends object>(holder: Holder, keys: string[], factor: number): Holder {
  return keys.reduce((changed, key) => {
    const value = valueAt(holder, key);
    return typeof value === 'number' ? withValue(changed, key, scaled(value, factor)) : changed;
  }, holder);
}

export function withLoadsScaled(grid: Draft, factor: number): Draft {
  const scale = (load: Element): Element => scaledFields(load, ['pMw', 'qMvar'], factor);
  return mapped(mapped(grid, 'loads', scale), 'acLoads', scale);
}

export function withWindScaled(grid: Draft, factor: number): Draft {
  const isWind = intermittencyOf(grid);
  const wind = new Set<Element>([...grid.generators, ...(grid.acGenerators ?? [])].filter((_, unit) => isWind[unit]));
  const scale = (unit: Element): Element =>
    wind.has(unit) ? scaledFields(unit, ['pMinMw', 'pMaxMw', 'setPMw'], factor) : unit;
  return mapped(mapped(grid, 'generators', scale), 'acGenerators', scale);
}
