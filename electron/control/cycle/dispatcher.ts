import type { DcLayer } from '../../../solver/case/forms.ts';
import type { SetPoint } from '../../../solver/case/operating-point.ts';
import { withTopology } from '../../../solver/case/topology.ts';
import { sentence } from '../../../solver/case/wording.ts';
import { worstFirst } from '../../../solver/model/limits.ts';
import { type Dispatch, type EmergencyDispatch, hasDispatch } from '../../../solver/problems/dispatch/result.ts';
import { isIdle, whyIdle } from '../../../solver/problems/idle.ts';
import type { Delivery } from '../../protocol/plant.ts';
import type { DispatchRecord } from '../../protocol/records.ts';
import { Refusal } from '../../protocol/refusal.ts';
import type { ConsoleState } from '../../protocol/state.ts';
import { ThreadFailure } from '../../thread.ts';
import type { Condition } from '../alarms/alarms.ts';
import type { Commander, Draft } from '../commander.ts';
import type { Context } from '../context.ts';
import type { ControlAuthority } from '../control-authority.ts';
import type { BreakerWatch } from '../estimation/breaker-watch.ts';
import { economicsAt } from '../estimation/economics.ts';
import type { Measurement, Observation } from '../estimation/measurement.ts';
import type { Observer } from '../estimation/observer.ts';
import { Outdated } from '../operator-inputs.ts';
import { SheddingAdvisor } from '../overrides/shedding-advisor.ts';
import { type LimitSet, passingLimitSet } from '../set-point-check.ts';
import { deadlineMs, securityOptions, sideJobFailure, timeLimitS } from '../solver/solver-calls.ts';
import type { SolverClient } from '../solver/solver-client.ts';
import { acConditions, type AcVerdict, checkAgainstAc } from './ac-check.ts';
import { bestForPlant, violationsOf } from './best-for-plant.ts';
import type { Planner } from './planner.ts';
import { Ramp } from './ramp.ts';

type Cause = Pick<DispatchRecord, 'purpose' | 'proposalId'>;

/** What a cycle's dispatch gives the jobs that run beside it. */
export interface CycleResult {
  optimum: Dispatch | EmergencyDispatch | undefined;
  /** One was sought, and none was found that passes its check. */
  lacksDispatch: boolean;
}

interface Parts {
  solver: SolverClient;
  observer: Observer;
  commander: Commander;
  authority: ControlAuthority;
  breakers: BreakerWatch;
  planner: Planner;
}

/** A dispatch that was overtaken is worked out again at once, so many times; after that the next cycle does it. */
const MOST_REWORKS = 2;
/** How often a secure dispatch retries its relaxed contingencies and its disturbance margin. */
const REVIEW_MS = 60_000;

/** Optimises set-points for the measured topology and has them sent, or says why nothing is. */
export class Dispatcher {
  readonly ramp: Ramp;
  readonly #context: Context;
  readonly #parts: Parts;
  readonly #sheddingAdvisor: SheddingAdvisor;
  readonly #optima = new WeakMap<Measurement, Dispatch | EmergencyDispatch>();
  /** The last optimum on the measured topology, and on the one with no switching. The solver goes on from each. */
  readonly #inForce: { measured?: Dispatch; unswitched?: Dispatch } = {};
  #lacksDispatch = false;
  #lastReviewMs = 0;

  constructor(context: Context, parts: Parts) {
    this.#context = context;
    this.#parts = parts;
    this.#sheddingAdvisor = new SheddingAdvisor(context);
    this.ramp = new Ramp(context, parts.solver, parts.authority);
  }

  /** Where the next solve starts from. With security that decides which local optimum it finds. */
  get lastOptimum(): Dispatch | undefined {
    return this.#inForce.measured;
  }

  get lacksDispatch(): boolean {
    return this.#lacksDispatch;
  }

