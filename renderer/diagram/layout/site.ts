import type { GridCase } from '../../../solver/case/case.ts';
import { indexById } from '../../../solver/case/topology.ts';
import { type Box, boxAround, PITCH, type Point, union } from './geometry.ts';

// A site is a horizontal busbar with a row of bays on one side of it. A bay holds a DC injection, or a converter
// with the generators and loads of its AC node.

/** −1 is above the busbar and 1 below it. */
export type Side = -1 | 1;

/** Each symbol's half size, and how far from the busbar its centre stands. */
export const SYMBOLS = {
  /** A bipole has a smaller one on each pole, `poleOffset` to either side of its route. */
  breaker: { half: 5, depth: 18, poleHalf: 3.25, poleOffset: 5 },
  dcDcStage: { half: 10 },
  converter: { half: 13, depth: 30 },
  injection: { half: 11, depth: 30 },
  unit: { half: 11, depth: 68 },
};
const UNIT_PITCH = 28;
const BAY_LABEL_WIDTH = 100;

export interface Member<Kind> {
  kind: Kind;
  /** In the case's list of that kind. */
  index: number;
}

interface BayPlan extends Member<'converter' | 'injection'> {
  units: Member<'generator' | 'load'>[];
}

/** What a site holds, wherever it stands. */
export interface SitePlan {
  bays: BayPlan[];
  /** The busbar is drawn only as far as it is used, and never past this. */
  halfWidth: number;
}

export interface Unit extends Member<'generator' | 'load'> {
  at: Point;
  box: Box;
}

export interface Bay extends Member<'converter' | 'injection'> {
  /** Where it joins the busbar. */
  foot: Point;
  side: Side;
  at: Point;
  box: Box;
  units: Unit[];
  /** Of the whole bay. */
  outline: Box;
  /** −1 where its label goes on the left. */
  labelSide: Side;
}

export interface Site {
  centre: Point;
  halfWidth: number;
  bays: Bay[];
}

export function planSites(grid: GridCase): SitePlan[] {
  const [busIndex, converterIndex] = [indexById(grid.buses), indexById(grid.converters)];
  const stations = grid.converters.map((_, index): BayPlan => ({ kind: 'converter', index, units: [] }));
  grid.generators.forEach((of, index) =>
    stations[converterIndex(of.converter)].units.push({ kind: 'generator', index }),
  );
  grid.loads.forEach((of, index) => stations[converterIndex(of.converter)].units.push({ kind: 'load', index }));

  const sites = grid.buses.map(() => ({ bays: [] as BayPlan[], lines: 0 }));
  grid.converters.forEach(({ bus }, index) => sites[busIndex(bus)].bays.push(stations[index]));
  grid.dcInjections.forEach(({ bus }, index) =>
    sites[busIndex(bus)].bays.push({ kind: 'injection', index, units: [] }),
  );
  for (const { from, to } of grid.lines) for (const bus of [from, to]) sites[busIndex(bus)].lines++;
  return sites.map(({ bays, lines }) => {
    const cells = Math.max(4, lines + 1, rowOf(bays).width / PITCH + 2 * Math.ceil(lines / 3));
    return { bays, halfWidth: PITCH * Math.ceil(cells / 2) };
  });
}

/** The bays take the side that fewer lines lead to, or else the one that faces away from `middle`, and keep out of their way. */
export function buildSite(
  { bays, halfWidth }: SitePlan,
  centre: Point,
  farEnds: readonly Point[],
  middle: Point,
): Site {
  const toward = (side: Side): Point[] => farEnds.filter(({ y }) => side * (y - centre.y) > 2 * PITCH);
  const crowding = toward(1).length - toward(-1).length || middle.y - centre.y;
  const side = crowding >= 0 ? -1 : 1;
  const sharing = toward(side);
  const pull = sharing.reduce((sum, { x }) => sum + x - centre.x, 0);
  const labelSide = pull > 0 ? -1 : 1;

  const { offsets, width } = rowOf(bays);
  const start = sharing.length > 0 ? halfWidth - width : -PITCH * Math.floor(width / 2 / PITCH);
  const footOf = (bay: number): Point => ({ x: centre.x + labelSide * (start + offsets[bay]), y: centre.y });
  return { centre, halfWidth, bays: bays.map((plan, bay) => buildBay(plan, footOf(bay), side, labelSide)) };
}

/** Each bay's place along the busbar, with room for a label between one and the next. */
function rowOf(bays: readonly BayPlan[]): { offsets: number[]; width: number } {
  let width = -BAY_LABEL_WIDTH - PITCH;
  const offsets = bays.map(({ units }) => {
    const overhang = PITCH * Math.ceil((Math.max(0, units.length - 1) * UNIT_PITCH) / 2 / PITCH);
    width += BAY_LABEL_WIDTH + PITCH + 2 * overhang;
    return width - overhang;
  });
  return { offsets, width: Math.max(0, width) };
}

function buildBay({ kind, index, units: members }: BayPlan, foot: Point, side: Side, labelSide: Side): Bay {
  const at = { x: foot.x, y: foot.y + side * SYMBOLS[kind].depth };
  const box = boxAround(at, SYMBOLS[kind].half);
  const units = members.map((member, place): Unit => {
    const x = foot.x + (place - (members.length - 1) / 2) * UNIT_PITCH;
    const centre = { x, y: foot.y + side * SYMBOLS.unit.depth };
    return { ...member, at: centre, box: boxAround(centre, SYMBOLS.unit.half) };
  });
  const outline = union([boxAround(foot, 0), box, ...units.map((unit) => unit.box)]);
  return { kind, index, foot, side, at, box, units, outline, labelSide };
}

/** Where the site's own labels would like to stand, which lines do well to avoid. */
export function labelRoomsOf({ centre, halfWidth, bays }: Site): Box[] {
  const beside = ({ at, labelSide }: Bay): Box => boxAround({ x: at.x + labelSide * 50, y: at.y }, 35, 20);
  return [boxAround({ x: centre.x - halfWidth - 40, y: centre.y }, 40, 20), ...bays.map(beside)];
}
