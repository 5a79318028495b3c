import { inBrief } from '../../../solver/analysis/contingency/comparison.ts';
import {
  analyseContingencies,
  type Contingency,
  isSameOutage,
  losesInfeed,
} from '../../../solver/analysis/contingency/contingencies.ts';
import type { DcLayer } from '../../../solver/case/forms.ts';
import type { SetPoint } from '../../../solver/case/operating-point.ts';
import { peakLoadingOf } from '../../../solver/model/limits.ts';
import {
  describeContingencies,
  entryFor,
  includesOutage,
  isInsecure,
  rankMeasured,
  type SecurityAssessment,
  type SecurityCost,
} from '../../protocol/security.ts';
import { securityOf } from '../../protocol/state.ts';
import type { Condition } from '../alarms/alarms.ts';
import type { Context } from '../context.ts';
import type { ControlAuthority } from '../control-authority.ts';
import type { CycleResult } from '../cycle/dispatcher.ts';
import type { Measurement } from '../estimation/measurement.ts';
import { changedInput, type OperatorInputs } from '../operator-inputs.ts';
import { sideJobFailure } from '../solver/solver-calls.ts';
import type { SolverClient } from '../solver/solver-client.ts';
import { forShow } from '../switching/proposal-options.ts';
import { InsecureOutages } from './insecure-outages.ts';
import { Remedies } from './remedies.ts';
import { SecurityCostEstimator, securityCostOf } from './security-cost.ts';

/** Up to this many buses the analysis takes a few milliseconds, less than handing it to a thread would be worth. */
const TRIVIAL_BUSES = 12;
/** It has no time limit of its own, and takes seconds on the largest grids. */
const ANALYSIS_DEADLINE_MS = 60_000;
/** Smaller changes of the worst outage, or of the cost of security, are not worth the journal's space. */
const NOTABLE_SHARE = 0.03;

/** The contingency analysis of every cycle: what one more outage would do under the set-points in force. */
export class SecurityWatch {
  readonly remedies: Remedies;
  readonly #context: Context;
  readonly #solver: SolverClient;
  readonly #authority: ControlAuthority;
  readonly #estimator: SecurityCostEstimator;
  readonly #insecure = new InsecureOutages();
  /** Counts the changes that make an analysis under way worthless. */
  #epoch = 0;
  /** What the analyses so far were made on. */
  #basis: { elements: string; inputs: OperatorInputs } | undefined;
  #isBusy = false;
  #hasBeenSecure = false;
  /** The contingencies that island buses, as last logged. */
  #islanding = '';

  constructor(context: Context, solver: SolverClient, authority: ControlAuthority) {
    this.#context = context;
    this.#solver = solver;
    this.#authority = authority;
    this.remedies = new Remedies(context, solver);
    this.#estimator = new SecurityCostEstimator(context, solver);
  }

  /** There is nothing to analyse, or no result. `reason` is a sentence. */
  suspend(reason: string): void {
    const { recorder } = this.#context;
    this.#epoch++;
    if (recorder.state.security?.unknown !== reason) recorder.note({ type: 'security-unknown', reason });
  }

