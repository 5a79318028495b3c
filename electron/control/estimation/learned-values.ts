import type { Assessment } from '../../../solver/analysis/estimation/estimator.ts';
import { type PlantModel, withModel } from '../../../solver/analysis/estimation/plant-model.ts';
import type { DcLayer } from '../../../solver/case/forms.ts';
import { gridSizeMw, ratingMw } from '../../../solver/case/grid-size.ts';
import type { BackOff } from '../../../solver/model/elements/limit.ts';
import { ratedLossMw } from '../../../solver/model/elements/station-loss.ts';
import type { Learned } from '../../protocol/records.ts';

const SHOWN_DIGITS = 4;
/** Smaller changes are not logged: a share of a resistance, of the grid's size for powers, and per unit for voltages. */
const NOTABLE = { resistance: 0.01, power: 5e-4, pu: 3e-4 };

const shown = (value: number): number => Number(value.toPrecision(SHOWN_DIGITS));

/** What has been learned, in the case's own units. With no model, resistances and losses are the case's. */
export function learnedValues(
  grid: DcLayer,
  model: PlantModel | undefined,
  offsetsPu: readonly number[],
  backOff: BackOff,
  { estimate, isExact }: Assessment,
): Learned {
  const { lines, converters } = model ? withModel(grid, model) : grid;
  return {
    misfit: isExact ? 0 : shown(estimate.rmsResidual),
    lines: lines.map(({ resistanceOhm }, index) => ({
      resistanceOhm: shown(resistanceOhm),
      sigmaOhm: shown((model?.resistance[index].sigma ?? 0) * grid.lines[index].resistanceOhm),
      backOffMw: shown(backOff.lineMw[index]),
    })),
    converters: converters.map((converter, index) => ({
      ratedLossMw: shown(ratedLossMw(converter, grid.baseMva)),
      sigmaMw: shown((model?.extraLoss[index].sigma ?? 0) * ratingMw(converter)),
      sensorOffsetPu: shown(offsetsPu[index]),
    })),
    buses: backOff.busPu.map((pu, index) => {
      const { gain = 0, offset = 0 } = model?.meterErrors.busPu[index] ?? {};
      return { meterErrorPu: shown(gain + offset), backOffPu: shown(pu) };
    }),
  };
}

/** Before anything is logged, the case stands. */
export function differsNotably(grid: DcLayer, logged: Learned | undefined, now: Learned): boolean {
  const leastMw = NOTABLE.power * gridSizeMw(grid);
  const differs = (one: number, other: number, least: number): boolean => Math.abs(one - other) > least;
  return (
    (logged?.misfit === 0 || !logged) !== (now.misfit === 0) ||
    now.lines.some(({ resistanceOhm, backOffMw }, index) => {
      const was = logged?.lines[index] ?? { ...grid.lines[index], backOffMw: 0 };
      return (
        differs(resistanceOhm, was.resistanceOhm, NOTABLE.resistance * resistanceOhm) ||
        differs(backOffMw, was.backOffMw, leastMw)
      );
    }) ||
    now.converters.some(({ ratedLossMw: lossMw, sensorOffsetPu }, index) => {
      const was = logged?.converters[index] ?? { ratedLossMw: lossMw, sensorOffsetPu: 0 };
      return differs(lossMw, was.ratedLossMw, leastMw) || differs(sensorOffsetPu, was.sensorOffsetPu, NOTABLE.pu);
    }) ||
    now.buses.some(({ backOffPu }, index) => differs(backOffPu, logged?.buses[index].backOffPu ?? 0, NOTABLE.pu))
  );
}
