import RBush from 'rbush';
import { keyOf } from '../elements.ts';
import { ARROW_HALF, baysOf, type Drawing } from '../layout/drawing.ts';
import { type Box, boxAround, boxOf, contains, grown, overlap, segmentsOf } from '../layout/geometry.ts';
import { SYMBOLS } from '../layout/site.ts';
import { RANKS, type Request, stillServes } from './label.ts';
import { boxAt, onItsLine, type Spot, spotsOf } from './spots.ts';

export interface Placement {
  form: number;
  box: Box;
  spot: Spot;
}

export type Placements = ReadonlyMap<string, Placement>;

/** All that placing needs of a drawing. */
export interface Ground {
  spots: Map<string, Spot[]>;
  symbols: RBush<Box>;
  tracks: RBush<Box & { key: string }>;
}

const LABEL_GAP = { x: 5, y: 1.5 };
const TRACK_GAP = 3;
/** A line's label keeps further from other lines than from its own, so that it is plain whose it is. */
const FOREIGN_TRACK_GAP = 9;
const PUSHES = [12, 24, 40, 60, 90];

export function groundOf(drawing: Drawing): Ground {
  const { grid, buses, lines } = drawing;
  const { half, poleHalf, poleOffset } = SYMBOLS.breaker;
  const isBipole = (line: number): boolean => grid.lines[line].poles === 2;
  const symbols = [
    ...buses.map(({ bar }) => bar),
    ...baysOf(buses).flatMap(({ foot, box, units }) => [
      box,
      ...units.map((unit) => unit.box),
      grown(boxOf([foot, { x: foot.x, y: (units[0] ?? { at: foot }).at.y }]), 1),
    ]),
    ...lines.flatMap(({ breakers, arrow, dcDcStage }, line) => [
      ...breakers.map((breaker) => boxAround(breaker, (isBipole(line) ? poleOffset + poleHalf : half) + 1, half + 1)),
      ...(dcDcStage ? [boxAround(dcDcStage, SYMBOLS.dcDcStage.half + 1)] : []),
      boxAround(arrow, ARROW_HALF),
    ]),
  ];
  const tracks = lines.flatMap(({ points }, index) => {
    const key = keyOf({ kind: 'line', id: grid.lines[index].id });
    return segmentsOf(points).map((segment) => ({ ...boxOf(segment), key }));
  });
  return {
    spots: spotsOf(drawing),
    symbols: new RBush<Box>().load(symbols),
    tracks: new RBush<Box & { key: string }>().load(tracks),
  };
}

/** Where only exceptions are labelled, the rest is drawn faint and may be written over. */
export function groundOfExceptions({ spots, tracks }: Ground, keys: readonly string[]): Ground {
  const kept = tracks.all().filter(({ key }) => keys.includes(key));
  return { spots, symbols: new RBush<Box>(), tracks: new RBush<Box & { key: string }>().load(kept) };
}

/**
 * No label overlaps another or a symbol; one that finds no room is left out. Within a rank, all get their briefest
 * form before any gets a fuller one. Those that are `fixed` stay where they are.
 */
