import type { Converter } from '../../case/case.ts';
import type { DcLayer } from '../../case/forms.ts';
import { ratingMw } from '../../case/grid-size.ts';
import { networkOf } from '../../model/compile.ts';
import { stationLossMw } from '../../model/elements/station-loss.ts';
import { type ByMeter, byMeter } from './meters.ts';

/** A figure with its standard deviation. */
export interface Uncertain {
  value: number;
  sigma: number;
}

/** How the plant and its instruments differ from the case. */
export interface PlantModel {
  /** Each line's resistance over the case's. */
  resistance: Uncertain[];
  /** The stations' losses over the case's. */
  lossScale: number;
  /** What each station loses on top of that, as a share of its rating when it carries its rating. */
  extraLoss: Uncertain[];
  /** Each instrument reads (1 + gain) × truth + offset. */
  meterErrors: ByMeter<{ gain: number; offset: number }>;
}

/** How far a plant is expected to differ: all elements together, as with temperature, and each on its own. */
export const EXPECTED = {
  resistance: { together: 0.1, each: 0.1 },
  extraLoss: { together: 0.01, each: 0.001 },
  lossScale: 0.5,
};

/** The dead band that is allowed for on any plant which does not follow its set-points exactly. */
export const UNSTATED_DEAD_BAND_PU = 0.002;

/** Nothing is learned beyond these. A resistance that would have to be is an error in the case. */
export const BOUNDS = {
  resistance: { least: 0.5, most: 1.6 },
  lossScale: { least: 0, most: 3 },
  extraLoss: { least: -0.03, most: 0.03 },
  sensorOffsetPu: { least: -0.01, most: 0.01 },
};

export function within({ least, most }: { least: number; most: number }, value: number): number {
  return Math.min(Math.max(value, least), most);
}

/** The plant as its case describes it, before anything is learned. */
export function caseModel(grid: DcLayer): PlantModel {
  const expected = (value: number, { together, each }: { together: number; each: number }): Uncertain => ({
    value,
    sigma: Math.hypot(together, each),
  });
  return {
    resistance: grid.lines.map(() => expected(1, EXPECTED.resistance)),
    lossScale: 1,
    extraLoss: grid.converters.map(() => expected(0, EXPECTED.extraLoss)),
    meterErrors: byMeter(grid, () => ({ gain: 0, offset: 0 })),
  };
}

/** Of a loss that the case leaves out, this share is taken to stand at no load. The rest is half linear, half square. */
const STANDING_SHARE = 0.2;

/** The station with other losses. Its coefficients may be negative, so that a fit can pass through zero. */
export function withLosses(converter: Converter, baseMva: number, scale: number, extra: number): Converter {
  const ratedPu = ratingMw(converter) / baseMva || 1;
  const loaded = (extra * (1 - STANDING_SHARE)) / 2;
  return {
    ...converter,
    rPu: Math.min(scale, 1) * converter.rPu,
    lossAPu: scale * converter.lossAPu + extra * STANDING_SHARE * ratedPu,
    lossBPu: scale * converter.lossBPu + loaded,
    lossCPu: scale * converter.lossCPu + Math.max(scale - 1, 0) * converter.rPu + loaded / ratedPu,
  };
}

/** The case with the model's resistances and losses. */
export function withModel(grid: DcLayer, { resistance, lossScale, extraLoss }: PlantModel): DcLayer {
  return {
    ...grid,
    lines: grid.lines.map((line, index) => ({ ...line, resistanceOhm: line.resistanceOhm * resistance[index].value })),
    converters: grid.converters.map((converter, index) => {
      const lossy = withLosses(converter, grid.baseMva, lossScale, extraLoss[index].value);
      const [lossAPu, lossBPu, lossCPu] = [lossy.lossAPu, lossy.lossBPu, lossy.lossCPu].map((pu) => Math.max(pu, 0));
      return { ...lossy, lossAPu, lossBPu, lossCPu };
    }),
  };
}

/** The deviation of the grid's loss. The stations' errors are taken to go together, as most of them do. */
export function lossSigmaMw(
  grid: DcLayer,
  model: PlantModel,
  { converterMw, lineMw }: Pick<ByMeter<number>, 'converterMw' | 'lineMw'>,
): number {
  const { branches, baseMw } = networkOf(grid);
  const linesMw = branches.map(({ r }, line) => (model.resistance[line].sigma * r * lineMw[line] ** 2) / baseMw);
  const stationsMw = grid.converters.reduce((sum, converter, index) => {
    const uncertain = withLosses(converter, grid.baseMva, 0, model.extraLoss[index].sigma);
    return sum + (converter.inService ? stationLossMw(uncertain, converterMw[index], grid.baseMva) : 0);
  }, 0);
  return Math.hypot(stationsMw, ...linesMw);
}