  async screen(measurement: Measurement, { optimum, lacksDispatch }: CycleResult): Promise<void> {
    const { recorder, alarms } = this.#context;
    const { physical, rated } = measurement;
    const dispatch = optimum && 'status' in optimum ? optimum : undefined;
    if (changedInput('advice', measurement.inputs, recorder.state)) return;
    this.#see(measurement);
    const asMeasured = !this.#authority.confirmedInForce(measurement);
    if (asMeasured && lacksDispatch) return this.suspend('There is no dispatch whose contingencies could be analysed.');
    if (this.#isBusy) return;
    const epoch = this.#epoch;
    const setPoints = this.#authority.heldSetPoints(measurement);
    this.#isBusy = true;
    try {
      const all = rankMeasured(await this.#analyse(physical, setPoints));
      if (epoch !== this.#epoch || recorder.state.ended !== undefined) return;
      const ranked = all.filter(({ outage }) => !entryFor(recorder.state.exemptions, outage));
      const cost = dispatch && securityCostOf(dispatch);
      const worst = ranked.length > 0 ? inBrief(ranked[0]) : undefined;
      if (!dispatch) this.#estimator.forget();
      this.#take(
        ranked,
        forShow({ worst, asMeasured: asMeasured || undefined, cost, estimate: this.#estimator.estimate }),
      );
      const failures = await this.#prepareRemedies(rated, setPoints, all);
      if (dispatch && epoch === this.#epoch) failures.push(...(await this.#estimateCost(measurement, dispatch.lossMw)));
      if (recorder.state.ended === undefined) alarms.report('screening', failures);
    } catch (error) {
      const advice = 'Set-points are not affected. The next cycle tries again.';
      const failure = sideJobFailure('screening', 'The contingency analysis', error, advice);
      if (recorder.state.ended !== undefined) return;
      this.suspend(failure.message);
      alarms.report('screening', [failure]);
    } finally {
      this.#isBusy = false;
    }
  }

  #see({ snapshot, inputs, physical }: Measurement): void {
    const elements = [snapshot.breakers, snapshot.converterAvailable].join();
    const last = this.#basis;
    if (last?.elements === elements && !changedInput('advice', last.inputs, inputs)) return;
    this.#basis = { elements, inputs };
    this.#epoch++;
    this.#insecure.forget();
    this.remedies.forget();
    this.#estimator.forget();
    if (last && last.elements !== elements && (this.#isBusy || physical.buses.length > TRIVIAL_BUSES)) {
      this.suspend('The topology has changed, and its contingencies are being analysed.');
    }
  }

  async #analyse(grid: DcLayer, setPoints: SetPoint[]): Promise<Contingency[]> {
    if (grid.buses.length <= TRIVIAL_BUSES) return analyseContingencies(grid, setPoints);
    return this.#solver.call('analyseContingencies', [grid, setPoints], ANALYSIS_DEADLINE_MS);
  }

  #prepareRemedies(grid: DcLayer, setPoints: SetPoint[], ranked: Contingency[]): Promise<Condition[]> {
    const advice = 'Set-points are not affected. After a trip, the ordinary search looks for its remedy.';
    return this.remedies.prepare(grid, setPoints, ranked).then(
      () => [],
      (error: unknown) => [sideJobFailure('remedies', 'Calculating a remedy', error, advice)],
    );
  }

  /** The next analysis logs the result. */
  async #estimateCost(measurement: Measurement, lossMw: number): Promise<Condition[]> {
    const { state } = this.#context.recorder;
    if (securityOf(state) === 'n-1' || !state.security?.insecure.length) {
      this.#estimator.forget();
      return [];
    }
    const advice = 'Set-points are not affected. It is tried again within five minutes.';
    return this.#estimator.renew(measurement, lossMw).then(
      () => [],
      (error: unknown) => [sideJobFailure('security-cost', 'Estimating the cost of N-1', error, advice)],
    );
  }

  #take(ranked: Contingency[], screening: SecurityAssessment): void {
    const { recorder, alarms, clock } = this.#context;
    const { security, settings } = recorder.state;
    const found = ranked.filter(isInsecure).map(({ outage }) => outage);
    const listed = this.#insecure.after(found, clock.elapsedMs(), 1000 * settings.alarmDelayS);
    const insecure = [...found, ...listed.filter((each) => !includesOutage(found, each))];
    const islanding = ranked
      .flatMap(({ outage, islandedBusIds }) => (islandedBusIds?.length ? outage.id : []))
      .sort()
      .join();
    const before = security?.insecure ?? [];
    const isFirst = !this.#hasBeenSecure && before.length === 0;
    const newly = insecure.filter((each) => !includesOutage(before, each));
    if (isFirst || newly.length > 0 || insecure.length !== before.length || islanding !== this.#islanding) {
      recorder.note({ type: 'security', screening, insecure, ...(before.length > 0 && newly.length > 0 && { newly }) });
    } else if (!security?.screening || differsNotably(security.screening, screening)) {
      recorder.note({ type: 'security', screening });
    }
    this.#islanding = islanding;
    this.#hasBeenSecure ||= insecure.length === 0;
    // What is only still listed keeps an alarm up, and raises none.
    alarms.report('security', found.length > 0 || alarms.isActive('insecure') ? this.#conditions() : []);
  }

  /** Where security is not asked for, a grid that never had it is no alarm, and one that loses it a low one. */
  #conditions(): Condition[] {
    const { state } = this.#context.recorder;
    // In the order in which they were logged, so that a near tie cannot reword the alarm every cycle.
    const insecure = state.security?.insecure ?? [];
    const isAskedFor = securityOf(state) === 'n-1';
    if (insecure.length === 0 || !(isAskedFor || this.#hasBeenSecure)) return [];
    return [
      {
        id: 'insecure',
        kind: 'security',
        priority: isAskedFor ? 'medium' : 'low',
        // A ramp towards a secure dispatch, or a step of load that the next dispatch answers, passes by itself.
        delayed: true,
        message: `N-1 violation in ${describeContingencies(insecure)}.`,
        advice: isAskedFor
          ? 'The Contingencies page has the remedies. Approve a proposal that secures it, or exempt the contingency.'
          : 'The Contingencies page has the remedies. Set Security to N-1 for a secure dispatch.',
      },
    ];
  }
}

const amountOf = (cost?: SecurityCost): number => (cost ? Object.values(cost)[0] : 0);

function differsNotably(logged: SecurityAssessment, fresh: SecurityAssessment): boolean {
  const figures = ({ worst, asMeasured, cost, estimate }: SecurityAssessment): number[] => [
    Number(asMeasured ?? false),
    amountOf(cost),
    Number(estimate !== undefined),
    amountOf(estimate?.cost),
    estimate?.insecureCount ?? -1,
    worst?.collapsedBusIds.length ?? 0,
    worst?.violations.length ?? 0,
    worst?.cutOffMw ?? 0,
    worst && losesInfeed(worst) ? (worst.lostInfeedMw ?? 0) : 0,
    (worst && peakLoadingOf(worst)?.share) ?? 0,
  ];
  const isOther = logged.worst && fresh.worst && !isSameOutage(logged.worst.outage, fresh.worst.outage);
  const now = figures(fresh);
  return isOther || figures(logged).some((was, at) => Math.abs(now[at] - was) > NOTABLE_SHARE * Math.abs(was));
}
