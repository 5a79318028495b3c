import type { Assessment, Inconsistency } from '../../../solver/analysis/estimation/estimator.ts';
import { lossSigmaMw } from '../../../solver/analysis/estimation/plant-model.ts';
import type { DcLayer } from '../../../solver/case/forms.ts';
import { withTopology } from '../../../solver/case/topology.ts';
import { significant } from '../../../solver/case/units.ts';
import { nameSome } from '../../../solver/case/wording.ts';
import type { PlantLink } from '../../link/plant-link.ts';
import { badDataFinding, inconsistencyFinding } from '../../protocol/findings.ts';
import { operatingCase } from '../../protocol/operating-case.ts';
import type { Snapshot } from '../../protocol/plant.ts';
import type { EndpointSummary } from '../../protocol/records.ts';
import { dataAgeMs } from '../../protocol/state.ts';
import { limitConditions } from '../alarms/limit-conditions.ts';
import type { Context } from '../context.ts';
import type { Planner } from '../cycle/planner.ts';
import { inputsOf } from '../operator-inputs.ts';
import { adoptionConditions, localDroopConditions, orderConditions } from '../overrides/order-conditions.ts';
import type { BreakerWatch } from './breaker-watch.ts';
import { measuredEconomics } from './economics.ts';
import { Estimation } from './estimation.ts';
import { measuredLossMw } from './measured-loss.ts';
import {
  type GoodSnapshot,
  isGood,
  isDefinite,
  type Measurement,
  type Observation,
  type Unusable,
} from './measurement.ts';
import { completed, measuredOnly, outOfRange, withSignalOverrides } from './replaced-signals.ts';
import * as abnormal from '../alarms/conditions.ts';

type Link = Pick<PlantLink, 'read' | 'status' | 'meters' | 'holds' | 'blocked'>;

export interface MeasuredWithShed {
  measurement: Measurement;
  shedMw: number[];
}

/** A reading as it is logged, with what the estimator made of it. */
type Interpretation =
  { shown: GoodSnapshot; assessment: Assessment } | ({ shown: Snapshot; assessment?: Assessment } & Unusable);

/** Reads the plant, estimates its state, logs what it saw, and raises the alarms that follow from it. */
export class Observer {
  readonly #context: Context;
  readonly #link: Link;
  readonly #breakers: BreakerWatch;
  readonly #estimation: Estimation;
  readonly #planner: Planner;
  #last: Measurement | undefined;
  #beforeShedding: MeasuredWithShed | undefined;
  #inconsistency: Inconsistency | undefined;
  /** The plant holds a transition dispatch, or a step of the ramp away from one. */
  #isInTransition: boolean;

  constructor(context: Context, link: Link, breakers: BreakerWatch, planner: Planner, isInTransition = false) {
    this.#isInTransition = isInTransition;
    this.#planner = planner;
    this.#context = context;
    this.#link = link;
    this.#breakers = breakers;
    this.#estimation = new Estimation(context, link);
    context.recorder.subscribe((entries) => {
      if (entries.some(({ event }) => event.type === 'command' && event.order.kind === 'shed'))
        this.#beforeShedding = this.#withShed();
    });
  }

  /**
   * The last that could be acted on, with what was shed at the time. Just after a step of shedding the load meters may lag
   * behind the read-back, so until the next cycle it is the one from before that step.
   */
  get latest(): MeasuredWithShed | undefined {
    return this.#beforeShedding ?? this.#withShed();
  }

