import type { ElementRef } from '../../electron/protocol/elements.ts';
import { operatingCase } from '../../electron/protocol/operating-case.ts';
import type { Snapshot } from '../../electron/protocol/plant.ts';
import type { Alarm } from '../../electron/protocol/records.ts';
import type { ConsoleState } from '../../electron/protocol/state.ts';
import { caseWithout, type Contingency, flowAfter } from '../../solver/analysis/contingency/contingencies.ts';
import { asActing } from '../../solver/analysis/estimation/sensor-offsets.ts';
import { setPointsAt } from '../../solver/analysis/estimation/state-estimate.ts';
import type { GridCase } from '../../solver/case/case.ts';
import type { OperatingPoint, SetPoint, Violation } from '../../solver/case/operating-point.ts';

// The journal holds only the verdict of each contingency analysis. The rest follows from what it holds anyway, so
// the page works it out again, live and in replay alike.

export interface HeldState {
  snapshot: Snapshot;
  grid: GridCase;
  setPoints: SetPoint[];
  asMeasured: boolean;
}

/** The grid at the last good reading, with its learned resistances, and the set-points that the plant then held. */
export function heldStateOf(state: ConsoleState): HeldState | undefined {
  const { goodReading, learned, inEffect, security } = state;
  if (!goodReading) return undefined;
  const { snapshot } = goodReading;
  // The plant knows nothing of pins and of converters taken out.
  const overrides = state.overrides.filter(({ kind }) => kind === 'line-derate');
  const operating = operatingCase({ ...state, overrides }, snapshot);
  const lines = operating.lines.map((line, index) => ({
    ...line,
    resistanceOhm: learned?.lines[index].resistanceOhm ?? line.resistanceOhm,
  }));
  const grid = { ...operating, lines };
  if (inEffect && !security?.screening?.asMeasured) {
    const offsetsPu = grid.converters.map((_, index) => learned?.converters[index].sensorOffsetPu ?? 0);
    return { snapshot, grid, setPoints: asActing(inEffect.setPoints, offsetsPu), asMeasured: false };
  }
  const [busPu, converterMw] = [snapshot.busPu, snapshot.converterMw].map((values) => values.map(Number));
  return { snapshot, grid, setPoints: setPointsAt({ ...snapshot, grid, busPu, converterMw }), asMeasured: true };
}

/** The state as the diagram would be given it after the outage. */
export function stateAfter(state: ConsoleState, held: HeldState, { outage, violations }: Contingency): ConsoleState {
  const flow = flowAfter(held.grid, held.setPoints, outage);
  return stateShowing(state, caseWithout(held.grid, outage), flow, violations);
}

/** A point that was worked out, in the place of the readings, with the limits that it breaks for its only alarms. */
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
