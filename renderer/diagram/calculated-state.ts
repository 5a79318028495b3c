import type { ElementRef } from '../../electron/protocol/elements.ts';
import type { Snapshot } from '../../electron/protocol/plant.ts';
import type { Alarm } from '../../electron/protocol/records.ts';
import type { ConsoleState } from '../../electron/protocol/state.ts';
import type { GridCase } from '../../solver/case/case.ts';
import type { OperatingPoint, Violation } from '../../solver/case/operating-point.ts';

/** A calculated point in place of the readings, with its violations as the only alarms. */
export function stateShowing(
  state: ConsoleState,
  grid: GridCase,
  point?: OperatingPoint,
  violations: readonly Violation[] = [],
): ConsoleState {
  const snapshot: Snapshot = {
    busPu: grid.buses.map((_, bus) => point?.buses[bus].vPu ?? null),
    converterMw: grid.converters.map((_, converter) => point?.converters[converter].pDcMw ?? null),
    converterAvailable: grid.converters.map(({ inService }) => inService),
    loadMw: grid.loads.map(({ pMw }) => pMw),
    availableMw: grid.generators.map(({ pMaxMw }) => pMaxMw),
    lineMw: grid.lines.map((_, line) => point?.lines[line].fromMw ?? null),
    breakers: grid.lines.map(({ closed }) => (closed ? 'closed' : 'open')),
    faults: [],
  };
  const reading = { atMs: state.at.elapsedMs, snapshot, lossMw: point?.lossMw ?? null };
  const alarms = violations.flatMap(({ quantity, elementId }) => {
    const kind = DRAWN_KINDS.find((each) => quantity.startsWith(each));
    return kind ? [markOn({ kind, id: elementId })] : [];
  });
  return { ...state, reading, goodReading: reading, alarms, locks: [], proposals: [] };
}

/** A quantity's name starts with the kind of its element. */
const DRAWN_KINDS = ['bus', 'line', 'converter', 'generator'] as const;

function markOn(element: ElementRef): Alarm {
  return {
    id: `${element.kind}:${element.id}`,
    kind: 'security',
    priority: 'high',
    element,
    state: 'acknowledged',
    message: 'It would be beyond its limit.',
    advice: '',
    raisedUtcMs: 0,
  };
}
