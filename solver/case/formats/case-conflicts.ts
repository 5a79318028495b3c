import type { GridCase } from '../case.ts';
import { didYouMean, quote } from '../wording.ts';
import { bendsDown } from './cost-points.ts';
import type { Conflict } from './input-error.ts';
import { poleConflicts } from './pole-conflicts.ts';

const DC_LISTS = ['buses', 'lines', 'converters', 'generators', 'loads', 'dcInjections'] as const;
const AC_LISTS = ['acBuses', 'acBranches', 'acGenerators', 'acLoads'] as const;
type List = (typeof DC_LISTS | typeof AC_LISTS)[number];
type Lists = { [L in List]: NonNullable<GridCase[L]>[number][] };
type Field<L extends List> = keyof Lists[L][number] & string;

const NAMES = { buses: 'bus', converters: 'converter', acBuses: 'AC bus' };

/** What is wrong between fields that are each fine alone. */
export function* caseConflicts(grid: GridCase): Generator<Conflict> {
  const { acBuses = [], acBranches = [], acGenerators = [], acLoads = [] } = grid;
  const lists: Lists = { ...grid, acBuses, acBranches, acGenerators, acLoads };

  for (const list of [...DC_LISTS, ...AC_LISTS]) yield* duplicateIds(lists, list);
  yield* sharedIds(lists, 'acGenerators', 'generators');
  yield* sharedIds(lists, 'acLoads', 'loads');

  yield* unknownIds(lists, 'lines', 'from', 'buses');
  yield* unknownIds(lists, 'lines', 'to', 'buses');
  yield* unknownIds(lists, 'converters', 'bus', 'buses');
  yield* unknownIds(lists, 'generators', 'converter', 'converters');
  yield* unknownIds(lists, 'loads', 'converter', 'converters');
  yield* unknownIds(lists, 'dcInjections', 'bus', 'buses');
  yield* unknownIds(lists, 'acBranches', 'from', 'acBuses');
  yield* unknownIds(lists, 'acBranches', 'to', 'acBuses');
  yield* unknownIds(lists, 'acGenerators', 'bus', 'acBuses');
  yield* unknownIds(lists, 'acLoads', 'bus', 'acBuses');

  yield* reversedRanges(lists, 'buses', 'vMinPu', 'vMaxPu');
  yield* reversedRanges(lists, 'buses', 'shortTermVMinPu', 'vMinPu');
  yield* reversedRanges(lists, 'buses', 'vMaxPu', 'shortTermVMaxPu');
  yield* reversedRanges(lists, 'lines', 'limitMw', 'shortTermLimitMw');
  yield* reversedRanges(lists, 'lines', 'limitKa', 'shortTermLimitKa');
  yield* reversedRanges(lists, 'converters', 'pMinMw', 'pMaxMw');
  yield* reversedRanges(lists, 'converters', 'qMinMvar', 'qMaxMvar');
  yield* reversedRanges(lists, 'converters', 'vAcMinPu', 'vAcMaxPu');
  yield* reversedRanges(lists, 'generators', 'pMinMw', 'pMaxMw');
  yield* reversedRanges(lists, 'acBuses', 'vMinPu', 'vMaxPu');
  yield* reversedRanges(lists, 'acBranches', 'angleMinDeg', 'angleMaxDeg');
  yield* reversedRanges(lists, 'acGenerators', 'pMinMw', 'pMaxMw');
  yield* reversedRanges(lists, 'acGenerators', 'qMinMvar', 'qMaxMvar');

  yield* impossibleLines(lists);
  yield* impossibleBranches(lists);
  yield* impossibleAcConnections(lists);
  yield* unorderedDroopSegments(lists);
  yield* nonConvexCosts(lists, 'generators');
  yield* nonConvexCosts(lists, 'acGenerators');
  yield* poleConflicts(grid);
}

function idsOf(elements: readonly { id: string }[]): Set<string> {
  return new Set(elements.map(({ id }) => id));
}

function* duplicateIds(lists: Lists, list: List): Generator<Conflict> {
  const seen = new Set<string>();
  for (const [index, { id }] of lists[list].entries()) {
    if (seen.has(id)) yield { path: [list, index, 'id'], message: `duplicate id: two ${list} are called ${quote(id)}` };
    seen.add(id);
  }
}

/** Profiles and results name an element by its id alone. */
function* sharedIds(lists: Lists, list: List, other: List): Generator<Conflict> {
  const taken = idsOf(lists[other]);
  for (const [index, { id }] of lists[list].entries()) {
    if (!taken.has(id)) continue;
    yield { path: [list, index, 'id'], message: `duplicate id: one of the ${other} is also called ${quote(id)}` };
  }
}

