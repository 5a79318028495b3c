import type { DcLayer } from '../../case/forms.ts';
import { AcNodeBalance, beyondAcNode, type BoundedLoad, type Bounds } from './ac-node-balance.ts';
import { type BadDataResult, type Conflict, detectBadData } from './bad-data.ts';
import { energisationOf, isDeEnergised } from './energisation.ts';
import { Learner } from './learning.ts';
import { type ByMeter, type Meter, METER_LISTS } from './meters.ts';
import { misindicatedFeeder, type TopologyCheck } from './misindication.ts';
import { caseModel, type PlantModel, withModel } from './plant-model.ts';
import { keyOf, readingOf, type Scan, type Source, without } from './scan.ts';
import { SignalHistory } from './signal-history.ts';
import { AT_REST, type Motion, StateEstimate } from './state-estimate.ts';

/** An error beyond these is gross. */
export interface Tolerance {
  mw: number;
  pu: number;
}

/** A source that was left out, with what it reads and what the others make of it. */
export interface BadData {
  source: Source;
  /** NaN where there is none. */
  reading: number;
  expected: number;
  isStuck: boolean;
  isEntered: boolean;
  /** It measures where nothing is energised. */
  isDeEnergised: boolean;
  /** Of a load beside a generator, which no other signal tells exactly. */
  bounds?: Bounds;
}

export type Inconsistency =
  | Conflict
  /** It reads grossly wrong and has never read right, or reads the opposite: its scale, sign or place is wrong. */
  | { kind: 'miswired'; bad: BadData }
  | { kind: 'unobservable'; sources: Source[] }
  /** A converter carries more, or less, than its AC node's generators and loads allow. */
  | { kind: 'ac-node'; converter: number; excessMw: number };

export interface Assessment {
  estimate: StateEstimate;
  /** With the metered loads that give no value and cannot be estimated. */
  bad: BadData[];
  /** Why the estimate may not be acted on. */
  inconsistency?: Inconsistency;
  /** The readings satisfy the case's own equations to the last digits, as only a simulation's can. */
  isExact: boolean;
  /** What the estimate's deviations are multiplied by: 0 where it is exact, 1 on ordinary instruments, more on bad ones. */
  noiseScale: number;
  motion: Motion;
}

/** Typical residuals: below these a scan is exact, from floating-point numbers and from integers. */
const EXACT_RESIDUAL = 0.002;
const ROUNDED_RESIDUAL = 0.05;
/** From this one on, instruments count as their class says. */
const ORDINARY_RESIDUAL = 0.2;
/** Learning costs more than estimating, so a grid learns once in a scan for every so many of its buses. */
const BUSES_PER_SCAN = 16;

/** Estimates scan after scan, and carries over what they teach: the model, and which signals to trust. */
export class Estimator {
  readonly #case: PlantModel;
  readonly #meters: ByMeter<Meter | undefined>;
  readonly #history = new SignalHistory();
  #learner: Learner;
  #learned: PlantModel | undefined;
  #scansUnlearned = Infinity;
  #noiseScale = 0;
  /** Of the last estimate that was accepted. */
  #loadsMw: number[] = [];

  constructor(grid: DcLayer, meters: ByMeter<Meter | undefined>) {
    this.#case = caseModel(grid);
    this.#meters = meters;
    this.#learner = new Learner(meters);
  }

  /** Undefined while the case stands as it is. */
  get learned(): PlantModel | undefined {
    return this.#learned;
  }

  forget(): void {
    this.#learner = new Learner(this.#meters);
    this.#learned = undefined;
    this.#scansUnlearned = Infinity;
  }

  /** Whether a source has been seen to read right, at a value that a wrong scale or sign would have spoilt. */
  isProven(source: Source): boolean {
    return this.#history.isProven(source);
  }

  /** The sources that were left out of the last estimate that was accepted. */
  get knownBad(): Source[] {
    return this.#history.bad();
  }

