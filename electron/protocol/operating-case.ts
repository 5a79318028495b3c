import { acNodesOf, rangeMw } from '../../solver/case/ac-node.ts';
import type { Generator, Line, Rating } from '../../solver/case/case.ts';
import type { DcLayer, EstimatedPlant } from '../../solver/case/forms.ts';
import { indexById } from '../../solver/case/topology.ts';
import { significant } from '../../solver/case/units.ts';
import { lineLimitMw, lineLimitsMw } from '../../solver/model/elements/line.ts';
import { isLive, type Snapshot } from './plant.ts';
import type { Override } from './records.ts';
import type { ConsoleState } from './state.ts';

/** A product of kA and kV is cut to this, so that an operator can type it. */
const SHOWN_DIGITS = 7;

type Restricted = Pick<ConsoleState, 'grid' | 'locks' | 'overrides' | 'signalOverrides'>;

/** The grid as measured, with the operator's locks and overrides: what the solver and every check work on. */
export function operatingCase(
  { grid, locks, overrides, signalOverrides = [] }: Restricted,
  snapshot: Snapshot,
): DcLayer {
  // A breaker whose position is entered cannot be read back.
  const isHeld = (id: string): boolean =>
    locks.some(({ lineId }) => lineId === id) ||
    signalOverrides.some(({ list, elementId }) => list === 'breakers' && elementId === id);
  const overrideOf = <Kind extends Override['kind']>(kind: Kind, id: string): (Override & { kind: Kind }) | undefined =>
    overrides.find((each): each is Override & { kind: Kind } => each.kind === kind && each.elementId === id);
  const measured = {
    ...grid,
    ...(snapshot.dependentLoads && { dependentLoads: snapshot.dependentLoads }),
    lines: withDerates({ grid, overrides }).lines.map((line, index) => ({
      ...line,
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
  return overrides.filter((override) => override.kind === 'converter-order').reduce(withOrder, measured);
}

/** What set-points act on. Of the overrides only the derates bear on it: the set-points say which converters run, and how. */
export function estimatedPlant(state: Restricted, snapshot: Snapshot): EstimatedPlant {
  const overrides = state.overrides.filter(({ kind }) => kind === 'line-derate');
  return operatingCase({ ...state, overrides }, snapshot) as EstimatedPlant;
}

/** The generators behind the converter cover the order and their own load, as far as they can, each by its range. */
function withOrder(grid: DcLayer, { elementId, pMw }: { elementId: string; pMw: number }): DcLayer {
  const node = acNodesOf(grid)[indexById(grid.converters)(elementId)];
  if (rangeMw(node) <= 0) return grid;
  const share = Math.min(Math.max((pMw + node.loadMw - node.leastGenerationMw) / rangeMw(node), 0), 1);
  const generators = grid.generators.map((generator) => {
    const heldMw = generator.pMinMw + share * (generator.pMaxMw - generator.pMinMw);
    return generator.converter === elementId ? { ...generator, pMinMw: heldMw, pMaxMw: heldMw } : generator;
  });
  return { ...grid, generators };
}

export function withDerates({ grid, overrides }: Pick<ConsoleState, 'grid' | 'overrides'>): DcLayer {
  const derates = overrides.filter((override) => override.kind === 'line-derate');
  const limitOf = ({ id }: Line): number | undefined => derates.find(({ elementId }) => elementId === id)?.limitMw;
  return { ...grid, lines: grid.lines.map((line) => derated(grid, line, limitOf(line))) };
}

/** The short-term limit falls in proportion. No override widens what the case allows. */
function derated(grid: DcLayer, line: Line, limitMw: number | undefined): Line {
  if (limitMw === undefined || limitMw >= (line.limitMw ?? Infinity)) return line;
  const ratedMw = ratedLimitMw(grid, line);
  const shortTermMw =
    ratedMw === Infinity ? line.shortTermLimitMw : (ratedLimitMw(grid, line, 'short-term') * limitMw) / ratedMw;
  return { ...line, limitMw, shortTermLimitMw: shortTermMw };
}

/** As the case has it, with a rating in kA counted at nominal voltage; ∞ with none. */
export function ratedLimitMw({ buses }: DcLayer, line: Line, rating: Rating = 'continuous'): number {
  const limitMw = lineLimitMw(line, buses.find(({ id }) => id === line.from)?.baseKv ?? NaN, rating);
  return line.limitKa === undefined ? limitMw : significant(limitMw, SHOWN_DIGITS);
}

/** What each line may carry at the measured voltages, or at nominal voltage where neither of its ends has one. */
export function measuredLimitsMw(grid: DcLayer, busPu: Snapshot['busPu'], rating: Rating = 'continuous'): number[] {
  return lineLimitsMw(
    grid,
    grid.buses.map((_, bus) => ({ vPu: liveOrZero(busPu[bus] ?? 0) })),
    rating,
  );
}

const liveOrZero = (vPu: number): number => (isLive(vPu) ? vPu : 0);

export function pinWithinRange({ pMinMw, pMaxMw }: Generator, pinMw: number): number {
  return Math.min(Math.max(pinMw, pMinMw), pMaxMw);
}

/** A pin cannot ask for more than is available. */
function bounded(generator: Generator, availableMw: number | null, pinMw: number | undefined): Generator {
  const pinnedMw = pinMw === undefined ? undefined : pinWithinRange(generator, pinMw);
  const pMaxMw = Math.min(availableMw ?? generator.pMaxMw, pinnedMw ?? Infinity);
  return { ...generator, pMinMw: Math.min(pinnedMw ?? generator.pMinMw, pMaxMw), pMaxMw };
}
