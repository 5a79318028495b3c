import type { GridCase } from '../../case.ts';

/** The map of a profile that a column goes into. */
export type Quantity = 'columns' | 'schedules' | 'prices';

/** Something of the case that a profile can vary. */
export interface Series {
  id: string;
  quantity: Quantity;
  lowest: number;
}

/** What a heading says beside the id. */
export interface SeriesHeading {
  /** More than one if the heading is ambiguous, and none if the case has no such element. */
  matches: Series[];
  unit?: string;
}

const MW_PER_UNIT: Record<string, number | undefined> = { w: 1e-6, kw: 1e-3, mw: 1, maw: 1, gw: 1e3 };
const PRICE_UNIT = /^(?:(ct|cents?|c|¢|p)|[a-z]{0,3}\p{Sc}?|euros?|currency)(?:\/|per)([km])wh$/u;
/** Markets quote their prices per MWh without saying so. */
const CURRENCY = /^([€$£]|eur|usd|gbp)$/;
const UNIT_IN_BRACKETS = /[([](?:in\s)?([^()[\]]{1,20})[)\]]$/i;
const BARE_UNIT = /(?:\sin)?[\s_/]([kmg]wh?|[^\s_/:]{1,8}\/[km]wh)$/i;
const QUANTITY_NAMES: [Quantity, string][] = [
  ['schedules', 'schedule_?mw|scheduled?|sched'],
  ['prices', 'cost_?per_?mwh|marginal[_-]?cost|prices?|costs?'],
  ['columns', 'available|p_?max(?:_?mw)?|p_?mw|power|load'],
];
const QUANTITY_PATTERNS = QUANTITY_NAMES.flatMap(([quantity, names]): [Quantity, RegExp][] => [
  [quantity, new RegExp(`[:._/|([-]?(?:${names})[)\\]]?$`)],
  [quantity, new RegExp(`^(?:${names})[:._/|-]?`)],
]);

/** Letter case, spaces and the kind of dash do not tell ids apart. */
export function foldId(id: string): string {
  return id
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[\s\u200b]/g, '')
    .replace(/[\u2010-\u2015\u2212]/g, '-');
}

export function seriesOf({ loads, generators, acLoads = [], acGenerators = [] }: GridCase): Series[] {
  return [
    ...[...loads, ...acLoads].map(({ id }): Series => ({ id, quantity: 'columns', lowest: -Infinity })),
    ...[...generators, ...acGenerators].flatMap(({ id, pMinMw }): Series[] => [
      { id, quantity: 'columns', lowest: Math.min(0, pMinMw) },
      { id, quantity: 'schedules', lowest: -Infinity },
      { id, quantity: 'prices', lowest: -Infinity },
    ]),
  ];
}

/** As the manual heads its column. */
export function nameOf({ id, quantity }: Series): string {
  return id + { columns: '', schedules: ':schedule', prices: ':price' }[quantity];
}

/** Understands `D1`, `D1 (kW)`, `G1:schedule`, `G1 price [EUR/MWh]` and their like. */
export function seriesLookUp(known: readonly Series[]): (heading: string) => SeriesHeading {
  const byFoldedId = new Map<string, Series[]>();
  for (const series of known) {
    const folded = foldId(series.id);
    const alike = byFoldedId.get(folded);
    if (alike) alike.push(series);
    else byFoldedId.set(folded, [series]);
  }
  const withId = (folded: string, quantity: Quantity): Series[] =>
    byFoldedId.get(folded)?.filter((series) => series.quantity === quantity) ?? [];
  const named = (name: string, unit?: string): Series[] => {
    const folded = foldId(name);
    let alike = withId(folded, unit !== undefined && factorOf(unit, 'prices') ? 'prices' : 'columns');
    for (const [quantity, pattern] of QUANTITY_PATTERNS) {
      if (alike.length === 0 && pattern.test(folded)) alike = withId(folded.replace(pattern, ''), quantity);
    }
    const exact = alike.filter(({ id }) => name.includes(id));
    return exact.length > 0 ? exact : alike;
  };
  return (heading) => {
    const matches = named(heading);
    const plain = heading.normalize('NFKC');
    const suffix = matches.length === 0 ? (UNIT_IN_BRACKETS.exec(plain) ?? BARE_UNIT.exec(plain)) : null;
    return suffix ? { matches: named(plain.slice(0, suffix.index), suffix[1]), unit: suffix[1] } : { matches };
  };
}

/** What turns a figure in this unit into MW, or into a price per MWh. Undefined if the quantity has no such unit. */
export function factorOf(unit: string, quantity: Quantity): number | undefined {
  const folded = foldId(unit).replace(/[()[\]]/g, '');
  if (quantity !== 'prices') return Object.hasOwn(MW_PER_UNIT, folded) ? MW_PER_UNIT[folded] : undefined;
  if (CURRENCY.test(folded)) return 1;
  const match = PRICE_UNIT.exec(folded);
  return match ? (match[2] === 'k' ? 1000 : 1) / (match[1] ? 100 : 1) : undefined;
}

export function whyNotAUnit(quantity: Quantity): string {
  return quantity === 'prices' ? 'a price is per MWh or per kWh' : 'power is in W, kW, MW or GW';
}
