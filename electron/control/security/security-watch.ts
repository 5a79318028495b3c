import { inBrief } from '../../../solver/analysis/contingency/comparison.ts';
import {
  analyseContingencies,
  type Contingency,
  isSameOutage,
  losesInfeed,
  type OutageRef,
  rankContingencies,
} from '../../../solver/analysis/contingency/contingencies.ts';
import type { DcLayer } from '../../../solver/case/forms.ts';
import type { SetPoint } from '../../../solver/case/operating-point.ts';
import type { SecurityVerdict } from '../../../solver/problems/dispatch/result.ts';
import { entryFor, includesOutage, isInsecure, nameOutages, type SecurityAssessment } from '../../protocol/security.ts';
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

/** Up to this many buses the analysis takes a few milliseconds, less than handing it to a thread would be worth. */
const TRIVIAL_BUSES = 12;
/** It has no time limit of its own, and takes seconds on the largest grids. */
const ANALYSIS_DEADLINE_MS = 60_000;
/** Smaller changes of the worst outage, or of the cost of security, are not worth the journal's space. */
const NOTABLE_SHARE = 0.03;

type Cost = Pick<SecurityVerdict, 'securityCostPerH' | 'securityCostMw'>;

/** The contingency analysis of every cycle: what one more outage would do under the set-points in force. */
export class SecurityWatch {
  readonly remedies: Remedies;
  readonly #context: Context;
  readonly #solver: SolverClient;
  readonly #authority: ControlAuthority;
  readonly #insecure = new InsecureOutages();
  /** Counts the changes that make an analysis under way worthless. */
  #epoch = 0;
  /** What the analyses so far were made on. */
  #basis: { elements: string; inputs: OperatorInputs } | undefined;
  #isBusy = false;
  #hasBeenSecure = false;

  constructor(context: Context, solver: SolverClient, authority: ControlAuthority) {
    this.#context = context;
    this.#solver = solver;
    this.#authority = authority;
    this.remedies = new Remedies(context, solver);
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
    const cost = optimum && 'status' in optimum ? optimum : {};
    if (changedInput('advice', measurement.inputs, recorder.state)) return;
    this.#see(measurement);
    const asMeasured = !this.#authority.confirmedInForce(measurement);
    if (asMeasured && lacksDispatch) return this.suspend('There is no dispatch whose contingencies could be analysed.');
    if (this.#isBusy) return;
    const epoch = this.#epoch;
    const setPoints = this.#authority.heldSetPoints(measurement);
    this.#isBusy = true;
    try {
      const all = await this.#analyse(physical, setPoints);
      if (epoch !== this.#epoch || recorder.state.ended !== undefined) return;
      const ranked = rankContingencies(all.filter(({ outage }) => !entryFor(recorder.state.exemptions, outage)));
      this.#take(ranked, assessmentOf(ranked, asMeasured, cost));
      await this.#prepareRemedies(rated, setPoints, rankContingencies(all));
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
    if (last && last.elements !== elements && (this.#isBusy || physical.buses.length > TRIVIAL_BUSES)) {
      this.suspend('The topology has changed, and its outages are being worked out.');
    }
  }

  async #analyse(grid: DcLayer, setPoints: SetPoint[]): Promise<Contingency[]> {
    if (grid.buses.length <= TRIVIAL_BUSES) return analyseContingencies(grid, setPoints);
    return this.#solver.call('analyseContingencies', [grid, setPoints], ANALYSIS_DEADLINE_MS);
  }

  async #prepareRemedies(grid: DcLayer, setPoints: SetPoint[], ranked: Contingency[]): Promise<void> {
    const { recorder, alarms } = this.#context;
    const advice = 'Set-points are not affected. After an outage, the ordinary search looks for its remedy.';
    const failures = await this.remedies.prepare(grid, setPoints, ranked).then(
      () => [],
      (error: unknown) => [sideJobFailure('remedies', 'Working out a remedy', error, advice)],
    );
    if (recorder.state.ended === undefined) alarms.report('screening', failures);
  }

  #take(ranked: Contingency[], screening: SecurityAssessment): void {
    const { recorder, alarms, clock } = this.#context;
    const { security, settings } = recorder.state;
    const found = ranked.filter(isInsecure).map(({ outage }) => outage);
    const insecure = this.#insecure.after(found, clock.elapsedMs(), 1000 * settings.alarmDelayS);
    const before = security?.insecure ?? [];
    const isFirst = !this.#hasBeenSecure && before.length === 0;
    const newly = insecure.filter((each) => !includesOutage(before, each));
    if (isFirst || newly.length > 0 || insecure.length !== before.length) {
      recorder.note({ type: 'security', screening, insecure, ...(before.length > 0 && newly.length > 0 && { newly }) });
    } else if (!security?.screening || differsNotably(security.screening, screening)) {
      recorder.note({ type: 'security', screening });
    }
    this.#hasBeenSecure ||= insecure.length === 0;
    // What is only still listed keeps an alarm up, and raises none.
    alarms.report('security', found.length > 0 || alarms.isActive('insecure') ? this.#conditions(insecure) : []);
  }

  /** Where security is not asked for, a grid that never had it is no alarm, and one that loses it a low one. */
  #conditions(insecure: OutageRef[]): Condition[] {
    const isAskedFor = securityOf(this.#context.recorder.state) === 'n-1';
    if (insecure.length === 0 || !(isAskedFor || this.#hasBeenSecure)) return [];
    return [
      {
        id: 'insecure',
        kind: 'security',
        priority: isAskedFor ? 'medium' : 'low',
        // A ramp towards a secure dispatch, or a step of load that the next dispatch answers, passes by itself.
        delayed: true,
        message: `The grid would not withstand the loss of ${insecure.length > 1 ? 'any of ' : ''}${nameOutages(insecure)}.`,
        advice: isAskedFor
          ? 'The Outages page has the remedies. Approve a proposal that secures it, or exempt the outage.'
          : 'The Outages page has the remedies. Set Security to N-1 to have the dispatch withstand outages.',
      },
    ];
  }
}

function assessmentOf(
  [worst]: Contingency[],
  asMeasured: boolean,
  { securityCostPerH, securityCostMw }: Cost,
): SecurityAssessment {
  const cost =
    securityCostPerH === undefined
      ? securityCostMw !== undefined && { mw: securityCostMw }
      : { perH: securityCostPerH };
  return forShow({
    ...(worst && { worst: inBrief(worst) }),
    ...(asMeasured && { asMeasured }),
    ...(cost && { cost }),
  });
}

function differsNotably(logged: SecurityAssessment, fresh: SecurityAssessment): boolean {
  const figures = ({ worst, asMeasured, cost }: SecurityAssessment): number[] => [
    Number(asMeasured ?? false),
    cost ? Object.values(cost)[0] : 0,
    worst?.collapsedBusIds.length ?? 0,
    worst?.violations.length ?? 0,
    worst?.cutOffMw ?? 0,
    worst && losesInfeed(worst) ? (worst.lostInfeedMw ?? 0) : 0,
    worst?.highestLoading?.share ?? 0,
  ];
  const isOther = logged.worst && fresh.worst && !isSameOutage(logged.worst.outage, fresh.worst.outage);
  const now = figures(fresh);
  return isOther || figures(logged).some((was, at) => Math.abs(now[at] - was) > NOTABLE_SHARE * Math.abs(was));
}
