import { Estimator } from '../../solver/analysis/estimation/estimator.ts';
import type { ByMeter, Meter } from '../../solver/analysis/estimation/meters.ts';
import { withModel } from '../../solver/analysis/estimation/plant-model.ts';
import type { DcLayer } from '../../solver/case/forms.ts';
import { significant } from '../../solver/case/units.ts';
import { ratedLossMw } from '../../solver/model/elements/station-loss.ts';
import { badDataFinding, inconsistencyFinding } from '../protocol/findings.ts';
import type { Snapshot } from '../protocol/plant.ts';
import { scanOf } from '../protocol/scan-of.ts';
import { DEFAULT_SETTINGS, settingsFor } from '../protocol/settings.ts';

/** How well one reading of a plant fits its case. */
export interface Fit {
  /** False where the console would send nothing. */
  ok: boolean;
  /** The typical residual, in deviations of the meters' stated accuracy: up to about 1 is normal. */
  misfit: number;
  /** How many more signals there are than the state needs. With none, nothing can be checked. */
  redundancy: number;
  findings: string[];
  /** What this one reading suggests, with two deviations. The console learns them better from several. */
  lines: { id: string; caseOhm: number; fittedOhm: number; plusMinusOhm: number }[];
  converters: { id: string; caseLossMw: number; fittedLossMw: number }[];
}

/** Undefined unless the position of every breaker is known. */
export function fitOf(grid: DcLayer, snapshot: Snapshot, meters: ByMeter<Meter | undefined>): Fit | undefined {
  if (snapshot.breakers.some((state) => state !== 'open' && state !== 'closed')) return undefined;
  const { modelToleranceMw: mw, modelTolerancePu: pu } = settingsFor(grid, DEFAULT_SETTINGS);
  const estimator = new Estimator(grid, meters);
  const scan = scanOf(grid, snapshot, meters);
  const { estimate, bad, inconsistency, isExact } = estimator.assess(scan, 0, { mw, pu });
  // Nothing is learned from the scan in which a signal first turns out bad.
  if (bad.length > 0) estimator.assess(scan, 0, { mw, pu });
  const { learned } = estimator;
  const fitted = learned ? withModel(grid, learned) : grid;
  const findings = inconsistency
    ? [inconsistencyFinding(inconsistency, estimate)]
    : bad.map((each) => badDataFinding(grid, each));
  const figure = (value: number): number => significant(value, 4);
  return {
    ok: !inconsistency,
    misfit: isExact ? 0 : figure(estimate.rmsResidual),
    redundancy: Math.max(estimate.redundancy, 0),
    findings: findings.map(({ clause }) => clause),
    lines: (learned?.resistance ?? []).map(({ sigma }, index) => {
      const { id, resistanceOhm: caseOhm } = grid.lines[index];
      return {
        id,
        caseOhm,
        fittedOhm: figure(fitted.lines[index].resistanceOhm),
        plusMinusOhm: figure(2 * sigma * caseOhm),
      };
    }),
    converters: (learned ? grid.converters : []).map((converter, index) => ({
      id: converter.id,
      caseLossMw: figure(ratedLossMw(converter, grid.baseMva)),
      fittedLossMw: figure(ratedLossMw(fitted.converters[index], grid.baseMva)),
    })),
  };
}