  /** True if the plant confirmed new set-points. */
  async dispatch(observed: Observation, cause: Cause = { purpose: 'cycle' }, reworks = 0): Promise<boolean> {
    const { recorder, alarms } = this.#context;
    // The cycle has had its own observation planned for. After a switch, the schedule must follow the new topology.
    const observation = cause.purpose === 'cycle' ? observed : await this.#parts.planner.replanned(observed);
    if ('unusable' in observation) return this.#hold(sentence(observation.unusable));
    if (recorder.state.settings.method === 'local-droop' && cause.purpose === 'cycle') {
      for (const source of ['dispatch', 'ac-check']) alarms.report(source, []);
      this.#sheddingAdvisor.see();
      this.#lacksDispatch = false;
      return this.#hold('The method is local droop only.');
    }
    const lastChecked = recorder.state.dispatch;
    this.#lacksDispatch = true;
    if (recorder.state.wholeCase && !observation.ac) return this.#hold(this.#parts.planner.whyNoSchedule);
    try {
      const { dispatch, ac } = await this.#optimise(observation);
      const { draft: step, limitSet } = await this.ramp.stepTowards(observation, {
        draft: { ...dispatch, ...cause },
        limitSet: { rating: 'continuous', tolerated: dispatch.violations ?? [] },
      });
      const verdict = step.ramping ? await checkAgainstAc(observation, step.setPoints, this.#parts.solver) : ac;
      const draft = step.ramping ? labelledBy(verdict, step) : step;
      const sending = recorder.state.mode === 'dispatch';
      if (sending) await this.send(observation, draft, limitSet);
      else this.#parts.commander.preview(observation, draft, limitSet);
      this.#lacksDispatch = false;
      alarms.report('dispatch', []);
      alarms.report('ac-check', acConditions(verdict, draft.ramping ?? false));
      return sending;
    } catch (error) {
      // One that is logged has passed its check, though the plant may not have taken it.
      this.#lacksDispatch = recorder.state.dispatch === lastChecked;
      if (error instanceof Outdated) {
        if (reworks === MOST_REWORKS) return this.#hold(error.message);
        return this.dispatch(await this.#parts.observer.observe(), cause, reworks + 1);
      }
      if (!(error instanceof Refusal || error instanceof ThreadFailure)) throw error;
      const late = error instanceof ThreadFailure;
      const reason = late ? `The solver gave no dispatch: ${error.message}.` : error.message;
      // A journal that fails has an alarm of its own.
      alarms.report('dispatch', recorder.failure === undefined ? [notSent(late ? 'solver' : 'dispatch', reason)] : []);
      return this.#hold(reason);
    }
  }

  /** Refuses unless the plant confirms them. If only part of it took them, what it held before is put back. */
  async send(measurement: Measurement, draft: Draft, limitSet: LimitSet): Promise<void> {
    const before = this.#parts.authority.heldSetPoints(measurement);
    const delivery = await this.#parts.commander.dispatch(measurement, draft, limitSet);
    if (delivery.outcome === 'confirmed') {
      this.ramp.noteSent();
      return;
    }
    const outcome = delivery.outcome === 'partial' ? await this.#restore(measurement, before, draft) : '';
    throw new Refusal(`${undelivered(delivery)}${outcome}`);
  }

  optimumFor(measurement: Measurement): Dispatch | EmergencyDispatch | undefined {
    return this.#optima.get(measurement);
  }

  async #optimise(measurement: Measurement): Promise<{ dispatch: Omit<Draft, 'purpose'>; ac: AcVerdict }> {
    const { grid } = measurement;
    const { recorder, alarms, clock } = this.#context;
    const { settings, wholeCase } = recorder.state;
    const isReviewDue = clock.elapsedMs() - this.#lastReviewMs >= REVIEW_MS;
    if (isReviewDue) this.#lastReviewMs = clock.elapsedMs();
    const inForce = this.#inForce.measured && { ...this.#inForce.measured, isReviewDue };
    const switched = grid.lines.some(({ closed }, index) => closed !== this.#parts.breakers.unswitched[index]);
    const found = await bestForPlant(measurement, this.#parts.solver, inForce);
    if (!found) throw new ThreadFailure('it found no steady state');
    const { best, ac, isRelaxed } = found;
    this.#optima.set(measurement, best);
    this.#inForce.measured = 'violations' in best || isRelaxed ? undefined : best;
    const economics = economicsAt(recorder.state, grid, best.generators);
    const solved = {
      setPoints: best.setPoints,
      solveMs: Math.round(best.solveMs * 10) / 10,
      ...(economics && { economics }),
    };

    const violations = violationsOf(found, measurement);
    if ('violations' in best || violations.length > 0) {
      const { reliefMw, reliefChanges } = 'violations' in best ? best : {};
      this.#sheddingAdvisor.see({ violations, reliefChanges });
      const dispatch = {
        ...solved,
        status: 'emergency',
        violations,
        ...(reliefMw !== undefined && { reliefMw }),
        ...(reliefChanges && { reliefChanges }),
      } as const;
      return { dispatch, ac };
    }
    this.#sheddingAdvisor.see();
    if (!switched) alarms.report('saving', []);
    const unswitched = switched
      ? await this.#unswitched(grid, timeLimitS(settings) - best.solveMs / 1000, isReviewDue)
      : best;
    const savingPerH = economics && savingPerHOf(recorder.state, best, unswitched);
    const dispatch = {
      ...solved,
      status: isRelaxed || ac === 'unchecked' ? 'feasible' : best.status,
      ...(best.heldBand !== undefined && { heldBand: best.heldBand }),
      ...(unswitched && { noSwitchingLossMw: unswitched.lossMw }),
      ...(savingPerH !== undefined && { savingPerH }),
      // A layer's AC equivalents always have prices, so only the whole case can say why it is idle.
      ...(best.notes && isIdle(grid, best) && { notes: [whyIdle(wholeCase ?? grid)] }),
    };
    return { dispatch, ac };
  }

  /** Only for the energy accounts: it gets the time that is left, and its failure holds nothing up. */
  async #unswitched(grid: DcLayer, leftS: number, isReviewDue: boolean): Promise<Dispatch | undefined> {
    const { recorder, alarms } = this.#context;
    const { settings } = recorder.state;
    const unswitched = withTopology(grid, this.#parts.breakers.unswitched);
    const options = {
      static: true,
      inForce: this.#inForce.unswitched && { ...this.#inForce.unswitched, isReviewDue },
      margin: settings.margin,
      timeLimitS: leftS,
      ...securityOptions(recorder.state),
    };
    try {
      const result = await this.#parts.solver.call('solve', [unswitched, options], deadlineMs(settings));
      alarms.report('saving', []);
      this.#inForce.unswitched = hasDispatch(result) ? result : undefined;
      // One that ran out of time holds less of the margin, and would understate the saving.
      return hasDispatch(result) && result.solveMs < 1000 * leftS ? result : undefined;
    } catch (error) {
      const advice = 'Set-points are not affected. No saving is counted meanwhile.';
      alarms.report('saving', [sideJobFailure('saving', 'The calculation of the energy saved', error, advice)]);
      return undefined;
    }
  }

  async #restore(measurement: Measurement, setPoints: SetPoint[], { proposalId }: Draft): Promise<string> {
    const draft: Draft = {
      purpose: 'restore',
      status: 'feasible',
      setPoints,
      solveMs: 0,
      ...(proposalId && { proposalId }),
    };
    try {
      const { outcome } = await this.#parts.commander.dispatch(measurement, draft, passingLimitSet(measurement));
      if (outcome === 'confirmed') return ' The previous ones are back in effect.';
      if (outcome === 'partial') return ' The previous ones were restored on the endpoints that answer.';
      return ' The previous ones could not be restored.';
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      return ` The previous ones could not be restored. ${error.message}`;
    }
  }

  #hold(reason: string): false {
    const { recorder } = this.#context;
    if (recorder.state.held !== reason) recorder.note({ type: 'dispatch-held', reason });
    return false;
  }
}

/** A step of a ramp has the status of its target only if the AC networks can carry the step too. */
function labelledBy(verdict: AcVerdict, step: Draft): Draft {
  if (verdict === 'unchecked') return step.status === 'optimal' ? { ...step, status: 'feasible' } : step;
  if (verdict.length === 0 || step.status === 'emergency') return step;
  return { ...step, status: 'emergency', violations: worstFirst(verdict) };
}

/** With AC networks it is their optima that compare: each topology has its own transfers. */
function savingPerHOf({ schedule }: ConsoleState, best: Dispatch, unswitched?: Dispatch): number | undefined {
  const [costPerH, otherwisePerH] = schedule
    ? [schedule.economics?.costPerH, schedule.noSwitchingCostPerH]
    : [best.costPerH, unswitched?.costPerH];
  return costPerH === undefined || otherwisePerH === undefined ? undefined : otherwisePerH - costPerH;
}

function undelivered({ outcome, detail }: Delivery): string {
  const what = outcome === 'partial' ? 'Only part of the plant took' : 'The plant did not confirm';
  return sentence(`${what} the set-points${detail ? `: ${detail}` : ''}`);
}

function notSent(kind: 'solver' | 'dispatch', message: string): Condition {
  const advice = 'The converters keep their droop lines, and the next cycle tries again.';
  return { id: `${kind}:not-sent`, kind, priority: 'medium', lingers: true, message, advice };
}
