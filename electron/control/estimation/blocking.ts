import { withDependentLoadsServed } from '../../../solver/analysis/power-flow/supply.ts';
import { acNodesOf } from '../../../solver/case/ac-node.ts';
import { ratingMw } from '../../../solver/case/grid-size.ts';
import { isLive, type SetPoint } from '../../../solver/case/operating-point.ts';
import { indexById } from '../../../solver/case/topology.ts';
import { lineReadings } from '../../../solver/model/measured-state.ts';
import type { PlantLink } from '../../link/plant-link.ts';
import { operatingCase } from '../../protocol/operating-case.ts';
import type { Snapshot } from '../../protocol/plant.ts';
import { isOrderedOut } from '../../protocol/records.ts';
import type { ConsoleState } from '../../protocol/state.ts';

/** Of a converter's rating: what its own meter shows of no power, and what the meters of the lines at its bus do. */
const IDLE_SHARE = { own: 0.005, lines: 0.02 };

/** Decides which converters are blocked. Their availability does not say, and few plants read their mode back. */
export class Blocking {
  readonly #link: Pick<PlantLink, 'blocked' | 'holds'>;
  #wasBlocked: readonly boolean[] = [];

  constructor(link: Pick<PlantLink, 'blocked' | 'holds'>) {
    this.#link = link;
  }

  /** `confirmed` are this console's last set-points, unless a later command may have reached the plant in part. */
  marked(snapshot: Snapshot, state: ConsoleState, confirmed: readonly SetPoint[] | undefined): Snapshot {
    const holds = confirmed && this.#link.holds(confirmed);
    const readBack = this.#link.blocked();
    const inferred = holds ? [] : this.#inferred(snapshot, state, holds === false ? undefined : confirmed);
    const converterBlocked = readBack.map((says, index) =>
      holds ? confirmed[index].control === 'off' : says === 'yes' || (says !== 'no' && inferred[index]),
    );
    this.#wasBlocked = converterBlocked;
    return converterBlocked.includes(true) ? { ...snapshot, converterBlocked } : snapshot;
  }

  /** It carries nothing, and either it has been told to block, or its loads and generators could not let it idle. */
  #inferred(snapshot: Snapshot, state: ConsoleState, probablyHeld: readonly SetPoint[] | undefined): boolean[] {
    const grid = operatingCase({ ...state, overrides: [] }, snapshot);
    const nodes = acNodesOf(withDependentLoadsServed(grid));
    const unmetered = new Set(
      grid.loads.flatMap(({ converter }, at) => (snapshot.loadMw[at] === null ? [converter] : [])),
    );
    const outflowsMw = new Map(grid.buses.map(({ id }) => [id, 0]));
    const add = (busId: string, mw: number): unknown => outflowsMw.set(busId, (outflowsMw.get(busId) ?? 0) + mw);
    for (const { line, fromMw, lossMw } of lineReadings(grid, snapshot)) {
      add(line.from, fromMw);
      add(line.to, lossMw - fromMw);
    }
    for (const { bus, pMw } of grid.dcInjections) add(bus, -pMw);
    grid.converters.forEach(({ bus }, index) => add(bus, -(snapshot.converterMw[index] ?? 0)));

    const busIndex = indexById(grid.buses);

    return grid.converters.map((converter, index) => {
      const { id, bus } = converter;
      const [ownMw, linesMw] = [IDLE_SHARE.own, IDLE_SHARE.lines].map((share) => share * ratingMw(converter));
      const pDcMw = snapshot.converterMw[index];
      if (pDcMw !== null && Math.abs(pDcMw) > ownMw) return false;
      if (probablyHeld) return probablyHeld[index].control === 'off';
      if (this.#wasBlocked[index]) return true;
      if (!isLive(snapshot.busPu[busIndex(bus)] ?? 1)) return isOrderedOut(state.overrides, id);
      // A meter that has failed reads zero too, so the lines must agree.
      if (!(Math.abs(outflowsMw.get(bus) ?? NaN) <= linesMw)) return false;
      const { loadMw, leastGenerationMw, mostGenerationMw } = nodes[index];
      const cannotIdle = Math.max(leastGenerationMw - loadMw, loadMw - mostGenerationMw) > linesMw;
      return (cannotIdle && !unmetered.has(id)) || isOrderedOut(state.overrides, id);
    });
  }
}
