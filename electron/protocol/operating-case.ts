import { shortTermLimitMw, type Generator, type GridCase, type Line } from '../../solver/grid/case.ts';
import type { Snapshot } from './plant.ts';
import type { Override } from './records.ts';
import type { ConsoleState } from './state.ts';

/** The grid as measured, with the operator's locks and overrides: what the solver and every check work on. */
export function operatingCase(
  {
    grid,
    locks,
    overrides,
    signalOverrides = [],
  }: Pick<ConsoleState, 'grid' | 'locks' | 'overrides' | 'signalOverrides'>,
  snapshot: Snapshot,
): GridCase {
  // A breaker whose position is entered cannot be read back.
  const isHeld = (id: string): boolean =>
    locks.some(({ lineId }) => lineId === id) ||
    signalOverrides.some(({ list, elementId }) => list === 'breakers' && elementId === id);
  const overrideOf = <Kind extends Override['kind']>(kind: Kind, id: string): (Override & { kind: Kind }) | undefined =>
    overrides.find((each): each is Override & { kind: Kind } => each.kind === kind && each.elementId === id);
  return {
    ...grid,
    lines: grid.lines.map((line, index) => ({
      ...derated(line, overrideOf('line-derate', line.id)?.limitMw),
      closed: snapshot.breakers[index] === 'closed',
      switchable: line.switchable && !isHeld(line.id),
    })),
    converters: grid.converters.map((converter, index) => ({
      ...converter,
      inService:
        converter.inService &&
        snapshot.converterAvailable[index] !== false &&
        !overrideOf('converter-out', converter.id),
    })),
    generators: grid.generators.map((generator, index) =>
      bounded(generator, snapshot.availableMw[index], overrideOf('generator-pin', generator.id)?.pMw),
    ),
    loads: grid.loads.map((load, index) => ({ ...load, pMw: snapshot.loadMw[index] ?? load.pMw })),
  };
}

/** The short-term limit falls in proportion. No override widens what the case allows. */
function derated(line: Line, limitMw: number | undefined): Line {
  if (limitMw === undefined || limitMw >= (line.limitMw ?? Infinity)) return line;
  const shortTermMw =
    line.limitMw === undefined ? line.shortTermLimitMw : (shortTermLimitMw(line) * limitMw) / line.limitMw;
  return { ...line, limitMw, shortTermLimitMw: shortTermMw };
}

export function pinWithinRange({ pMinMw, pMaxMw }: Generator, pinMw: number): number {
  return Math.min(Math.max(pinMw, pMinMw), pMaxMw);
}

/** A pin cannot ask for more than is available. */
function bounded(generator: Generator, availableMw: number | null, pinMw: number | undefined): Generator {
  const pinnedMw = pinMw === undefined ? undefined : pinWithinRange(generator, pinMw);
  const pMaxMw = Math.min(availableMw ?? generator.pMaxMw, pinnedMw ?? Infinity);
  return { ...generator, pMinMw: Math.min(pinnedMw ?? generator.pMinMw, pMaxMw), pMaxMw };
}
