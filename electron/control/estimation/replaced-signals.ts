import type { Assessment } from '../../../solver/analysis/estimation/estimator.ts';
import { type ByMeter, METER_LISTS } from '../../../solver/analysis/estimation/meters.ts';
import type { Source } from '../../../solver/analysis/estimation/scan.ts';
import type { DcLayer } from '../../../solver/case/forms.ts';
import { indexById } from '../../../solver/case/topology.ts';
import { significant } from '../../../solver/case/units.ts';
import type { Replacement, Snapshot } from '../../protocol/plant.ts';
import { elementsOf, isSameSignal, signalName } from '../../protocol/signals.ts';
import type { ConsoleState } from '../../protocol/state.ts';
import type { GoodSnapshot } from './measurement.ts';

const ANALOGUE_LISTS = [...METER_LISTS, 'availableMw'] as const;

/** The snapshot without the signals that an operator has taken out, and with the values entered for others. */
export function withSignalOverrides(snapshot: Snapshot, { grid, signalOverrides = [] }: ConsoleState): Snapshot {
  return signalOverrides.reduce((before, { list, elementId, value }): Snapshot => {
    const signal = { list, elementId };
    const index = indexById(elementsOf(grid, list))(elementId);
    const cause = value === undefined ? 'taken-out' : 'entered';
    const names = [signalName(signal), ...(list === 'breakers' ? [`breaker-open ${elementId}`] : [])];
    return {
      ...before,
      [list]: before[list].map((reading, at) => (at === index ? (value ?? null) : reading)),
      faults: before.faults.filter(({ source }) => !names.includes(source)),
      replaced: [...(before.replaced ?? []), { ...signal, cause, reads: before[list][index] }],
    };
  }, snapshot);
}

/** The signals that gave a number which cannot be believed, as a wrong unit or place does. */
export function outOfRange(grid: DcLayer, { faults }: Snapshot): Source[] {
  const names = new Set(faults.filter(({ quality }) => quality === 'out-of-range').map(({ source }) => source));
  if (names.size === 0) return [];
  return ANALOGUE_LISTS.flatMap((list) =>
    elementsOf(grid, list).flatMap(({ id }, index) =>
      names.has(signalName({ list, elementId: id })) ? [{ list, index }] : [],
    ),
  );
}

/** With the estimate in the place of every value that is bad, missing or not measured, and a list of the first two. */
export function completed(
  grid: DcLayer,
  snapshot: Snapshot,
  { estimate, bad }: Assessment,
  meters: ByMeter<unknown>,
): GoodSnapshot {
  const replaced: Replacement[] = [...(snapshot.replaced ?? [])];
  const [busPu, converterMw, loadMw, lineMw, availableMw] = ANALOGUE_LISTS.map((list) =>
    snapshot[list].map((reads, index) => {
      const signal = { list, elementId: elementsOf(grid, list)[index].id };
      const override = replaced.find((each) => isSameSignal(each, signal));
      const finding = bad.find(({ source }) => source.list === list && source.index === index);
      const isRead = list === 'availableMw' || meters[list][index] !== undefined || override !== undefined;
      if (reads !== null && isRead && !finding) return reads;
      if (isRead && !override) {
        const cause = reads === null ? 'no-value' : finding?.isStuck ? 'stuck' : 'bad';
        replaced.push({ ...signal, cause, reads });
      }
      if (finding?.bounds && finding.bounds.mostMw < Infinity) {
        const at = replaced.findIndex((each) => isSameSignal(each, signal));
        const { leastMw, mostMw } = finding.bounds;
        replaced[at] = { ...replaced[at], bounds: { leastMw: significant(leastMw), mostMw: significant(mostMw) } };
      }
      return significant(estimate.valueOf({ list, index }));
    }),
  );
  return {
    busPu,
    converterMw,
    loadMw,
    lineMw,
    availableMw,
    converterAvailable: snapshot.converterAvailable.map(Boolean),
    breakers: snapshot.breakers,
    faults: [],
    ...(replaced.length > 0 && { replaced }),
  };
}

/** Only what an instrument has measured and nothing has shown to be bad: what alarms go by when there is no estimate. */
export function measuredOnly(snapshot: Snapshot, meters: ByMeter<unknown>, bad: readonly Source[]): Snapshot {
  const good = (list: 'busPu' | 'lineMw'): (number | null)[] =>
    snapshot[list].map((reads, index) =>
      meters[list][index] && !bad.some((source) => source.list === list && source.index === index) ? reads : null,
    );
  return { ...snapshot, busPu: good('busPu'), lineMw: good('lineMw') };
}