export function placeLabels(
  ground: Ground,
  sheet: Box,
  requests: readonly Request[],
  fixed: Placements = new Map(),
): Placements {
  const placed = new Map(fixed);
  const taken = new RBush<Box>().load([...fixed.values()].map(({ box }) => box));

  const isClear = (box: Box): boolean =>
    contains(sheet, box) &&
    !ground.symbols.collides(grown(box, 1)) &&
    !taken.collides(grown(box, LABEL_GAP.x, LABEL_GAP.y));
  const isOnlyOnOwnTrack = (box: Box, key: string, gap: number): boolean =>
    ground.tracks.search(grown(box, gap)).every((track) => track.key === key);
  const isOffTracks = (box: Box, key: string): boolean =>
    !ground.tracks.collides(grown(box, TRACK_GAP)) && (!isLine(key) || isOnlyOnOwnTrack(box, key, FOREIGN_TRACK_GAP));

  /** True where it gets the first of these forms at its best spot. */
  const settle = ({ key, sizes, marked, rank }: Request, forms: number[]): boolean => {
    const old = placed.get(key);
    if (old) taken.remove(old.box);
    const first = (spots: Spot[], fits: (box: Box) => boolean): Placement | undefined => {
      for (const form of forms) {
        const spot = spots.find((one) => fits(boxAt(one, sizes[form])));
        if (spot) return { form, box: boxAt(spot, sizes[form]), spot };
      }
      return undefined;
    };
    const spots = ground.spots.get(key) ?? [];
    const placement =
      first(spots, (box) => isOffTracks(box, key) && isClear(box)) ??
      old ??
      (isLine(key)
        ? first(spots.map(onItsLine), (box) => isOnlyOnOwnTrack(box, key, 2 * TRACK_GAP) && isClear(box))
        : undefined) ??
      (marked ? first([...spots, ...pushedOut(spots)], isClear) : undefined) ??
      // A bus's name, or what is amiss, goes across a line rather than be left out.
      (rank === 'urgent' || rank === 'bus'
        ? first([...spots, ...pushedOut(spots, sizes[0].height)], isClear)
        : undefined);
    if (!placement) return false;
    placed.set(key, placement);
    taken.insert(placement.box);
    return placement.form === forms[0] && placement.spot === spots[0];
  };
  const improve = (request: Request): boolean => settle(request, [...request.sizes.keys()].reverse());

  // Short lines have the least choice, so they choose first.
  const choiceOf = ({ key }: Request): number =>
    isLine(key) ? (ground.spots.get(key)?.length ?? 0) : Number.MAX_VALUE;

  const unsatisfied = RANKS.flatMap((rank) => {
    const group = requests.filter((request) => request.rank === rank).sort((a, b) => choiceOf(a) - choiceOf(b));
    for (const request of group) settle(request, [0]);
    return group.filter((request) => !improve(request));
  });
  // Some were kept from their place by a label that has moved on since.
  for (const request of unsatisfied) if (placed.has(request.key)) improve(request);
  return placed;
}

/**
 * Labels have `homes`, which were found for the `usual` requests. Only one that no longer fits its home moves, so the
 * others stand still, and all go back afterwards. An urgent one that finds no room for a word takes a neighbour's.
 */
export function placeAroundHomes(
  ground: Ground,
  sheet: Box,
  requests: readonly Request[],
  usual: readonly Request[],
  homes: Placements,
): Placements {
  const usualOf = new Map(usual.map((request) => [request.key, request]));
  const staying = requests.filter((request) => {
    const before = usualOf.get(request.key);
    return before && stillServes(before, request) && (request.rank !== 'urgent' || homes.has(request.key));
  });
  const homesOf = (some: readonly Request[]): Placements =>
    new Map(some.flatMap(({ key }) => [homes.get(key) ?? []].flat().map((home) => [key, home])));
  const placeAround = (stayers: readonly Request[]): Placements => {
    const stays = new Set(stayers);
    return placeLabels(
      ground,
      sheet,
      requests.filter((request) => !stays.has(request)),
      homesOf(stayers),
    );
  };

  const placed = placeAround(staying);
  const starved = requests.flatMap((request) => {
    const sizes = request.sizes.slice(0, request.marked ? 2 : 1);
    return request.rank === 'urgent' && (placed.get(request.key)?.form ?? -1) < sizes.length - 1
      ? { ...request, sizes }
      : [];
  });
  if (starved.length === 0) return placed;
  const claimed = placeLabels(
    ground,
    sheet,
    starved,
    homesOf(staying.filter(({ rank }) => rank === 'bus' || rank === 'urgent')),
  );
  const claims = starved
    .flatMap(({ key }) => claimed.get(key) ?? [])
    .map(({ box }) => grown(box, LABEL_GAP.x, LABEL_GAP.y));
  return placeAround(
    staying.filter(({ key }) => {
      const home = homes.get(key);
      return !home || !claims.some((claim) => overlap(claim, home.box));
    }),
  );
}

function isLine(key: string): boolean {
  return key.startsWith(keyOf({ kind: 'line', id: '' }));
}

function pushedOut(spots: readonly Spot[], most = Infinity): Spot[] {
  return PUSHES.filter((by) => by <= most).flatMap((by) =>
    spots.map((spot) => ({ ...spot, x: spot.x + by * spot.toX, y: spot.y + by * spot.toY })),
  );
}
