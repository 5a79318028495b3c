// A state of a conductor case, as the single-line case has it, and back.
import { type Conductor, type GridCase, type Pole, POLES } from './case.ts';
import type { BusState, LineState, OperatingPoint } from './operating-point.ts';
import {
  busesJoinedTo,
  conductorCaseOf,
  describesBipoles,
  earthBusIds,
  hasReturnInService,
  poleId,
  polesInService,
  polesOf,
  signOf,
} from './poles.ts';

function byId<Element extends { id: string }>(elements: readonly Element[] = []): Map<string, Element> {
  return new Map(elements.map((element) => [element.id, element]));
}

/** A return with less than this is idle, so that a line with both poles open is as good as open. */
const IDLE_KA = 1e-9;

/** `grid` is the single-line case. One with no bipoles is its own conductor case, and the point stays as it is. */
export function singleLinePoint<Point extends OperatingPoint>(grid: GridCase, point: Point): Point {
  if (!describesBipoles(grid)) return point;
  const { neutrals, returns, ...rest } = point;
  const [busStates, lineStates] = [byId(point.buses), byId(point.lines)];
  const [neutralStates, returnStates] = [byId(neutrals), byId(returns)];
  const marked = [
    ...earthBusIds(grid),
    ...grid.lines.filter(({ returnOhm }) => returnOhm !== undefined).map(({ from }) => from),
  ];
  const bipolar = busesJoinedTo(grid, marked, () => true);
  const baseKvOf = new Map(grid.buses.map(({ id, baseKv }) => [id, baseKv]));
  const kvOf = (id: string, pole: Pole): number =>
    signOf(pole) * (baseKvOf.get(id) ?? 0) * (busStates.get(poleId(id, pole))?.vPu ?? 0) || 0;

  const buses = grid.buses.map(({ id, baseKv }): BusState => {
    const neutral = neutralStates.get(id);
    if (!neutral) {
      const whole = busStates.get(id) as BusState;
      const kv = whole.vPu * baseKv;
      return bipolar.has(id) ? { ...whole, positiveKv: kv, negativeKv: -kv || 0, neutralKv: 0 } : whole;
    }
    const [positiveKv, negativeKv] = POLES.map((pole) => kvOf(id, pole));
    const vPu = (positiveKv - negativeKv) / baseKv / (positiveKv !== 0 && negativeKv !== 0 ? 2 : 1);
    return { id, vPu, positiveKv, negativeKv, neutralKv: neutral.vPu * baseKv };
  });

  const lines = grid.lines.map((line): LineState => {
    const { id, from, to } = line;
    if (!neutralStates.has(from)) return lineStates.get(id) as LineState;
    const states = POLES.map((pole) => lineStates.get(poleId(id, pole)));
    const [positiveKa, negativeKa] = POLES.map((pole, at) => (states[at]?.fromMw ?? 0) / kvOf(from, pole) || 0);
    const returnKa = returnStates.get(id)?.ka ?? 0;
    const [fromKv, toKv] = [from, to].map((end) => (neutralStates.get(end)?.vPu ?? 0) * (baseKvOf.get(end) ?? 0));
    const closed = states.some((state) => state?.closed) || Math.abs(returnKa) > IDLE_KA;
    const conductorsOut: Conductor[] = polesOf(line).filter((_, at) => !states[at]?.closed);
    if (line.returnOhm !== undefined && !hasReturnInService(line)) conductorsOut.push('return');
    return {
      id,
      closed,
      fromMw: states.reduce((sum, state) => sum + (state?.fromMw ?? 0), fromKv * returnKa),
      toMw: states.reduce((sum, state) => sum + (state?.toMw ?? 0), -toKv * returnKa),
      positiveKa,
      negativeKa,
      returnKa,
      ...(closed && conductorsOut.length > 0 && { conductorsOut }),
    };
  });
  const deadBusIds = 'deadBusIds' in point && { deadBusIds: buses.filter(({ vPu }) => vPu === 0).map(({ id }) => id) };
  return { ...rest, buses, lines, ...deadBusIds } as unknown as Point;
}

/** The other way. What the point does not say is NaN, which no check passes. */
export function conductorPoint<Point extends Pick<OperatingPoint, 'buses' | 'lines'>>(
  grid: GridCase,
  point: Point,
): Point & Pick<OperatingPoint, 'neutrals' | 'returns'> {
  if (!describesBipoles(grid)) return point;
  const conductors = conductorCaseOf(grid);
  const [busStates, lineStates, wholeLines] = [byId(point.buses), byId(point.lines), byId(grid.lines)];
  const kvOf = (id: string, pole: Pole): number => busStates.get(id)?.[`${pole}Kv`] ?? NaN;
  const buses = conductors.buses.map(({ id, baseKv, poleOf }): BusState => {
    if (!poleOf) return busStates.get(id) ?? { id, vPu: NaN };
    return { id, vPu: (signOf(poleOf.pole) * kvOf(poleOf.id, poleOf.pole)) / baseKv || 0 };
  });
  const lines = conductors.lines.map(({ id, poleOf }): LineState => {
    const state = lineStates.get(poleOf?.id ?? id) ?? { id, closed: false, fromMw: NaN, toMw: NaN };
    const whole = poleOf && wholeLines.get(poleOf.id);
    if (!whole) return state;
    const ka = state[`${poleOf.pole}Ka`] ?? NaN;
    const closed = state.closed && !state.conductorsOut?.includes(poleOf.pole);
    return { id, closed, fromMw: ka * kvOf(whole.from, poleOf.pole), toMw: -ka * kvOf(whole.to, poleOf.pole) };
  });
  const split = new Set(conductors.buses.map(({ poleOf }) => poleOf?.id));
  const neutrals = grid.buses
    .filter(({ id }) => split.has(id))
    .map(({ id, baseKv }) => ({ id, vPu: (busStates.get(id)?.neutralKv ?? NaN) / baseKv }));
  const returns = grid.lines
    .filter((line) => split.has(line.from) && hasReturnInService(line))
    .map(({ id }) => ({ id, ka: lineStates.get(id)?.returnKa ?? NaN }));
  return { ...point, buses, lines, neutrals, returns };
}

/** The case with its lines, and their single conductors, as they stand in a state. */
export function withPositionsOf(grid: GridCase, { lines }: Pick<OperatingPoint, 'lines'>): GridCase {
  return {
    ...grid,
    lines: grid.lines.map((line, index) => {
      const { closed, conductorsOut } = lines[index];
      if (conductorsOut) return { ...line, closed, conductorsOut };
      // Such a line counts as open, whatever its breaker does.
      return polesInService(line).length === 0 ? line : { ...line, closed };
    }),
  };
}
