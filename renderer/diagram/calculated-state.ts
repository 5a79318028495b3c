import type { ElementRef } from '../../electron/protocol/elements.ts';
import type { Snapshot } from '../../electron/protocol/plant.ts';
import type { Alarm } from '../../electron/protocol/records.ts';
import type { ConsoleState } from '../../electron/protocol/state.ts';
import type { GridCase, Rating } from '../../solver/case/case.ts';
import type { OperatingPoint, Violation } from '../../solver/case/operating-point.ts';
import type { Quantity } from '../../solver/case/quantities.ts';
import { polesIn } from '../bipoles.ts';
import type { RatedState } from '../readings.ts';

/** A calculated point in place of the readings, with its violations as the only alarms. */
export function stateShowing(
  state: ConsoleState,
  grid: GridCase,
  point?: OperatingPoint,
  violations: readonly Violation[] = [],
  rating: Rating = 'continuous',
): RatedState {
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
    const kind = MARKED_ON[quantity] ?? DRAWN_KINDS.find((each) => quantity.startsWith(each));
    if (!kind) return [];
    const element = { kind, id: elementId };
    return [markOn(polesIn(state.grid, element).at(0)?.element ?? element)];
  });
  return { ...state, reading, goodReading: reading, alarms, locks: [], proposals: [], rating };
}

const MARKED_ON: Partial<Record<Quantity, ElementRef['kind']>> = {
  'neutral-voltage': 'bus',
  'return-current': 'line',
  'infeed-loss': 'converter',
};

/** Any other quantity's name starts with the kind of its element. */
const DRAWN_KINDS = ['bus', 'line', 'converter', 'generator'] as const;

function markOn(element: ElementRef): Alarm {
  return {
    id: `${element.kind}:${element.id}`,
    kind: 'security',
    priority: 'high',
    element,
    state: 'acknowledged',
    message: 'It would violate its limit.',
    advice: '',
    raisedUtcMs: 0,
  };
}
