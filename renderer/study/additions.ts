// New elements. Each starts with values that the validator accepts: those of the last of its kind, or else those of a
// modular multilevel converter station and a 320 kV cable, sized by the grid's base.
import type { Position } from '../../solver/case/case.ts';
import { scaled } from '../../solver/case/units.ts';
import { type Draft, elementsOf, type Item, valueAt } from './edits.ts';
import { ALL_LISTS, type List } from './fields.ts';

export interface Addition {
  grid: Draft;
  item: Item;
}

export const EMPTY_GRID: Draft = {
  format: 1,
  name: 'New grid',
  baseMva: 1000,
  buses: [],
  lines: [],
  converters: [],
  generators: [],
  loads: [],
  dcInjections: [],
};

export const TERMINALS = { wind: 'Wind farm', shore: 'Onshore grid', load: 'Load centre' };
export type Terminal = keyof typeof TERMINALS;

const SPACING = { x: 360, y: 240 };

/** The values that a new element takes from the last of its kind, and what they are where there is none. */
function usualValues({ baseMva }: Draft, list: List): object {
  const usual: Partial<Record<List, object>> = {
    buses: { baseKv: 320, vMinPu: 0.95, vMaxPu: 1.05 },
    lines: { resistanceOhm: 2, poles: 2, limitMw: baseMva },
    converters: {
      pMinMw: -baseMva,
      pMaxMw: baseMva,
      qMinMvar: -scaled(baseMva, 0.3),
      qMaxMvar: scaled(baseMva, 0.3),
      iMaxPu: 1.1,
      rPu: 0.002,
      xPu: 0.15,
      lossAPu: 0.001,
      lossBPu: 0.0015,
      lossCPu: 0.003,
      vAcMinPu: 0.95,
      vAcMaxPu: 1.05,
      vConvMaxPu: 1.12,
      modulationMax: 1,
      droopPu: 0.05,
      fluctuation: 0.05,
    },
    acBuses: { baseKv: 400, vMinPu: 0.9, vMaxPu: 1.1 },
    acBranches: { rPu: 0.01, xPu: 0.1 },
  };
  return usual[list] ?? {};
}

function added(grid: Draft, list: List, id: string, own: object, like = elementsOf(grid, list).at(-1)): Addition {
  const usual = Object.entries(usualValues(grid, list)).map(([key, value]) => [key, valueAt(like, key) ?? value]);
  const element = { id, ...Object.fromEntries(usual), ...own };
  return { grid: { ...grid, [list]: [...elementsOf(grid, list), element] }, item: { list, id } };
}

/** Free in every list, since profiles name an element by its id alone. */
function freeId(grid: Draft, idFor: (count: number) => string): string {
  const taken = new Set(ALL_LISTS.flatMap((list) => elementsOf(grid, list).map(({ id }) => id)));
  let count = 1;
  while (taken.has(idFor(count))) count++;
  return idFor(count);
}

const numbered = (grid: Draft, stem: string): string => freeId(grid, (count) => `${stem}${count}`);
const named = (grid: Draft, name: string): string => freeId(grid, (count) => (count > 1 ? `${name}-${count}` : name));

/** In two rows, clockwise round the first four, so that joining them in turn makes a ring. None on a grid laid out automatically. */
function freePlace({ buses }: Draft): Position | undefined {
  const taken = buses.flatMap(({ position }) => position ?? []);
  if (taken.length < buses.length) return undefined;
  const [first = { x: 0, y: 0 }] = taken;
  for (let slot = 0; ; slot++) {
    const [column, row] = slot < 4 ? [[0, 1, 1, 0][slot], slot >> 1] : [slot >> 1, slot % 2];
    const place = { x: first.x + column * SPACING.x, y: first.y + row * SPACING.y };
    const isClear = ({ x, y }: Position): boolean =>
      Math.abs(x - place.x) >= SPACING.x / 2 || Math.abs(y - place.y) >= SPACING.y / 2;
    if (taken.every(isClear)) return place;
  }
}

export function addBus(grid: Draft): Addition {
  const position = freePlace(grid);
  return added(grid, 'buses', numbered(grid, 'B'), position ? { position } : {});
}

export function addAcBus(grid: Draft): Addition {
  return added(grid, 'acBuses', numbered(grid, 'N'), grid.acBuses?.length ? {} : { reference: true });
}

/** A line between two buses, or a branch between two AC buses. */
export function join(grid: Draft, { list, id: from }: Item, to: string): Addition {
  const id = named(grid, `${from}-${to}`);
  if (list === 'acBuses') return added(grid, 'acBranches', id, { from, to, inService: true });
  return added(grid, 'lines', id, { from, to, closed: true, switchable: true });
}

/** A share of its converter's rating, or on a bus of the grid's base. */
function shareMw(grid: Draft, at: Item, share: number): number {
  const converter = at.list === 'converters' ? grid.converters.find(({ id }) => id === at.id) : undefined;
  return scaled(converter?.pMaxMw ?? grid.baseMva, share);
}

type Attach = (grid: Draft, at: Item) => Addition;

const addConverter: Attach = (grid, { id: bus }) =>
  added(grid, 'converters', named(grid, `C-${bus}`), { bus, inService: true });

const ON_CONVERTER: Record<Terminal, Attach> = {
  wind(grid, at) {
    const pMw = shareMw(grid, at, 0.6);
    return added(grid, 'generators', numbered(grid, 'Wind'), { converter: at.id, pMinMw: pMw, pMaxMw: pMw });
  },
  shore(grid, at) {
    const pMw = shareMw(grid, at, 1);
    return added(grid, 'generators', numbered(grid, 'Grid'), { converter: at.id, pMinMw: -pMw, pMaxMw: pMw });
  },
  load: (grid, at) => added(grid, 'loads', numbered(grid, 'Load'), { converter: at.id, pMw: shareMw(grid, at, 0.4) }),
};

/** What can be put on an element of each list, by its name. */
export const ATTACHMENTS: Partial<Record<List, Record<string, Attach>>> = {
  buses: {
    Converter: addConverter,
    'DC injection': (grid, at) =>
      added(grid, 'dcInjections', numbered(grid, 'Injection'), { bus: at.id, pMw: shareMw(grid, at, 0.1) }),
  },
  converters: { Generator: ON_CONVERTER.shore, Wind: ON_CONVERTER.wind, Load: ON_CONVERTER.load },
  acBuses: {
    'AC generator': (grid, { id: bus }) =>
      added(grid, 'acGenerators', numbered(grid, 'Gen'), {
        bus,
        inService: true,
        pMinMw: 0,
        pMaxMw: grid.baseMva,
        setVPu: 1,
      }),
    'AC load': (grid, at) =>
      added(grid, 'acLoads', numbered(grid, 'Load'), { bus: at.id, pMw: shareMw(grid, at, 0.1) }),
  },
};

/** A bus with its converter and what stands behind that, which is the item given back. */
export function addTerminal(grid: Draft, terminal: Terminal): Addition {
  const bus = addBus(grid);
  const converter = addConverter(bus.grid, bus.item);
  return ON_CONVERTER[terminal](converter.grid, converter.item);
}
