import type { DcLayer } from '../../case/forms.ts';
import { isLive, type SetPoint } from '../../case/operating-point.ts';
import { stationLossMw } from '../../model/elements/station-loss.ts';
import { voltageCapPu } from '../../model/elements/station.ts';
import { measuredConverterPu } from '../../model/measured-state.ts';
import { setPointsThrough } from '../power-flow/set-points.ts';
import { constant, type Expression, LeastSquares } from './least-squares.ts';
import { type ByMeter, byMeter, fullScales, type Meter, METER_LISTS, sigmaOf } from './meters.ts';
import { BOUNDS, type PlantModel, within, withModel } from './plant-model.ts';
import { addScan, meterOf, type Scan, type ScanState, type Source } from './scan.ts';

/** How fast the plant moves, in each second. Readings of different ages disagree by that much. */
export interface Motion {
  pu: number;
  mw: number;
}

export const AT_REST: Motion = { pu: 0, mw: 0 };

/** The deviation that a reading's age adds. */
export function skewSigma(meter: Meter, list: Source['list'], motion: Motion): number {
  return (meter.skewS * (list === 'busPu' ? motion.pu : motion.mw)) / 2;
}

/** A grid and a state of it that satisfy the equations. */
export interface PlantState extends ByMeter<number> {
  grid: DcLayer;
  converterBlocked?: readonly boolean[];
}

/** The droop lines through a state. */
export function setPointsAt({
  grid,
  busPu,
  converterMw,
  converterBlocked = [],
}: Pick<PlantState, 'grid' | 'busPu' | 'converterMw' | 'converterBlocked'>): SetPoint[] {
  const converters = grid.converters.map((each, index) =>
    converterBlocked[index] ? { ...each, inService: false } : each,
  );
  return setPointsThrough(
    { ...grid, converters },
    {
      buses: busPu.map((vPu) => ({ vPu: isLive(vPu) ? vPu : 0 })),
      converters: converterMw.map((pDcMw) => ({ pDcMw })),
    },
  );
}

/** What is learned may have moved by this much since: a resistance with its load, and a station's loss. */
const RESISTANCE_DRIFT = 0.02;
const LOSS_DRIFT = 0.001;
/**
 * A quantity is unobservable where its deviation is more than this share of its full scale. An unmetered flow in a mesh is
 * known through the resistances to about a tenth, which the back-off allows for.
 */
const OBSERVABLE_SHARE = 0.25;

/** The weighted least-squares state of one scan, with the model's parameters free to move within their deviations. */
export class StateEstimate {
  readonly scan: Scan;
  readonly converged: boolean;
  readonly #model: PlantModel;
  readonly #fit = new LeastSquares();
  readonly #resistance: Expression[];
  readonly #state: ScanState;

