import { acNodesOf } from '../flow/ac-node.ts';
import type { GridCase } from '../grid/case.ts';
import { type Conflict, screen, type Screening } from './bad-data.ts';
import { Learner } from './learning.ts';
import { type ByMeter, type Meter, METER_LISTS, ratingMw } from './meters.ts';
import { caseModel, type PlantModel, stationLossMw } from './plant-model.ts';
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
  reading: number;
  expected: number;
  isStuck: boolean;
}

export type Objection =
  | Conflict
  /** It reads grossly wrong and has never read right, or reads the opposite: its scale, sign or place is wrong. */
  | { kind: 'miswired'; bad: BadData }
  | { kind: 'unobservable'; sources: Source[] }
  /** A converter carries more, or less, than its AC node's generators and loads allow. */
  | { kind: 'ac-node'; converter: number; excessMw: number };

export interface Assessment {
  estimate: StateEstimate;
  bad: BadData[];
  /** Why the estimate may not be acted on. */
  objection?: Objection;
  /** The readings satisfy the case's own equations to the last digits, as only a simulation's can. */
  isExact: boolean;
  /** What the estimate's deviations are multiplied by: 0 where it is exact, 1 on ordinary instruments, more on bad ones. */
  doubt: number;
  motion: Motion;
}

/** Typical residuals: below these a scan is exact, from floating-point numbers and from integers. */
const EXACT_MISFIT = 0.002;
const ROUNDED_MISFIT = 0.05;
/** From this one on, instruments count as their class says. */
const ORDINARY_MISFIT = 0.2;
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
  #doubt = 0;

  constructor(grid: GridCase, meters: ByMeter<Meter | undefined>) {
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

  /** The sources that were left out of the last estimate without an objection. */
  get knownBad(): Source[] {
    return this.#history.bad();
  }

  assess(scan: Scan, atS: number, tolerance: Tolerance): Assessment {
    const history = this.#history;
    const motion = history.see(scan, this.#meters, atS);
    const stuck = history.stuck();
    const { estimate, excluded, conflict } = this.#screen(without(scan, stuck), motion, tolerance);
    const bad = [...stuck, ...excluded].map((source): BadData => ({
      source,
      reading: readingOf(scan, source) ?? NaN,
      expected: estimate.valueOf(source),
      isStuck: history.isStill(source),
    }));
    const objection = conflict ?? this.#objectionTo(estimate, bad, tolerance);
    if (objection) return { estimate, bad, objection, isExact: false, doubt: 1, motion };

    const asCase = this.#learned || motion !== AT_REST ? this.#fitToCase(estimate.scan) : estimate;
    const isExact = this.#isExact(asCase);
    const hasNewBad = history.conclude(
      scan,
      bad.map(({ source }) => source),
      (source, reading) => isGross(source, reading, tolerance),
    );
    if (isExact) {
      this.forget();
      this.#doubt = 0;
      return { estimate: asCase, bad, isExact, doubt: 0, motion };
    }
    const seen = asCase.redundancy > 0 ? asCase.misfit / ORDINARY_MISFIT : 1;
    this.#doubt = Math.min(Math.max(this.#doubt, seen), 1);
    if (!hasNewBad) this.#learn(estimate.scan, bad, motion, atS);
    return { estimate, bad, isExact, doubt: this.#doubt * Math.max(estimate.misfit, 1), motion };
  }

  /** Integers on the wire leave a little more, which chance could mimic on a plant that has been inexact before. */
  #isExact({ misfit, redundancy }: StateEstimate): boolean {
    const isRounded =
      this.#doubt === 0 && METER_LISTS.some((list) => this.#meters[list].some((each) => each?.resolution));
    return redundancy > 0 && misfit < (isRounded ? ROUNDED_MISFIT : EXACT_MISFIT);
  }

  #fitToCase(scan: Scan): StateEstimate {
    return new StateEstimate(scan, this.#meters, this.#case);
  }

  #screen(scan: Scan, motion: Motion, tolerance: Tolerance): Screening {
    const suspects = this.#history.suspects();
    if (this.#doubt === 0) {
      // An exact plant has no skew to allow for, which would only hide a bad signal.
      const strict = screen(scan, (each) => this.#fitToCase(each), suspects);
      if (!strict.conflict && this.#isExact(strict.estimate)) return strict;
    }
    const fit = (each: Scan): StateEstimate =>
      new StateEstimate(each, this.#meters, this.#learned ?? this.#case, motion);
    const screening = screen(scan, fit, suspects);
    const { conflict } = screening;
    // These two show in the resistances, which take up what would otherwise be the readings' residuals.
    const isOhmic = conflict && 'line' in conflict && scan.grid.lines[conflict.line].closed;
    if (!conflict || isOhmic) return screening;
    const estimate = fit(scan);
    const isBearable = sourcesOf(scan).every(
      (source) => !isGross(source, (readingOf(scan, source) ?? NaN) - estimate.valueOf(source), tolerance),
    );
    return isBearable && estimate.converged ? { estimate, excluded: [] } : screening;
  }

  #objectionTo(estimate: StateEstimate, bad: BadData[], tolerance: Tolerance): Objection | undefined {
    const sources = estimate.unobservable();
    if (sources.length > 0) return { kind: 'unobservable', sources };
    const miswired = bad.find(({ source, reading, expected }) => {
      if (!isGross(source, reading - expected, tolerance) || this.#history.isDead(source)) return false;
      const isOpposite = isGross(source, reading, tolerance) && !isGross(source, reading + expected, tolerance);
      return isOpposite || !this.#history.isProven(source) || source.list === 'dcInjections';
    });
    return miswired ? { kind: 'miswired', bad: miswired } : beyondAcNode(estimate, tolerance);
  }

  #learn(scan: Scan, bad: readonly BadData[], motion: Motion, atS: number): void {
    const entered = sourcesOf(scan).filter((source) => scan.entered.has(keyOf(source)));
    this.#learner.distrust(bad.map(({ source }) => source));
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

/** A station's loss is known to within this share of its rating before any of it is learned. */
const UNLEARNED_LOSS_SHARE = 0.01;

/** Where generators have a range, nothing measures what they give, but it must lie within that range. */
function beyondAcNode(estimate: StateEstimate, tolerance: Tolerance): Objection | undefined {
  const { grid, doubted } = estimate.scan;
  const generators = grid.generators.map((generator, index) => ({
    ...generator,
    pMinMw: Math.min(generator.pMinMw, 0),
    pMaxMw: doubted.availableMw.has(index) ? Infinity : generator.pMaxMw,
  }));
  const loads = grid.loads.map((load, index) => ({ ...load, pMw: estimate.valueOf({ list: 'loadMw', index }) }));
  for (const [index, node] of acNodesOf({ ...grid, generators, loads }).entries()) {
    const converter = grid.converters[index];
    const pDcMw = estimate.valueOf({ list: 'converterMw', index });
    const slackMw = tolerance.mw + UNLEARNED_LOSS_SHARE * ratingMw(converter);
    // A converter that is blocked, or held at its rating, does not follow its AC node.
    const isHeld = [0, converter.pMinMw, converter.pMaxMw].some((stopMw) => Math.abs(pDcMw - stopMw) <= slackMw);
    const givenMw = pDcMw + stationLossMw(converter, pDcMw, grid.baseMva) + node.loadMw;
    const excessMw = Math.max(givenMw - node.mostGenerationMw, 0) + Math.min(givenMw - node.leastGenerationMw, 0);
    if (!isHeld && !converter.ac && Math.abs(excessMw) > slackMw)
      return { kind: 'ac-node', converter: index, excessMw };
  }
  return undefined;
}
