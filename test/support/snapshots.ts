import type { GoodSnapshot } from '../../electron/control/estimation/measurement.ts';
import { droopFlow } from '../../solver/analysis/power-flow/droop-flow.ts';
import { caseSetPoints } from '../../solver/analysis/power-flow/set-points.ts';
import type { GridCase } from '../../solver/case/case.ts';

/** What perfect meters would read. */
export function snapshotOf(plant: GridCase, setPoints = caseSetPoints(plant)): GoodSnapshot {
  const flow = droopFlow(plant, setPoints);
  return {
    busPu: flow.buses.map(({ vPu }) => vPu),
    converterMw: flow.converters.map(({ pDcMw }) => pDcMw),
    converterAvailable: plant.converters.map(() => true),
    loadMw: plant.loads.map(({ pMw }) => pMw),
    availableMw: plant.generators.map(({ pMaxMw }) => pMaxMw),
    lineMw: flow.lines.map(({ fromMw }) => fromMw),
    breakers: plant.lines.map(({ closed }) => (closed ? 'closed' : 'open')),
    faults: [],
  };
}