  #withShed(): MeasuredWithShed | undefined {
    return this.#last && { measurement: this.#last, shedMw: this.#context.recorder.state.shedMw ?? [] };
  }

  /** The case with what has been learned. */
  get modelled(): DcLayer {
    return this.#estimation.modelled;
  }

  async observe(cycle?: number): Promise<Observation> {
    return this.log(await this.peek(), cycle);
  }

  /** A reading that is not logged, for watching a breaker. */
  async peek(): Promise<Snapshot> {
    const read = withSignalOverrides(await this.#link.read(), this.#context.recorder.state);
    return this.#estimation.withBlocking({ ...read, ...this.#planner.dependentLoads() });
  }

  /** Puts a reading in the journal and draws no conclusion from it. */
  record(snapshot: Snapshot, cycle?: number): void {
    this.#note(this.#interpret(snapshot), cycle);
  }

  log(snapshot: Snapshot, cycle?: number): Observation {
    const interpretation = this.#interpret(snapshot);
    this.#note(interpretation, cycle);
    this.#logEndpoints();
    this.#breakers.see(snapshot.breakers);
    this.reportStanding();
    this.#reportData(snapshot, interpretation);
    if ('unusable' in interpretation) {
      const { assessment, unusable, mayPass } = interpretation;
      const found = assessment?.inconsistency?.kind === 'too-many' ? [] : (assessment?.bad ?? []);
      const bad = [...this.#estimation.estimator.knownBad, ...found.map(({ source }) => source)];
      this.#reportPlant(measuredOnly(snapshot, this.#link.meters, bad));
      return { unusable, ...(mayPass && { mayPass }) };
    }
    const { assessment, shown } = interpretation;
    this.#last = this.#planner.planned(this.#estimation.measure(assessment, shown, cycle !== undefined));
    this.#reportPlant(this.#leastLoaded(this.#last.snapshot, assessment));
    this.#reportOrders(this.#last);
    if (cycle !== undefined) this.#beforeShedding = undefined;
    return this.#last;
  }

  /**
   * For leaving a transition when the analogue values cannot be used: the last measurement, as old as it is, with the
   * breakers as they read now. None where a position is in doubt, or a converter has come or gone.
   */
  async lastOnPresentTopology(): Promise<Measurement | undefined> {
    const { breakers, converterAvailable, converterBlocked } = await this.peek();
    const last = this.#last;
    if (!last || !breakers.every(isDefinite) || this.#inconsistency?.kind === 'breaker') return undefined;
    if (converterAvailable.some((up, index) => up !== last.snapshot.converterAvailable[index])) return undefined;
    const closed = breakers.map((state) => state === 'closed');
    const [grid, rated] = [last.grid, last.rated].map((each) => withTopology(each, closed));
    const physical = withTopology(last.physical, closed);
    const inputs = inputsOf(this.#context.recorder.state);
    return { ...last, inputs, snapshot: { ...last.snapshot, breakers, converterBlocked }, grid, rated, physical };
  }

  /** The alarms that follow from the state and the time alone. */
  reportStanding(): void {
    const { recorder, alarms, clock } = this.#context;
    const ageMs = Math.min(dataAgeMs(recorder.state, clock.elapsedMs()), clock.elapsedMs());
    alarms.report('age', abnormal.staleConditions(ageMs, recorder.state.settings));
    alarms.report('locks', abnormal.lockConditions(recorder.state.locks));
    const { purpose, ramping } = recorder.state.inEffect ?? { ramping: true };
    this.#isInTransition = purpose === 'transition' || (this.#isInTransition && ramping === true);
    alarms.report('transition', this.#isInTransition ? abnormal.leftTransitionConditions(recorder.state) : []);
    alarms.report('journal', abnormal.journalConditions(recorder.failure));
  }

  #interpret(snapshot: Snapshot): Interpretation {
    const { grid } = this.#context.recorder.state;
    const blockingReason = this.#blockingReasonIn(snapshot);
    if (blockingReason) return { shown: snapshot, unusable: blockingReason };
    const assessment = this.#estimation.assess(snapshot);
    const inconsistency = (this.#inconsistency = assessment.inconsistency);
    if (!inconsistency) {
      return { shown: { ...snapshot, ...completed(grid, snapshot, assessment, this.#link.meters) }, assessment };
    }

    const { element, clause } = inconsistencyFinding(inconsistency, assessment.estimate);
    const unusable =
      inconsistency.kind === 'unobservable'
        ? clause
        : `the plant and the model disagree${element ? ` at ${element.id}` : ''}`;
    return { shown: snapshot, assessment, unusable, mayPass: true };
  }

  /** What no estimate can make up for. */
  #blockingReasonIn(snapshot: Snapshot): string | undefined {
    const { grid } = this.#context.recorder.state;
    const down = this.#endpointsDown(snapshot);
    if (down.length > 0) return `the link to ${nameSome(down)} is lost`;
    if (this.#hasImplausible(snapshot)) {
      return `there is no good value from ${nameSome(snapshot.faults.map(({ source }) => source))}`;
    }
    const moving = grid.lines.filter((_, index) => !isDefinite(snapshot.breakers[index])).map(({ id }) => id);
    return moving.length > 0 ? `the position of ${nameSome(moving)} is not known` : undefined;
  }

  /** A flag or a contact that cannot be told, or a value that has never been in its range, as with a wrong unit. */
  #hasImplausible(snapshot: Snapshot): boolean {
    const { grid } = this.#context.recorder.state;
    const isMiswired = outOfRange(grid, snapshot).some((source) => !this.#estimation.estimator.isProven(source));
    return isMiswired || snapshot.converterAvailable.includes(null) || snapshot.breakers.includes('unknown');
  }

  #endpointsDown({ faults }: Snapshot): string[] {
    if (faults.length === 0) return [];
    return this.#link.status().flatMap(({ id, state }) => (state === 'up' ? [] : [id]));
  }

  #note(interpretation: Interpretation, cycle: number | undefined): void {
    const { recorder } = this.#context;
    const { shown: snapshot } = interpretation;
    const { modelled, estimator } = this.#estimation;
    // A reading that the estimator rejects, as for a wrong scale, must not reach the energy totals.
    const isWhole = isGood(snapshot) && !interpretation.assessment?.inconsistency;
    const lossMw = isWhole ? significant(measuredLossMw(modelled, snapshot)) : null;
    const sigmaMw = isWhole && estimator.learned && lossSigmaMw(modelled, estimator.learned, snapshot);
    const economics = isWhole && measuredEconomics(recorder.state, modelled, snapshot);
    recorder.note({
      type: 'snapshot',
      ...(cycle !== undefined && { cycle }),
      snapshot,
      lossMw,
      ...(sigmaMw && { lossSigmaMw: significant(sigmaMw, 2) }),
      ...(economics && { economics }),
    });
  }

  #reportData(snapshot: Snapshot, interpretation: Interpretation): void {
    const { recorder, alarms } = this.#context;
    const { assessment } = interpretation;
    alarms.report('values', abnormal.badValueConditions(snapshot, this.#hasImplausible(snapshot)));
    if (!assessment) return;
    const { inconsistency, estimate, bad } = assessment;
    alarms.report(
      'model',
      inconsistency
        ? [abnormal.modelCondition(inconsistencyFinding(inconsistency, estimate), 'high')]
        : bad.map((each) => abnormal.modelCondition(badDataFinding(recorder.state.grid, each), 'medium')),
    );
  }

  /** Each element on its own, so that one with no value keeps its alarm as it is and silences no other. */
  #reportPlant(values: Snapshot): void {
    const { recorder, alarms } = this.#context;
    const { settings, grid: described } = recorder.state;
    const grid = operatingCase(recorder.state, values);
    const isActive = (id: string): boolean => alarms.isActive(id);
    const byElement = [
      ...abnormal.energisationConditions(grid, values),
      ...limitConditions(grid, values, settings, isActive),
      ...abnormal.converterConditions(described, values),
      ...abnormal.supplyConditions(recorder.state, values),
      ...abnormal.unsettledBreakerConditions(grid, values),
    ];
    for (const [source, conditions] of byElement) alarms.report(source, conditions);
  }

  #reportOrders(measurement: Measurement): void {
    const { recorder, alarms } = this.#context;
    alarms.report('orders', [
      ...orderConditions(measurement.orders),
      ...adoptionConditions(recorder.state),
      ...localDroopConditions(recorder.state, measurement),
    ]);
  }

  /** A flow with no meter of its own is alarmed only for what it surely carries. */
  #leastLoaded(snapshot: GoodSnapshot, { estimate, noiseScale }: Assessment): Snapshot {
    const lineMw = snapshot.lineMw.map((mw, index) => {
      if (noiseScale === 0 || estimate.scan.readings.lineMw[index] !== undefined) return mw;
      const uncertainMw = 2 * noiseScale * estimate.deviationOf({ list: 'lineMw', index });
      return Math.sign(mw) * Math.max(Math.abs(mw) - uncertainMw, 0);
    });
    return { ...snapshot, lineMw };
  }

  #logEndpoints(): void {
    const { recorder, alarms } = this.#context;
    const endpoints = this.#link
      .status()
      .map(({ id, state, detail }): EndpointSummary => ({ id, state, ...(detail && { detail }) }));
    const known = recorder.state.endpoints;
    if (endpoints.some(({ state }, index) => state !== known[index]?.state)) recorder.note({ type: 'link', endpoints });
    alarms.report('link', abnormal.linkConditions(endpoints));
  }
}
