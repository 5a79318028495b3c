import { idleBusIds, unsuppliedBusIds } from '../../../solver/analysis/power-flow/supply.ts';
import { acAreasOf } from '../../../solver/case/ac-areas.ts';
import type { ConductorCase, DcLayer } from '../../../solver/case/forms.ts';
import { nameSome } from '../../../solver/case/wording.ts';
import { equivalentId } from '../../../solver/model/dc-layer.ts';
import { operatingCase } from '../../protocol/operating-case.ts';
import { isLive, type Snapshot } from '../../protocol/plant.ts';
import { ITSELF, type Override } from '../../protocol/records.ts';
import type { ConsoleState } from '../../protocol/state.ts';
import { keptBlockedIds } from './kept-blocked.ts';

// An order that was sound when it was given can come to black out a live bus, after a trip or a change of load. It is then
// suspended, so that it does not hold up the dispatch of the whole grid.

export interface SuspendedOrder {
  override: Override;
  /** A clause. */
  reason: string;
}

export interface FeasibleOrders {
  /** Those that the dispatch follows, with one for each converter that is kept blocked. */
  overrides: Override[];
  suspended: SuspendedOrder[];
  keptBlocked: string[];
}

type Orders = Pick<ConsoleState, 'grid' | 'wholeCase' | 'locks' | 'overrides' | 'signalOverrides'>;

export function feasibleOrders(inputs: Orders, snapshot: Snapshot): FeasibleOrders {
  const unheld = operatingCase(
    { ...inputs, overrides: inputs.overrides.filter((each) => !holdsPower(each)) },
    snapshot,
  );
  const keptBlocked = keptBlockedIds(unheld, snapshot);
  const blockings = keptBlocked.map((elementId): Override => ({ kind: 'converter-out', elementId, operator: ITSELF }));
  return { ...withoutHarmful({ ...inputs, overrides: [...inputs.overrides, ...blockings] }, snapshot), keptBlocked };
}

/** Power orders and pins yield before a converter that is to be taken out, and the newest of each first. */
function withoutHarmful(inputs: Orders, snapshot: Snapshot): Omit<FeasibleOrders, 'keptBlocked'> {
  const { grid, overrides } = inputs;
  const isCarriedOut = ({ elementId }: Override): boolean =>
    snapshot.converterBlocked?.[grid.converters.findIndex(({ id }) => id === elementId)] === true;
  const yielding = [
    ...overrides.filter(holdsPower).reverse(),
    ...overrides.filter((each) => each.kind === 'converter-out' && !isCarriedOut(each)).reverse(),
  ];
  if (yielding.length === 0) return { overrides, suspended: [] };

  const without = (left: readonly Override[]): Override[] => overrides.filter((each) => !left.includes(each));
  const deadAnyway = unsuppliedBusIds(operatingCase({ ...inputs, overrides: without(yielding) }, snapshot));
  const harmOf = (followed: Override[], countsDeadBuses: boolean): string | undefined => {
    const ordered = operatingCase({ ...inputs, overrides: followed }, snapshot);
    const dead = unsuppliedBusIds(ordered);
    const idle = dead.size < grid.buses.length ? idleBusIds(ordered) : new Set();
    const lost = grid.buses.filter(
      ({ id }, bus) =>
        dead.has(id) && !deadAnyway.has(id) && !idle.has(id) && (countsDeadBuses || isLive(snapshot.busPu[bus] ?? 1)),
    );
    if (lost.length > 0) return `${nameSome(lost.map(({ id }) => id))} would be without supply`;
    return inputs.wholeCase && unbalancedArea(inputs.wholeCase, ordered, followed);
  };
  if (!harmOf(overrides, true)) return { overrides, suspended: [] };

  const suspended: SuspendedOrder[] = [];
  let left = yielding;
  for (const override of yielding.toReversed()) {
    const others = left.filter((each) => each !== override);
    // A power order must not keep a bus de-energised, whereas a converter there is best blocked at once.
    const reason = harmOf(without(others), holdsPower(override));
    if (reason) suspended.push({ override, reason });
    else left = others;
  }
  return { overrides: without(left), suspended };
}

export function holdsPower({ kind }: Override): boolean {
  return kind === 'converter-order' || kind === 'generator-pin';
}

/** An AC area with no generator needs a converter that is free to follow its load. */
function unbalancedArea(whole: ConductorCase, layer: DcLayer, overrides: readonly Override[]): string | undefined {
  const heldIds = new Set(overrides.filter(holdsPower).map(({ elementId }) => elementId));
  const inService = new Set(layer.converters.flatMap(({ id, inService }) => (inService ? [id] : [])));
  for (const { generators, converters } of acAreasOf(whole)) {
    const feeders = converters.map(({ id }) => id).filter((id) => inService.has(id));
    const areAllHeld = feeders.length > 0 && feeders.every((id) => heldIds.has(id) || heldIds.has(equivalentId(id)));
    if (generators.length === 0 && areAllHeld)
      return `the AC island behind ${nameSome(feeders)} has no generator, so its load sets the power`;
  }
  return undefined;
}
