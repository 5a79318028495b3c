import { type ByMeter, byMeter } from '../../solver/analysis/estimation/meters.ts';
import { keyOf, type Scan } from '../../solver/analysis/estimation/scan.ts';
import type { DcLayer } from '../../solver/case/forms.ts';
import { indexById } from '../../solver/case/topology.ts';
import { operatingCase } from './operating-case.ts';
import type { Snapshot } from './plant.ts';
import { elementsOf } from './signals.ts';

/** A snapshot as the estimator takes it: only what `meters` or an operator gave. `last` fills in loads and generation. */
export function scanOf(grid: DcLayer, snapshot: Snapshot, meters: ByMeter<unknown>, last?: Snapshot): Scan {
  const lastKnown = (list: 'loadMw' | 'availableMw'): (number | null)[] =>
    snapshot[list].map((mw, index) => mw ?? last?.[list][index] ?? null);
  const known = { ...snapshot, loadMw: lastKnown('loadMw'), availableMw: lastKnown('availableMw') };
  const entered = new Set(
    (snapshot.replaced ?? [])
      .filter(({ cause }) => cause === 'entered')
      .map(({ list, elementId }) => keyOf({ list, index: indexById(elementsOf(grid, list))(elementId) })),
  );
  const unavailable = snapshot.availableMw.flatMap((mw, index) => (mw === null ? [index] : []));
  return {
    grid: operatingCase({ grid, locks: [], overrides: [] }, known),
    readings: byMeter(grid, (list, index) =>
      meters[list][index] || entered.has(keyOf({ list, index })) ? (snapshot[list][index] ?? undefined) : undefined,
    ),
    entered,
    suspect: { availableMw: new Set(unavailable), dcInjections: new Set() },
  };
}
