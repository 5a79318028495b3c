import { operatingCase } from '../../electron/protocol/operating-case.ts';
import type { Snapshot } from '../../electron/protocol/plant.ts';
import type { Alarm, ElementRef } from '../../electron/protocol/records.ts';
import type { ConsoleState } from '../../electron/protocol/state.ts';
import { asActing } from '../../solver/estimation/sensor-offsets.ts';
import { setPointsAt } from '../../solver/estimation/state-estimate.ts';
import type { GridCase } from '../../solver/grid/case.ts';
import type { SetPoint } from '../../solver/grid/operating-point.ts';
import { caseWithout, type Contingency, flowAfter } from '../../solver/security/contingencies.ts';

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
  return { snapshot, grid, setPoints: setPointsAt({ grid, busPu, converterMw }), asMeasured: true };
}

/** The state as the diagram would be given it after the outage, with the limits that it breaks for its only alarms. */
export function stateAfter(state: ConsoleState, held: HeldState, { outage, violations }: Contingency): ConsoleState {
  const flow = flowAfter(held.grid, held.setPoints, outage);
  const struck = caseWithout(held.grid, outage);
  const snapshot: Snapshot = {
    busPu: flow.buses.map(({ vPu }) => vPu),
    converterMw: flow.converters.map(({ pDcMw }) => pDcMw),
    converterAvailable: struck.converters.map(({ inService }) => inService),
    loadMw: held.snapshot.loadMw,
    availableMw: held.snapshot.availableMw,
    lineMw: flow.lines.map(({ fromMw }) => fromMw),
    breakers: struck.lines.map(({ closed }) => (closed ? 'closed' : 'open')),
    faults: [],
  };
  const reading = { atMs: state.at.elapsedMs, snapshot, lossMw: flow.lossMw };
  const alarms = violations.map(({ quantity, elementId }) =>
    markOn({ kind: quantity === 'line-flow' ? 'line' : 'bus', id: elementId }),
  );
  return { ...state, reading, goodReading: reading, alarms, locks: [], proposals: [] };
}

function markOn(element: ElementRef): Alarm {
  return {
    id: `${element.kind}:${element.id}`,
    kind: 'security',
    priority: 'high',
    element,
    state: 'acknowledged',
    message: 'It would be beyond its short-term limit.',
    advice: '',
    raisedUtcMs: 0,
  };
}