  assess(scan: Scan, atS: number, tolerance: Tolerance): Assessment {
    const history = this.#history;
    const motion = history.see(scan, this.#meters, atS);
    const stuck = history.stuck();
    const topologyCheck = this.#checkTopology(this.#withLastLoads(without(scan, stuck)), motion, tolerance);
    const { estimate, leftOut, unobserved } = this.#boundLoads(topologyCheck, motion, tolerance);
    const contradicted = [...topologyCheck.contradicted, ...leftOut];
    const rejected = [...stuck, ...contradicted, ...topologyCheck.excluded];
    const silent = unobserved
      .filter(({ index }) => this.#meters.loadMw[index] && scan.readings.loadMw[index] === undefined)
      .map(({ index }): Source => ({ list: 'loadMw', index }));
    const bad = [...rejected, ...silent].map((source): BadData => ({
      source,
      reading: readingOf(scan, source) ?? NaN,
      expected: estimate.valueOf(source),
      isStuck: history.isStill(source),
      isEntered: scan.entered.has(keyOf(source)),
      isDeEnergised: isDeEnergised(estimate.scan, source),
      bounds: unobserved.find(({ index }) => source.list === 'loadMw' && source.index === index)?.bounds,
    }));
    const mayBeMiswired = bad.filter((each) => !each.isDeEnergised && !contradicted.includes(each.source));
    const inconsistency = topologyCheck.conflict ?? this.#inconsistencyOf(estimate, mayBeMiswired, tolerance);
    if (inconsistency) return { estimate, bad, inconsistency, isExact: false, noiseScale: 1, motion };

    history.contradict(contradicted);
    this.#loadsMw = scan.grid.loads.map((_, index) => estimate.valueOf({ list: 'loadMw', index }));
    const asCase = this.#learned || motion !== AT_REST ? this.#fitToCase(estimate.scan) : estimate;
    const isExact = this.#isExact(asCase);
    const hasNewBad = history.conclude(scan, rejected, (source, reading) => isGross(source, reading, tolerance));
    if (isExact) {
      this.forget();
      this.#noiseScale = 0;
      return { estimate: asCase, bad, isExact, noiseScale: 0, motion };
    }
    this.#noiseScale = this.#noiseScaleAfter(asCase);
    if (!hasNewBad) this.#learn(estimate.scan, rejected, motion, atS);
    return { estimate, bad, isExact, noiseScale: this.#noiseScale * Math.max(estimate.rmsResidual, 1), motion };
  }

  #noiseScaleAfter({ rmsResidual, redundancy }: StateEstimate): number {
    return Math.min(Math.max(this.#noiseScale, redundancy > 0 ? rmsResidual / ORDINARY_RESIDUAL : 1), 1);
  }

  /** A load with no good reading starts from its last estimate. */
  #withLastLoads(scan: Scan): Scan {
    return withLoads(scan, (index) => (scan.readings.loadMw[index] === undefined ? this.#loadsMw[index] : undefined));
  }

  /** Decides which islands are energised, screens the readings of those, and tests the breakers around the others. */
  #checkTopology(scan: Scan, motion: Motion, tolerance: Tolerance): TopologyCheck {
    const history = this.#history;
    const topologyCheck = (each: Scan): TopologyCheck => {
      const { scan: decided, contradicted } = energisationOf(each, this.#meters, history);
      return { ...this.#detectBadData(decided, motion, tolerance), contradicted };
    };
    const asIndicated = topologyCheck(scan);
    const line = misindicatedFeeder(scan, asIndicated, topologyCheck, (source) => history.hasMoved(source));
    if (line === undefined) return asIndicated;
    return { estimate: this.#fit(scan, motion), excluded: [], contradicted: [], conflict: { kind: 'breaker', line } };
  }

  /** Moves the loads beside generators to where their converters put them, and leaves out the frozen readings of such. */
  #boundLoads(
    { estimate, conflict }: TopologyCheck,
    motion: Motion,
    tolerance: Tolerance,
  ): { estimate: StateEstimate; leftOut: Source[]; unobserved: BoundedLoad[] } {
    if (conflict) return { estimate, leftOut: [], unobserved: [] };
    const { scan } = estimate;
    const { converters } = this.#learned ? withModel(scan.grid, this.#learned) : scan.grid;
    const balance = new AcNodeBalance(estimate, converters, this.#noiseScaleAfter(estimate), tolerance.mw);
    // An available power that has been entered is the likelier error.
    const isAvailableEntered = ({ index }: Source): boolean =>
      scan.grid.generators.some(
        ({ converter }, at) =>
          converter === scan.grid.loads[index].converter && scan.entered.has(keyOf({ list: 'availableMw', index: at })),
      );
    const leftOut = balance.contradicted(
      (source) => (this.#history.isDead(source) || scan.entered.has(keyOf(source))) && !isAvailableEntered(source),
    );
    const unobserved = balance.bounded(leftOut);
    if (unobserved.length === 0) return { estimate, leftOut, unobserved };
    const bounded = withLoads(without(scan, leftOut), (load) => unobserved.find(({ index }) => index === load)?.pMw);
    return { estimate: this.#fit(bounded, motion), leftOut, unobserved };
  }

  /** Integers on the wire leave a little more, which chance could mimic on a plant that has been inexact before. */
  #isExact({ rmsResidual, redundancy }: StateEstimate): boolean {
    const isRounded =
      this.#noiseScale === 0 && METER_LISTS.some((list) => this.#meters[list].some((each) => each?.resolution));
    return redundancy > 0 && rmsResidual < (isRounded ? ROUNDED_RESIDUAL : EXACT_RESIDUAL);
  }

  #fitToCase(scan: Scan): StateEstimate {
    return new StateEstimate(scan, this.#meters, this.#case);
  }

  #fit(scan: Scan, motion: Motion): StateEstimate {
    return new StateEstimate(scan, this.#meters, this.#learned ?? this.#case, motion);
  }

  #detectBadData(scan: Scan, motion: Motion, tolerance: Tolerance): BadDataResult {
    const suspects = this.#history.suspects();
    if (this.#noiseScale === 0) {
      // An exact plant has no skew to allow for, which would only hide a bad signal.
      const strict = detectBadData(scan, (each) => this.#fitToCase(each), suspects);
      if (!strict.conflict && this.#isExact(strict.estimate)) return strict;
    }
    const fit = (each: Scan): StateEstimate => this.#fit(each, motion);
    const result = detectBadData(scan, fit, suspects);
    const { conflict } = result;
    if (conflict?.kind === 'resistance' && this.#learned) {
      // Nothing is learned from a rejected estimate, so a model that was learned wrongly would stand for good.
      const unlearned = detectBadData(
        scan,
        (each) => new StateEstimate(each, this.#meters, this.#case, motion),
        suspects,
      );
      if (!unlearned.conflict) {
        this.forget();
        return unlearned;
      }
    }
    // These two show in the resistances, which take up what would otherwise be the readings' residuals.
    const isOhmic = conflict && 'line' in conflict && scan.grid.lines[conflict.line].closed;
    if (!conflict || isOhmic) return result;
    const estimate = fit(scan);
    const isBearable = sourcesOf(scan).every(
      (source) => !isGross(source, (readingOf(scan, source) ?? NaN) - estimate.valueOf(source), tolerance),
    );
    return isBearable && estimate.converged ? { estimate, excluded: [] } : result;
  }

  #inconsistencyOf(estimate: StateEstimate, bad: BadData[], tolerance: Tolerance): Inconsistency | undefined {
    const sources = estimate.unobservable();
    if (sources.length > 0) return { kind: 'unobservable', sources };
    const miswired = bad.find(({ source, reading, expected }) => {
      if (!isGross(source, reading - expected, tolerance) || this.#history.isDead(source)) return false;
      const isOpposite = isGross(source, reading, tolerance) && !isGross(source, reading + expected, tolerance);
      return isOpposite || !this.#history.isProven(source) || source.list === 'dcInjections';
    });
    if (miswired) return { kind: 'miswired', bad: miswired };
    const beyond = beyondAcNode(estimate, tolerance.mw);
    return beyond && { kind: 'ac-node', ...beyond };
  }

  #learn(scan: Scan, bad: readonly Source[], motion: Motion, atS: number): void {
    const entered = sourcesOf(scan).filter((source) => scan.entered.has(keyOf(source)));
    this.#learner.distrust(bad);
    this.#learner.remember(without(scan, [...this.#history.longStill(), ...entered]), motion, atS);
    if (++this.#scansUnlearned < scan.grid.buses.length / BUSES_PER_SCAN) return;
    this.#scansUnlearned = 0;
    this.#learned = this.#learner.model() ?? this.#learned;
  }
}

function isGross({ list }: Source, error: number, tolerance: Tolerance): boolean {
  return Math.abs(error) > (list === 'busPu' ? tolerance.pu : tolerance.mw);
}

function sourcesOf({ readings }: Scan): Source[] {
  return METER_LISTS.flatMap((list) =>
    readings[list].flatMap((reading, index) => (reading === undefined ? [] : [{ list, index }])),
  );
}

function withLoads(scan: Scan, loadMwOf: (index: number) => number | undefined): Scan {
  const loads = scan.grid.loads.map((load, index) => ({ ...load, pMw: loadMwOf(index) ?? load.pMw }));
  return { ...scan, grid: { ...scan.grid, loads } };
}
