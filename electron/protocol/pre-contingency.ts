import { asActing } from '../../solver/analysis/estimation/sensor-offsets.ts';
import { setPointsAt } from '../../solver/analysis/estimation/state-estimate.ts';
import type { GridCase } from '../../solver/case/case.ts';
import type { SetPoint } from '../../solver/case/operating-point.ts';
import { estimatedPlant } from './operating-case.ts';
import type { Snapshot } from './plant.ts';
import type { ConsoleState } from './state.ts';

/** The pre-contingency state, from which contingencies and studies start. */
export interface PreContingency {
  snapshot: Snapshot;
  grid: GridCase;
  setPoints: SetPoint[];
  asMeasured: boolean;
}

/** The grid at the last good reading, with its learned resistances, and the set-points that the plant then held. */
export function preContingencyOf(state: ConsoleState): PreContingency | undefined {
  const { goodReading, learned, inEffect, security } = state;
  if (!goodReading) return undefined;
  const { snapshot } = goodReading;
  const operating = estimatedPlant(state, snapshot);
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
