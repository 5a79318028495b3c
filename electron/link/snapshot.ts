import type { DcLayer } from '../../solver/case/forms.ts';
import { topologyOf } from '../../solver/case/topology.ts';
import { type BreakerState, isLive, type SignalFault, type Snapshot } from '../protocol/plant.ts';
import { deriveMissing, type Readings } from './derive.ts';
import { type Kind, KINDS } from './map/kinds.ts';
import { type EndpointMap, findSignal } from './map/signal-map.ts';
import { qualityOf, type RawValues, type Signal, valueOf } from './map/signal.ts';

const MEASUREMENTS: readonly Kind[] = [
  'bus-voltage',
  'converter-power',
  'converter-available',
  'load',
  'available-generation',
  'line-flow',
  'breaker-closed',
  'breaker-open',
];

/** Turns raw values into whole snapshots: each value is checked, and what the map leaves out is derived. */
export class SnapshotBuilder {
  readonly #grid: DcLayer;
  readonly #signals = new Map<Kind, (Signal | undefined)[]>();
  /** A breaker in transit still carries, or still blocks, as it did before. */
  readonly #lastClosed: boolean[];

  constructor(maps: readonly EndpointMap[], grid: DcLayer) {
    this.#grid = grid;
    this.#lastClosed = topologyOf(grid);
    for (const kind of MEASUREMENTS) {
      const { list } = KINDS[kind];
      this.#signals.set(kind, list ? grid[list].map((_, index) => findSignal(maps, kind, index)) : []);
    }
  }

  /** `values` lacks the signals of the endpoints that `endpointFaults` names. */
  build(values: RawValues, endpointFaults: readonly SignalFault[]): Snapshot {
    const grid = this.#grid;
    const faults = [...endpointFaults];
    const read = (kind: Kind): Readings =>
      (this.#signals.get(kind) ?? []).map((signal) => {
        if (!signal) return undefined;
        const raw = values.get(signal);
        if (raw === undefined) return null;
        const quality = qualityOf(signal, raw);
        if (quality === 'good') return valueOf(signal, raw);
        faults.push({ source: signal.name, quality });
        return null;
      });

    const [closed, open] = [read('breaker-closed'), read('breaker-open')];
    const breakers = grid.lines.map((line, index) => {
      if (closed[index] && open[index]) faults.push({ source: `breaker-closed ${line.id}`, quality: 'out-of-range' });
      const state = breakerState(closed[index], open[index], line.closed);
      if (state === 'open' || state === 'closed') this.#lastClosed[index] = state === 'closed';
      return state;
    });
    const measured = {
      // A sensor on a dead bus reads a little noise, where the model has exactly 0.
      busPu: read('bus-voltage').map((vPu) => (vPu && !isLive(vPu) ? 0 : vPu)),
      converterMw: read('converter-power'),
      loadMw: read('load'),
      lineMw: read('line-flow'),
      availableMw: read('available-generation').map((mw, index) =>
        mw === undefined ? grid.generators[index].pMaxMw : mw,
      ),
      converterAvailable: read('converter-available').map((flag, index) =>
        flag === undefined ? grid.converters[index].inService : flag === null ? null : flag === 1,
      ),
    };
    const conducting = breakers.map((state, index) => (state === 'unknown' ? null : this.#lastClosed[index]));
    const derived = deriveMissing(grid, measured, conducting);

    // Whatever else is null follows from a fault that is already listed.
    const underived = derived.busPu.indexOf(null);
    if (faults.length === 0 && underived >= 0) {
      faults.push({ source: `bus-voltage ${grid.buses[underived].id}`, quality: 'no-link' });
    }
    return { ...measured, ...derived, breakers, faults };
  }
}

/** Two auxiliary contacts tell all four states; one tells two; with none the breaker is as the case has it. */
function breakerState(closed: Readings[number], open: Readings[number], closedInCase: boolean): BreakerState {
  if (closed === null || open === null) return 'unknown';
  if (closed === undefined) return (open === undefined ? closedInCase : open === 0) ? 'closed' : 'open';
  if (open === undefined || closed !== open) return closed === 1 ? 'closed' : 'open';
  return closed === 0 ? 'in-transit' : 'unknown';
}
