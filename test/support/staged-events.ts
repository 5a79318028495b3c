import type { ElementRef } from '../../electron/protocol/elements.ts';
import type { ConsoleEvent, EventOf } from '../../electron/protocol/events.ts';
import type { Snapshot } from '../../electron/protocol/plant.ts';
import type { Alarm, Priority, ProposalOption } from '../../electron/protocol/records.ts';
import { reduce } from '../../electron/protocol/reducer.ts';
import { DEFAULT_SETTINGS } from '../../electron/protocol/settings.ts';
import type { ConsoleState } from '../../electron/protocol/state.ts';
import { droopFlow } from '../../solver/analysis/power-flow/droop-flow.ts';
import { caseSetPoints } from '../../solver/analysis/power-flow/set-points.ts';
import type { DcLayer } from '../../solver/case/forms.ts';
import { describeOperations, islandsOf, type Operation, withOperations } from '../../solver/case/topology.ts';

// Events for putting the screen into any state at will. Their figures come from a real power flow.

export const STAGE_START_UTC_MS = Date.UTC(2025, 0, 15, 9);

export function started(grid: DcLayer): ConsoleEvent {
  const plant = { kind: 'emulator', name: 'Staged plant' } as const;
  const settings = DEFAULT_SETTINGS;
  const header = {
    softwareVersion: '0',
    grid,
    plant,
    link: {},
    settings,
    mode: 'dispatch',
    operator: 'Trainee',
  } as const;
  return { type: 'session-started', header };
}

/** The grid at its own set-points, with each load times `loadFactor`. */
export function reading(grid: DcLayer, loadFactor = 1, changes: Partial<Snapshot> = {}): EventOf<'snapshot'> {
  const loads = grid.loads.map((load) => ({ ...load, pMw: load.pMw * loadFactor }));
  const flow = droopFlow({ ...grid, loads }, caseSetPoints(grid));
  const snapshot: Snapshot = {
    busPu: flow.buses.map(({ vPu }) => vPu),
    converterMw: flow.converters.map(({ pDcMw }) => pDcMw),
    converterAvailable: grid.converters.map(() => true),
    loadMw: loads.map(({ pMw }) => pMw),
    availableMw: grid.generators.map(({ pMaxMw }) => pMaxMw),
    lineMw: flow.lines.map(({ fromMw }) => fromMw),
    breakers: grid.lines.map(({ closed }) => (closed ? 'closed' : 'open')),
    faults: [],
    ...changes,
  };
  return { type: 'snapshot', snapshot, lossMw: snapshot.faults.length > 0 ? null : flow.lossMw };
}

export function lostReading(grid: DcLayer): EventOf<'snapshot'> {
  const none = (list: unknown[]) => list.map(() => null);
  return reading(grid, 1, {
    busPu: none(grid.buses),
    converterMw: none(grid.converters),
    converterAvailable: none(grid.converters),
    loadMw: none(grid.loads),
    availableMw: none(grid.generators),
    lineMw: none(grid.lines),
    breakers: grid.lines.map(() => 'unknown'),
    faults: [{ source: 'plant', quality: 'no-link' }],
  });
}

/** The case's own set-points, sent and confirmed. */
export function dispatched(grid: DcLayer, id = 1): ConsoleEvent[] {
  const setPoints = caseSetPoints(grid);
  const figures = { lossMw: 10, noSwitchingLossMw: 10.4, solveMs: 5 };
  return [
    { type: 'dispatch', dispatch: { id, purpose: 'cycle', status: 'optimal', setPoints, ...figures } },
    { type: 'command', commandId: id, order: { kind: 'set-points', dispatchId: id } },
    { type: 'read-back', commandId: id, outcome: 'confirmed' },
  ];
}

/** To open the most loaded line that the grid can do without. */
export function opening(grid: DcLayer): ProposalOption {
  const studyResultOf = (of: DcLayer) => {
    const { lossMw, lines } = droopFlow(of, caseSetPoints(grid));
    return { lossMw, lineMw: lines.map(({ fromMw }) => fromMw), violations: [] };
  };
  const before = studyResultOf(grid);
  const operations = [...grid.lines.keys()]
    .sort((a, b) => Math.abs(before.lineMw[b]) - Math.abs(before.lineMw[a]))
    .map((line): Operation[] => [{ lineId: grid.lines[line].id, action: 'open' }])
    .find((candidate) => islandsOf(withOperations(grid, candidate)).length === islandsOf(grid).length)!;
  const after = studyResultOf(withOperations(grid, operations));
  const savingMw = before.lossMw - after.lossMw;
  const worth = { savingMw, savingShare: savingMw / before.lossMw, relieves: [] };
  return { id: describeOperations(operations), operations, before, after, ...worth, steps: [] };
}

/** An operator's own request, which the screen previews by itself. */
export function requested(option: ProposalOption): ConsoleEvent {
  return { type: 'proposal-raised', proposal: { id: 'P1', origin: 'operator', urgent: false, options: [option] } };
}

/** The lock that the console sets on a line that opened with no command. */
export function tripped(lineId: string): ConsoleEvent {
  return { type: 'line-locked', lock: { lineId, closed: false, cause: 'trip', note: `${lineId} tripped.` } };
}

export function alarmed(element: ElementRef, priority: Priority, changes: Partial<Alarm> = {}): ConsoleEvent {
  const texts = { id: `${priority} ${element.id}`, message: `${element.id} is out of bounds`, advice: 'Look at it.' };
  const alarm = { ...texts, kind: 'loading', priority, element, state: 'unacknowledged' } as const;
  return {
    type: 'alarm',
    change: changes.state === 'normal' ? 'returned' : 'raised',
    alarm: { ...alarm, raisedUtcMs: STAGE_START_UTC_MS, ...changes },
  };
}

export function stateAfter(grid: DcLayer, ...events: ConsoleEvent[]): ConsoleState {
  const stamp = (index: number) => ({
    seq: index + 1,
    elapsedMs: 1000 * index,
    utcMs: STAGE_START_UTC_MS + 1000 * index,
  });
  const fold = (state: ConsoleState | undefined, event: ConsoleEvent, index: number) =>
    reduce(state, { ...stamp(index), event });
  return [started(grid), ...events].reduce(fold, undefined)!;
}
