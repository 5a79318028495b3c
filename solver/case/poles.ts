// A case describes a bipole as one line. Every solver, and the console, works on its conductor case, in which each pole of
// a bus is a bus and each pole conductor a line. A negative pole is mirrored there, so its voltage is near +1 pu too.
import { type Bus, type Converter, type GridCase, type Line, type Pole, POLES } from './case.ts';
import type { ConductorCase } from './forms.ts';
import { islandsOf } from './topology.ts';

const SUFFIX: Record<Pole, string> = { positive: '+', negative: '-' };

/** Of a bus's pole, or a line's pole conductor. */
export function poleId(id: string, pole: Pole): string {
  return id + SUFFIX[pole];
}

export function signOf(pole: Pole): number {
  return pole === 'positive' ? 1 : -1;
}

/** A line of one pole has the positive one. */
export function polesOf({ poles }: Line): readonly Pole[] {
  return POLES.slice(0, poles);
}

export function polesInService(line: Line): Pole[] {
  return polesOf(line).filter((pole) => !line.conductorsOut?.includes(pole));
}

export function hasReturnInService({ returnOhm, closed, conductorsOut }: Line): boolean {
  return returnOhm !== undefined && closed && !conductorsOut?.includes('return');
}

function hasUnequalPoles(line: Line): boolean {
  const { poles, resistanceOhm, negativeOhm = resistanceOhm } = line;
  return poles === 2 && (polesInService(line).length === 1 || negativeOhm !== resistanceOhm);
}

/** Whether it says anything of poles, returns or earths, and is not a conductor case already. */
export function describesBipoles(grid: GridCase): boolean {
  return (
    !grid.singleLine &&
    (grid.converters.some(({ pole }) => pole) ||
      grid.buses.some(({ earthOhm }) => earthOhm !== undefined) ||
      grid.lines.some(({ returnOhm, negativeOhm, conductorsOut }) => returnOhm ?? negativeOhm ?? conductorsOut))
  );
}

/** Whether it is a conductor case in which the poles can differ. */
export function hasSeparatePoles({ singleLine, buses }: GridCase): boolean {
  return singleLine !== undefined && buses.some(({ poleOf }) => poleOf);
}

/** The buses of every DC grid that holds one of these, whichever lines are open. */
export function busesJoinedTo(grid: GridCase, busIds: readonly string[], joins: (line: Line) => boolean): Set<string> {
  const wanted = new Set(busIds);
  const parts = islandsOf(grid, grid.lines.map(joins)).map((part) => part.map((bus) => grid.buses[bus].id));
  return new Set(parts.filter((ids) => ids.some((id) => wanted.has(id))).flat());
}

/** The buses whose poles can differ: those of a DC grid with a pole converter, or with a line whose poles differ. */
export function splitBusIds(grid: GridCase): Set<string> {
  const unequal = [
    ...grid.converters.filter(({ pole }) => pole).map(({ bus }) => bus),
    ...grid.lines.filter(hasUnequalPoles).map(({ from }) => from),
  ];
  return busesJoinedTo(grid, unequal, () => true);
}

/** The buses that have an earth of their own. */
export function earthBusIds(grid: GridCase): string[] {
  return grid.buses.filter(({ earthOhm }) => earthOhm !== undefined).map(({ id }) => id);
}

/** The buses whose neutral is earthed, or joined to an earthed one by returns that are in service. */
export function earthedBusIds(grid: GridCase): Set<string> {
  return busesJoinedTo(grid, earthBusIds(grid), hasReturnInService);
}

const conductorCases = new WeakMap<GridCase, ConductorCase>();

/** Any case that describes no bipoles is its own. What is out of service for good has no part in it. */
export function conductorCaseOf(grid: GridCase): ConductorCase {
  if (!describesBipoles(grid)) return grid as ConductorCase;
  const known = conductorCases.get(grid) ?? (splitIntoConductors(grid) as ConductorCase);
  conductorCases.set(grid, known);
  return known;
}

function splitIntoConductors(grid: GridCase): GridCase {
  const split = splitBusIds(grid);
  const lines = grid.lines.flatMap((line): Line[] => {
    const poles = polesInService(line);
    if (split.has(line.from)) return poles.map((pole) => conductorOf(line, pole));
    return [poles.length > 0 ? line : { ...line, closed: false, switchable: false }];
  });
  const used = new Set(lines.flatMap(({ from, to }) => [from, to]));
  /** What lies across both poles is listed at the positive one. */
  const onPole = <Element extends Pick<Converter, 'bus' | 'pole'>>(element: Element): Element => {
    if (!split.has(element.bus)) return element;
    for (const pole of element.pole ? [element.pole] : POLES) used.add(poleId(element.bus, pole));
    return { ...element, bus: poleId(element.bus, element.pole ?? 'positive') };
  };
  const [converters, dcInjections] = [grid.converters.map(onPole), grid.dcInjections.map(onPole)];
  const buses = grid.buses.flatMap((bus): Bus[] => {
    if (!split.has(bus.id)) return [bus];
    const { id, earthOhm, neutralLimitKv, ...shared } = bus;
    const poles = POLES.filter((pole) => used.has(poleId(id, pole)));
    return (poles.length > 0 ? poles : POLES).map((pole) => ({
      ...shared,
      id: poleId(id, pole),
      poleOf: { id, pole },
    }));
  });
  return { ...grid, buses, lines, converters, dcInjections, singleLine: { buses: grid.buses, lines: grid.lines } };
}

function conductorOf({ negativeOhm, ...line }: Line, pole: Pole): Line {
  const { id, from, to, poles, limitMw, shortTermLimitMw, returnOhm, returnLimitKa, conductorsOut, ...shared } = line;
  return {
    ...shared,
    id: poleId(id, pole),
    from: poleId(from, pole),
    to: poleId(to, pole),
    poles: 1,
    ...(pole === 'negative' && negativeOhm !== undefined && { resistanceOhm: negativeOhm }),
    ...(limitMw !== undefined && { limitMw: limitMw / poles }),
    ...(shortTermLimitMw !== undefined && { shortTermLimitMw: shortTermLimitMw / poles }),
    poleOf: { id, pole },
  };
}