function* unknownIds<L extends List>(
  lists: Lists,
  list: L,
  field: Field<L>,
  target: keyof typeof NAMES,
): Generator<Conflict> {
  const known = idsOf(lists[target]);
  const elements: Lists[L][number][] = lists[list];
  for (const [index, element] of elements.entries()) {
    const id = String(element[field]);
    if (!known.has(id)) yield { path: [list, index, field], message: unknown(target, id, known) };
  }
}

function unknown(target: keyof typeof NAMES, id: string, known: ReadonlySet<string>): string {
  return `unknown ${NAMES[target]} ${quote(id)}${didYouMean(id, known)}`;
}

function* reversedRanges<L extends List>(lists: Lists, list: L, low: Field<L>, high: Field<L>): Generator<Conflict> {
  const elements: Lists[L][number][] = lists[list];
  for (const [index, element] of elements.entries()) {
    if (element[low] > element[high]) {
      yield { path: [list, index, low], message: `${element[low]} is above ${high}, which is ${element[high]}` };
    }
  }
}

function* impossibleLines({ buses, lines }: Lists): Generator<Conflict> {
  const baseKv = new Map(buses.map((bus) => [bus.id, bus.baseKv]));
  const levelOf = (busId: string): string => `${quote(busId)} has a baseKv of ${baseKv.get(busId)}`;
  for (const [index, { from, to, dcDcStage }] of lines.entries()) {
    const path = ['lines', index, 'to'];
    if (from === to) yield { path, message: `both ends are at the same bus, ${quote(to)}` };
    if (baseKv.get(from) !== baseKv.get(to) && !dcDcStage) {
      const levels = `${levelOf(from)}, and ${levelOf(to)}`;
      const remedy = 'if it is a DC/DC stage, give it "dcDcStage": true';
      yield { path, message: `a line cannot join different voltage levels: ${levels}; ${remedy}` };
    }
  }
}

function* impossibleBranches({ acBranches }: Lists): Generator<Conflict> {
  for (const [index, { from, to, rPu, xPu }] of acBranches.entries()) {
    if (from === to)
      yield { path: ['acBranches', index, 'to'], message: `both ends are at the same bus, ${quote(to)}` };
    if (rPu === 0 && xPu === 0) yield { path: ['acBranches', index, 'xPu'], message: 'rPu and xPu cannot both be 0' };
  }
}

function* impossibleAcConnections(lists: Lists): Generator<Conflict> {
  const known = idsOf(lists.acBuses);
  for (const [index, { ac, vConvMaxPu }] of lists.converters.entries()) {
    if (!ac) continue;
    const path = ['converters', index, 'ac'];
    if (!known.has(ac.bus)) yield { path: [...path, 'bus'], message: unknown('acBuses', ac.bus, known) };
    if ((ac.vConvMinPu ?? 0) > vConvMaxPu) {
      yield { path: [...path, 'vConvMinPu'], message: `${ac.vConvMinPu} is above vConvMaxPu, which is ${vConvMaxPu}` };
    }
  }

  const connected = idsOf(lists.converters.filter(({ ac }) => ac));
  for (const [list, acList] of [
    ['generators', 'acGenerators'],
    ['loads', 'acLoads'],
  ] as const) {
    for (const [index, { converter }] of lists[list].entries()) {
      if (!connected.has(converter)) continue;
      const message = `${quote(converter)} is joined to an AC bus, so it has no ${list} of its own; use ${acList}`;
      yield { path: [list, index, 'converter'], message };
    }
  }
}

function* unorderedDroopSegments({ converters }: Lists): Generator<Conflict> {
  for (const [index, { deadBandPu = 0, droopSegments = [] }] of converters.entries()) {
    for (const [place, { beyondPu }] of droopSegments.entries()) {
      const [name, beforePu] =
        place > 0 ? ['the one before', droopSegments[place - 1].beyondPu] : ['deadBandPu', deadBandPu];
      if (beyondPu > beforePu) continue;
      const message = `must be above ${name}, which is ${beforePu}, but is ${beyondPu}`;
      yield { path: ['converters', index, 'droopSegments', place, 'beyondPu'], message };
    }
  }
}

function* nonConvexCosts(lists: Lists, list: 'generators' | 'acGenerators'): Generator<Conflict> {
  for (const [index, { costPoints: points = [] }] of lists[list].entries()) {
    for (let place = 1; place < points.length; place++) {
      const [before, point] = [points[place - 1], points[place]];
      if (point.pMw <= before.pMw) {
        const message = `must be above the one before, which is ${before.pMw}, but is ${point.pMw}`;
        yield { path: [list, index, 'costPoints', place, 'pMw'], message };
      } else if (place > 1 && bendsDown(points[place - 2], before, point)) {
        const message = `the cost must be convex, but a further MW costs less above ${before.pMw} MW than below`;
        yield { path: [list, index, 'costPoints', place - 1], message };
      }
    }
  }
}
