import { type ElementRef, LISTS } from '../../electron/protocol/elements.ts';
import type { GridCase } from '../../solver/case/case.ts';
import { capitalised } from '../../solver/case/wording.ts';
import { baysOf, type Drawing } from './layout/drawing.ts';
import { type Box, boxOf, centreOf, type Point } from './layout/geometry.ts';

const BY_NAME = new Intl.Collator('en', { numeric: true });

/** Ids are unique only within their kind. */
export function keyOf({ kind, id }: { kind: string; id: string }): string {
  return `${kind}:${id}`;
}

/** Equal for grids with the same elements, in the same order and joined in the same way, whatever their values. */
export function shapeOf({ buses, lines, converters, generators, loads, dcInjections }: GridCase): string {
  return JSON.stringify(
    [buses, lines, converters, generators, loads, dcInjections],
    ['id', 'from', 'to', 'bus', 'converter'],
  );
}

export function titleOf({ kind, id }: ElementRef): string {
  return `${capitalised(kind)} ${id}`;
}

/** Something on the diagram that can be focused and selected. */
export interface Target {
  element: ElementRef;
  index: number;
  at: Point;
  box: Box;
}

/** Each bus followed by its stations, then the lines. */
export function targetsOf({ grid, buses, lines }: Drawing): Target[] {
  const target = (kind: ElementRef['kind'], index: number, box: Box, at = centreOf(box)): Target => {
    return { element: { kind, id: grid[LISTS[kind]][index].id }, index, at, box };
  };
  const stationsOf = (bus: Drawing['buses'][number]): Target[] =>
    baysOf([bus])
      .filter(({ kind }) => kind === 'converter')
      .flatMap(({ index, box, units }) => [
        target('converter', index, box),
        ...units.map((unit) => target(unit.kind, unit.index, unit.box)),
      ]);
  return [
    ...buses.flatMap((bus, index) => [target('bus', index, bus.bar), ...stationsOf(bus)]),
    ...lines.map(({ points, arrow }, index) => target('line', index, boxOf(points), arrow)),
  ];
}

/** The nearest target in a direction, given as a unit step. Being off to the side counts double. */
export function nextToward(targets: readonly Target[], from: Point, direction: Point): Target | undefined {
  let best: { target?: Target; cost: number } = { cost: Infinity };
  for (const target of targets) {
    const [dx, dy] = [target.at.x - from.x, target.at.y - from.y];
    const ahead = dx * direction.x + dy * direction.y;
    const cost = ahead + 2 * Math.abs(dx * direction.y - dy * direction.x);
    if (ahead > 10 && cost < best.cost) best = { target, cost };
  }
  return best.target;
}

/** Those whose title holds every word of the text, in any letter case: the very name first, then names that start so. */
export function targetsNamed(targets: readonly Target[], text: string): Target[] {
  const words = text.toLowerCase().split(/\s+/).filter(Boolean);
  const rank = ({ element }: Target): number => {
    const names = [element.id, titleOf(element)].map((name) => name.toLowerCase());
    const wanted = words.join(' ');
    return names.includes(wanted) ? 0 : names.some((name) => name.startsWith(wanted)) ? 1 : 2;
  };
  return targets
    .filter(({ element }) => words.length > 0 && words.every((word) => titleOf(element).toLowerCase().includes(word)))
    .sort((a, b) => rank(a) - rank(b) || BY_NAME.compare(a.element.id, b.element.id));
}