  constructor(scan: Scan, meters: ByMeter<Meter | undefined>, model: PlantModel, motion = AT_REST) {
    const fit = this.#fit;
    this.scan = scan;
    this.#model = model;
    this.#resistance = model.resistance.map(({ value, sigma }) =>
      fit.parameter(value, Math.hypot(sigma, RESISTANCE_DRIFT)),
    );
    const extraLoss = model.extraLoss.map(({ value, sigma }) => fit.parameter(value, Math.hypot(sigma, LOSS_DRIFT)));
    const parameters = { resistance: this.#resistance, lossScale: constant(model.lossScale), extraLoss };
    this.#state = addScan(fit, scan, parameters);
    for (const list of METER_LISTS) {
      scan.readings[list].forEach((reading, index) => {
        const meter = meterOf(scan, meters, list, index);
        if (reading === undefined || !meter) return;
        const { gain, offset } = model.meterErrors[list][index];
        const sigma = Math.hypot(sigmaOf(meter, reading), skewSigma(meter, list, motion));
        this.#state.rows.set(fit.require(this.#state[list][index], (reading - offset) / (1 + gain), sigma), {
          list,
          index,
        });
      });
    }
    this.converged = fit.solve();
  }

  get chiSquared(): number {
    return this.#fit.chiSquared;
  }

  get redundancy(): number {
    return this.#fit.redundancy;
  }

  /** The typical residual, in deviations: about 1 on instruments that are as good as stated, 0 on a perfect plant. */
  get rmsResidual(): number {
    return Math.sqrt(this.chiSquared / Math.max(this.redundancy, 1));
  }

  /** What each source is off by, in deviations of that figure. */
  normalisedResiduals(): { source: Source; residual: number }[] {
    return [...this.#state.rows].map(([row, source]) => ({ source, residual: this.#fit.normalisedResidual(row) }));
  }

  /** For a breaker, the flow of its line. */
  valueOf(source: Source): number {
    return this.#fit.valueOf(this.#expressionOf(source));
  }

  deviationOf(source: Source): number {
    return this.#fit.deviationOf(this.#expressionOf(source));
  }

  /** Over the case's, and before it is bounded. */
  resistanceOf(line: number): number {
    return this.#fit.valueOf(this.#resistance[line]);
  }

  /** The voltages and powers of the DC grid that the readings leave open. */
  unobservable(): Source[] {
    const { grid, readings } = this.scan;
    const scales = fullScales(grid);
    const powers = (['converterMw', 'lineMw'] as const).flatMap((list) =>
      readings[list].flatMap((reading, index) =>
        reading === undefined && this.deviationOf({ list, index }) > OBSERVABLE_SHARE * scales[list][index]
          ? [{ list, index }]
          : [],
      ),
    );
    return [...this.#state.unreferenced.map((index): Source => ({ list: 'busPu', index })), ...powers];
  }

  /** The best estimate, with the case's resistances, losses, loads and schedules brought into line with it. */
  best(grid: DcLayer): PlantState {
    return this.#stateAt(this.#fit.x, grid);
  }

  /** Another plant, in another state, that would have given the same readings. */
  draw(grid: DcLayer, random: () => number, noiseScale: number): PlantState {
    return this.#stateAt(this.#fit.draw(random, noiseScale), grid);
  }

  #expressionOf({ list, index }: Source): Expression {
    if (list === 'availableMw') return this.#state[list][index] ?? constant(this.scan.grid.generators[index].pMaxMw);
    return this.#state[list === 'breakers' ? 'lineMw' : list][index];
  }

  #stateAt(x: readonly number[], grid: DcLayer): PlantState {
    const state = this.#state;
    const values = byMeter(grid, (list, index) => state[list][index].at(x));
    const resistance = this.#resistance.map((each) => ({ value: within(BOUNDS.resistance, each.at(x)), sigma: 0 }));
    const modelled = withModel(grid, { ...this.#model, resistance });
    const loads = grid.loads.map((load, index) => ({ ...load, pMw: values.loadMw[index] }));
    const generators = grid.generators.map((generator, index) => {
      const pMw = state.availableMw[index]?.at(x);
      return pMw === undefined ? generator : { ...generator, pMinMw: pMw, pMaxMw: pMw };
    });

    // The scan had its own say in each station's loss, and the grid has the model's. The AC node takes the difference.
    const acrossPu = measuredConverterPu(grid, values);
    modelled.converters.forEach((converter, index) => {
      if (!state.scheduled[index]) return;
      const pDcMw = values.converterMw[index];
      const capPu = voltageCapPu(converter, acrossPu[index]);
      const here = (each: { converter: string }): boolean => each.converter === converter.id;
      const givenMw = grid.generators.reduce(
        (sum, each, at) => sum + (here(each) ? (state.availableMw[at]?.at(x) ?? 0) : 0),
        0,
      );
      const takenMw = loads.filter(here).reduce((sum, { pMw }) => sum + pMw, 0);
      const surplusMw = givenMw - takenMw - pDcMw - stationLossMw(converter, pDcMw, grid.baseMva, capPu);
      const [load, generator] = [loads.find(here), generators.findIndex(here)];
      if (load) load.pMw += surplusMw;
      else if (generator >= 0) {
        const pMw = generators[generator].pMaxMw - surplusMw;
        generators[generator] = { ...generators[generator], pMinMw: pMw, pMaxMw: pMw };
      }
    });
    const dcInjections = grid.dcInjections.map((each, index) => ({ ...each, pMw: state.dcInjections[index].at(x) }));
    return { ...values, grid: { ...modelled, loads, generators, dcInjections } };
  }
}
