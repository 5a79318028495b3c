import type { ConductorCase, DcLayer } from '../../../solver/case/forms.ts';
import { significant } from '../../../solver/case/units.ts';
import { withTransfers } from '../../../solver/model/dc-layer.ts';
import type { AcSchedule } from '../../../solver/problems/ac-schedule.ts';
import type { AcFigures, ScheduleRecord } from '../../protocol/plan.ts';
import { layerCostPerH } from '../estimation/economics.ts';

const SHOWN_DIGITS = 5;

/** What the journal keeps of every AC/DC optimum. `layer` has the prices that it was worked out with. */
export function scheduleRecord(whole: ConductorCase, layer: DcLayer, schedule: AcSchedule): ScheduleRecord {
  const { transfers, point, violations } = schedule;
  const { lossMw, costPerH, curtailedMw = 0, deviationMw = 0 } = point;
  const record = {
    transfers,
    lossMw,
    solveMs: Math.round(schedule.solveMs),
    ...(violations.length > 0 && { violations }),
  };
  if (costPerH === undefined) return record;
  const planned = withTransfers(layer, transfers);
  const outputs = planned.generators.map(({ scheduleMw = 0 }, index) =>
    index < whole.generators.length ? point.generators[index] : { pMw: scheduleMw },
  );
  const otherCostPerH = costPerH - layerCostPerH(planned, whole, outputs);
  return { ...record, economics: { costPerH, curtailedMw, deviationMw }, otherCostPerH };
}

export function acFiguresOf(whole: ConductorCase, { point }: AcSchedule): AcFigures {
  const { acBuses = [], acBranches = [] } = point;
  const generators = point.generators.slice(whole.generators.length);
  const column = <Row>(rows: readonly Row[], figure: (row: Row) => number | undefined): number[] =>
    rows.map((row) => significant(figure(row) ?? 0, SHOWN_DIGITS));
  return {
    buses: {
      vPu: column(acBuses, ({ vPu }) => vPu),
      angleDeg: column(acBuses, ({ angleDeg }) => angleDeg),
      ...(point.costPerH !== undefined && { pricePerMwh: column(acBuses, ({ pricePerMwh }) => pricePerMwh) }),
    },
    branches: {
      mw: column(acBranches, ({ fromMw }) => fromMw),
      mvar: column(acBranches, ({ fromMvar }) => fromMvar),
      mva: column(acBranches, (each) =>
        Math.max(Math.hypot(each.fromMw, each.fromMvar), Math.hypot(each.toMw, each.toMvar)),
      ),
    },
    generators: { mw: column(generators, ({ pMw }) => pMw), mvar: column(generators, ({ qMvar }) => qMvar) },
    loadMw: (whole.acLoads ?? []).reduce((sum, { pMw }) => sum + pMw, 0),
  };
}

export function countOf({ buses, branches, generators }: AcFigures): number {
  return [buses, branches, generators]
    .flatMap((columns) => Object.values(columns))
    .reduce((sum, { length }) => sum + length, 0);
}
