import type { Converter } from '../../case/case.ts';
import type { DcLayer } from '../../case/forms.ts';
import { ratingMw } from '../../case/grid-size.ts';
import { lossAtNodeMw } from '../../model/elements/station-loss.ts';
import { seededRandom } from '../../numerics/random.ts';
import { combined, type Expression, LeastSquares, total } from './least-squares.ts';
import { type ByMeter, byMeter, errorsOf, type Meter, METER_LISTS } from './meters.ts';
import { BOUNDS, EXPECTED, type PlantModel, type Uncertain, within, withLosses } from './plant-model.ts';
import { addScan, type Scan, type Source, without } from './scan.ts';
import { type Motion, skewSigma } from './state-estimate.ts';

/** The mean of the scans taken at one operating point. */
interface Point {
  scan: Scan;
  /** How many scans at rest it is worth. */
  weight: number;
  atS: number;
}

/** Scans this close, as a share of each full scale, are of one operating point. */
const SAME_POINT = { busPu: 0.004, converterMw: 0.025, loadMw: 0.05, lineMw: 0.05 };
/** A point follows the plant with this many scans' memory, and is forgotten this long after its last. */
const MOST_WEIGHT = 16;
const FORGOTTEN_AFTER_S = 3600;
/** A scan in so much motion that it is worth less than this teaches nothing. */
const LEAST_WEIGHT = 0.02;
/** The fit grows with the points and the buses, so a large grid remembers fewer. */
const MOST_POINTS = 8;
const MOST_BUS_POINTS = 200;
/** A typical residual above this says that the plant has changed since the older points. */
const CHANGED_RESIDUAL = 2;
const DRAWS = 48;
/** A station's loss is a small difference of two large readings. The case's stands until it is off by so many deviations. */
const LOSS_DEVIATIONS = 1.5;

/**
 * Learns the plant from the operating points that it has been seen at. One scan cannot tell a resistance from the
 * errors of the meters around it, and its repetitions add nothing, since those errors stay. Different points can.
 */
export class Learner {
  readonly #meters: ByMeter<Meter | undefined>;
  #points: Point[] = [];

  constructor(meters: ByMeter<Meter | undefined>) {
    this.#meters = meters;
  }

  /** True if it is a new operating point. */
  remember(scan: Scan, motion: Motion, atS: number): boolean {
    const weight = this.#weightOf(scan, motion);
    if (weight < LEAST_WEIGHT) return false;
    const kept = this.#points.filter((point) => atS - point.atS < FORGOTTEN_AFTER_S);
    const same = kept.findLast((point) => this.#isSamePoint(point.scan, scan));
    const others = kept.filter((point) => point !== same);
    const room = Math.min(MOST_POINTS, Math.max(1, Math.floor(MOST_BUS_POINTS / scan.grid.buses.length)));
    if (others.length >= room) {
      const worth = (point: Point): number => Math.min(point.weight, 1) * (1 - (atS - point.atS) / FORGOTTEN_AFTER_S);
      others.splice(others.indexOf(others.reduce((least, each) => (worth(each) < worth(least) ? each : least))), 1);
    }
    const point = same
      ? { scan: blend(same.scan, scan, weight / (same.weight + weight)), weight: same.weight + weight }
      : { scan, weight };
    this.#points = [...others, { ...point, weight: Math.min(point.weight, MOST_WEIGHT), atS }];
    return !same;
  }

  /** A source that has turned out bad may have been so for a while. */
  distrust(sources: readonly Source[]): void {
    this.#points = this.#points.map((point) => ({ ...point, scan: without(point.scan, sources) }));
  }

  /** The most likely model within the bounds; none if nothing is remembered. */
  model(): PlantModel | undefined {
    while (this.#points.length > 0) {
      const model = fitModel(this.#points, this.#meters);
      if (model) return model;
      this.#points = this.#points.slice(Math.ceil(this.#points.length / 2));
    }
    return undefined;
  }

  #weightOf({ readings }: Scan, motion: Motion): number {
    const weights = METER_LISTS.flatMap((list) =>
      this.#meters[list].flatMap((meter, index) =>
        meter && readings[list][index] !== undefined
          ? [1 / (1 + (skewSigma(meter, list, motion) / errorsOf(meter).noise) ** 2)]
          : [],
      ),
    );
    return weights.length / weights.reduce((sum, weight) => sum + 1 / weight, 0) || 0;
  }

  #isSamePoint(one: Scan, other: Scan): boolean {
    const states = ({ lines, converters }: DcLayer): string =>
      [...lines.map(({ closed }) => closed), ...converters.map(({ inService }) => inService)].join();
    return (
      states(one.grid) === states(other.grid) &&
      METER_LISTS.every((list) =>
        one.readings[list].every((reading, index) => {
          const second = other.readings[list][index];
          if (reading === undefined || second === undefined) return reading === second;
          return Math.abs(reading - second) <= SAME_POINT[list] * (this.#meters[list][index]?.fullScale ?? 0);
        }),
      )
    );
  }
}

