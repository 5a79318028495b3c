import type { DcLayer } from '../../../solver/case/forms.ts';
import type { SetPoint } from '../../../solver/case/operating-point.ts';
import { nameOperations, type Operation } from '../../../solver/case/topology.ts';
import { amountIn, unitsOf } from '../../../solver/case/units.ts';
import { LISTS } from '../../protocol/elements.ts';
import type { ConsoleEvent } from '../../protocol/events.ts';
import { pinWithinRange, ratedLimitMw } from '../../protocol/operating-case.ts';
import { type LineLock, operationsOf, OVERRIDDEN, type Override } from '../../protocol/records.ts';
import { elementsOf } from '../../protocol/signals.ts';
import type { ConsoleState } from '../../protocol/state.ts';
import { shedSettingMw } from '../../protocol/supply.ts';

/** Locks the lines of a sequence that the console's end cut short, each with a note of what was done and what left. */
export function locksOfCutSequence({ sequence, locks }: ConsoleState): LineLock[] {
  if (!sequence) return [];
  const taken = operationsOf(sequence.steps.slice(0, sequence.stepsDone)).length;
  const [done, left] = [sequence.operations.slice(0, taken), sequence.operations.slice(taken)];
  const list = (operations: Operation[]): string => nameOperations(operations) || 'nothing';
  const note = `The console stopped during a switching sequence, and resumes nothing. Done: ${list(done)}. Not confirmed: ${
    left.length > 0 ? list(left) : 'the final dispatch'
  }.`;
  return (left.length > 0 ? left : done.slice(-1))
    .filter(({ lineId }) => !locks.some((lock) => lock.lineId === lineId))
    .map(({ lineId, action }) => {
      const closed = (action === 'close') === (left.length === 0);
      return { lineId, closed, cause: 'interrupted-sequence', note };
    });
}

/** How the session before this one left a rig. */
export interface LeftInPlant {
  setPoints: SetPoint[] | undefined;
  /** Those set-points are a transition dispatch, or a step of the ramp away from one. */
  isInTransition: boolean;
  /** The converters that it last saw blocked, or tripped. */
  stoppedIds: string[];
}

/** Undefined if the case has other converters by now. */
export function leftInPlantBy(previous: ConsoleState, { converters }: DcLayer): LeftInPlant | undefined {
  const { inEffect, reading, goodReading } = previous;
  const ids = converters.map(({ id }) => id);
  if (previous.grid.converters.map(({ id }) => id).join() !== ids.join()) return undefined;
  return {
    setPoints: inEffect?.setPoints,
    isInTransition: inEffect?.purpose === 'transition' || (inEffect?.purpose === 'final' && inEffect.ramping === true),
    stoppedIds: ids.filter(
      (_, index) =>
        goodReading?.snapshot.converterBlocked?.[index] || reading?.snapshot.converterAvailable[index] === false,
    ),
  };
}

/** What a new session takes over from the last one on the same case and plant. */
export function carriedOver(previous: ConsoleState, { grid, plant, sheddable }: ConsoleState): ConsoleEvent[] {
  const exists = (list: readonly { id: string }[], id: string): boolean => list.some((each) => each.id === id);
  const cut = previous.sequence && previous.sequence.outcome === undefined ? locksOfCutSequence(previous) : [];
  // The built-in emulator starts afresh, without the faults of the last one.
  const stillHolds = ({ cause }: LineLock): boolean =>
    plant.kind === 'rig' || cause === 'operator' || cause === 'interrupted-sequence';
  const locks = [...previous.locks, ...cut].filter((lock) => exists(grid.lines, lock.lineId) && stillHolds(lock));
  // A rig keeps its load shed, and the emulator starts with all of it on.
  const overrides = previous.overrides.filter(({ kind, elementId }) =>
    kind === 'load-shed'
      ? plant.kind === 'rig' && sheddable?.includes(elementId)
      : exists(grid[LISTS[OVERRIDDEN[kind]]], elementId),
  );
  // An entered value would be stale by now, and the emulator's meters start afresh.
  const takenOut = (previous.signalOverrides ?? []).filter(
    ({ list, elementId, value }) =>
      plant.kind === 'rig' && value === undefined && exists(elementsOf(grid, list), elementId),
  );
  const exemptions = (previous.exemptions ?? []).filter(({ outage }) => exists(grid[LISTS[outage.kind]], outage.id));
  // An order goes on only if the plant is found as it was left. Otherwise the console adopts what it finds.
  const shedMw = grid.loads.map(({ id }) => {
    const load = previous.grid.loads.findIndex((each) => each.id === id);
    return plant.kind === 'rig' && sheddable?.includes(id) ? (shedSettingMw(previous)[load] ?? 0) : 0;
  });
  return [
    ...(shedMw.some((mw) => mw > 0) ? [{ type: 'shed-reported', shedMw } as const] : []),
    ...(previous.note ? [{ type: 'note-left', note: previous.note } as const] : []),
    ...exemptions.map((exemption): ConsoleEvent => ({ type: 'outage-exempted', exemption })),
    ...takenOut.map((override): ConsoleEvent => ({ type: 'signal-overridden', override })),
    ...locks.map((lock): ConsoleEvent => ({ type: 'line-locked', lock })),
    ...overrides.map((override): ConsoleEvent => ({ type: 'override-set', override: withinCase(override, grid) })),
  ];
}

/** The case may have been edited since. The override is logged as it will act, so that the screen tells the truth. */
function withinCase(override: Override, grid: DcLayer): Override {
  const { lines, generators } = grid;
  const isIts = ({ id }: { id: string }): boolean => id === override.elementId;
  const noting = (wasMw: number): string =>
    `${override.note ? `${override.note} ` : ''}(It was ${amountIn(unitsOf(grid), wasMw, 'MW')}, which the case no longer allows.)`;
  if (override.kind === 'line-derate') {
    const line = lines.find(isIts);
    const limitMw = line ? ratedLimitMw(grid, line) : Infinity;
    if (limitMw < override.limitMw) return { ...override, limitMw, note: noting(override.limitMw) };
  } else if (override.kind === 'generator-pin') {
    const generator = generators.find(isIts);
    const pMw = generator ? pinWithinRange(generator, override.pMw) : override.pMw;
    if (pMw !== override.pMw) return { ...override, pMw, note: noting(override.pMw) };
  }
  return override;
}