function blend(old: Scan, scan: Scan, share: number): Scan {
  const between = (before: number, now: number): number => before + share * (now - before);
  const readings = byMeter(scan.grid, (list, index) => {
    const [before, now] = [old.readings[list][index], scan.readings[list][index]];
    return before === undefined || now === undefined ? undefined : between(before, now);
  });
  const generators = scan.grid.generators.map((generator, index) => {
    const { pMinMw, pMaxMw } = old.grid.generators[index];
    return { ...generator, pMinMw: between(pMinMw, generator.pMinMw), pMaxMw: between(pMaxMw, generator.pMaxMw) };
  });
  return { ...scan, readings, grid: { ...scan.grid, generators } };
}

/** All points in one fit, which share the resistances, the losses and each instrument's gain and offset. */
function fitModel(points: readonly Point[], meters: ByMeter<Meter | undefined>): PlantModel | undefined {
  const { grid } = points[0].scan;
  const fit = new LeastSquares();
  const family = (count: number, mean: number, sigma: { together: number; each: number }): Expression[] => {
    const common = fit.parameter(mean, sigma.together);
    return Array.from({ length: count }, () => {
      const member = fit.unknown(mean, 100 * sigma.together);
      fit.require(
        combined([member, common], (own, shared) => own - shared),
        0,
        sigma.each,
      );
      return member;
    });
  };
  const parameters = {
    resistance: family(grid.lines.length, 1, EXPECTED.resistance),
    lossScale: fit.parameter(1, EXPECTED.lossScale),
    extraLoss: family(grid.converters.length, 0, EXPECTED.extraLoss),
  };
  const instruments = byMeter(grid, (list, index) => {
    const meter = meters[list][index];
    if (!meter) return undefined;
    const { gain, offset, noise } = errorsOf(meter);
    return { gain: fit.parameter(0, gain), offset: fit.parameter(0, offset), noise };
  });

  const states = points.map(({ scan }) => addScan(fit, scan, parameters));
  for (const [point, { scan, weight }] of points.entries()) {
    const state = states[point];
    for (const list of METER_LISTS) {
      scan.readings[list].forEach((reading, index) => {
        const instrument = instruments[list][index];
        // A dead bus reads exactly 0, whatever its instrument's errors.
        if (reading === undefined || reading === 0 || !instrument) return;
        const shown = combined(
          [state[list][index], instrument.gain, instrument.offset],
          (truth, gain, offset) => (1 + gain) * truth + offset,
        );
        fit.require(shown, reading, instrument.noise / Math.sqrt(weight));
      });
    }
  }
  if (!fit.solve() || fit.chiSquared > CHANGED_RESIDUAL ** 2 * Math.max(fit.redundancy, points.length))
    return undefined;

  const random = seededRandom(1);
  const draws = Array.from({ length: DRAWS }, () => fit.draw(random));
  const learned = (parameter: Expression, bounds = { least: -Infinity, most: Infinity }): Uncertain => {
    const value = fit.valueOf(parameter);
    const variance = draws.reduce((sum, x) => sum + (parameter.at(x) - value) ** 2, 0) / DRAWS;
    return { value: within(bounds, value), sigma: Math.sqrt(variance) };
  };
  // The scale and the extra loss can stand in for each other, so what counts is the loss that they add together.
  const addedMw = (index: number, pMw: number): Expression => {
    const converter = grid.converters[index];
    const lossMw = (each: Converter): number => lossAtNodeMw(each, pMw, grid.baseMva, each.vConvMaxPu);
    return combined(
      [parameters.lossScale, parameters.extraLoss[index]],
      (scale, extra) => lossMw(withLosses(converter, grid.baseMva, scale, extra)) - lossMw(converter),
    );
  };
  const added = learned(
    total(states[states.length - 1].converterMw.map((pMw, index) => addedMw(index, fit.valueOf(pMw)))),
  );
  const isShown = Math.abs(added.value) > LOSS_DEVIATIONS * added.sigma;
  return {
    resistance: parameters.resistance.map((each) => learned(each, BOUNDS.resistance)),
    lossScale: isShown ? learned(parameters.lossScale, BOUNDS.lossScale).value : 1,
    extraLoss: parameters.extraLoss.map((extra, index) => {
      const ratedMw = ratingMw(grid.converters[index]);
      return {
        value: isShown ? learned(extra, BOUNDS.extraLoss).value : 0,
        sigma: learned(addedMw(index, ratedMw)).sigma / (ratedMw || Infinity),
      };
    }),
    meterErrors: byMeter(grid, (list, index) => {
      const instrument = instruments[list][index];
      return instrument
        ? { gain: fit.valueOf(instrument.gain), offset: fit.valueOf(instrument.offset) }
        : { gain: 0, offset: 0 };
    }),
  };
}
