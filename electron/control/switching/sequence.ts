import type { SwitchOption } from '../../../solver/advice/switch-option.ts';
import type { SetPoint, Violation } from '../../../solver/case/operating-point.ts';
import { nameOperations, indexById, type Operation, topologyOf } from '../../../solver/case/topology.ts';
import { named, namedFirst, sentence } from '../../../solver/case/wording.ts';
import { operationsOf, type SequenceOutcome } from '../../protocol/records.ts';
import { Refusal } from '../../protocol/refusal.ts';
import { type Commander, type Draft, Stopped } from '../commander.ts';
import type { Context } from '../context.ts';
import type { ControlAuthority } from '../control-authority.ts';
import type { Dispatcher } from '../cycle/dispatcher.ts';
import type { Step } from '../cycle/ramp.ts';
import type { BreakerWatch } from '../estimation/breaker-watch.ts';
import type { Measurement, Observation } from '../estimation/measurement.ts';
import type { Observer } from '../estimation/observer.ts';
import { checkSetPoints, passingLimitSet } from '../set-point-check.ts';
import { sideJobFailure } from '../solver/solver-calls.ts';
import type { SolverClient } from '../solver/solver-client.ts';
import { robustAssessment } from './robust-advice.ts';
import { asMeasured, beyondBreaker, unsafeAfter } from './operation-check.ts';
import { agreed, LONGEST_SETTLING_S, settled, type Waiting } from './settling.ts';

export interface SequenceParts {
  solver: SolverClient;
  observer: Observer;
  dispatcher: Dispatcher;
  commander: Commander;
  authority: ControlAuthority;
  breakers: BreakerWatch;
}

const BREAKER_POLL_MS = 250;
const MOST_CORRECTIONS = 2;
/** Loads could keep a ramp going for ever, so after this the ordinary cycle takes it over. */
const LONGEST_FINAL_RAMP_MS = 60_000;

/** A transition dispatch that comes no nearer by this share, for this long, will not be reached. */
const LEAST_PROGRESS = 0.001;
const LONGEST_STANDSTILL_MS = 30_000;

interface Ending {
  outcome: SequenceOutcome;
  reason?: string;
}

/** Of a sequence whose breakers have all moved, by how far its final dispatch got. */
const ENDINGS = {
  final: { outcome: 'completed' },
  ramping: { outcome: 'completed', reason: 'Every breaker has moved, and the final dispatch is still ramping.' },
  short: { outcome: 'failed', reason: 'Every breaker has moved, but the final dispatch did not reach the plant.' },
} satisfies Record<string, Ending>;

/** Carries out one approved plan: one breaker at a time, each step checked on fresh data and read back. */
export class SwitchingSequence {
  readonly #context: Context;
  readonly #parts: SequenceParts;
  readonly #proposalId: string;
  readonly #plan: SwitchOption;
  readonly #steps: Waiting;
  /** The topology that the steps taken so far should have left. */
  readonly #expected: boolean[];
  readonly #available: readonly (boolean | null)[];
  #violatedAtStart: readonly Violation[] | undefined;
  #heldAtStart: SetPoint[] | undefined;

  constructor(context: Context, parts: SequenceParts, proposalId: string, plan: SwitchOption) {
    this.#context = context;
    this.#parts = parts;
    this.#proposalId = proposalId;
    this.#plan = plan;
    const approvedOn = context.recorder.state.goodReading?.snapshot;
    this.#expected = approvedOn?.breakers.map((each) => each === 'closed') ?? [];
    this.#available = approvedOn?.converterAvailable ?? [];
    this.#steps = this.#run();
  }

  /** Does what is due. Gives the milliseconds until more is, or nothing once the sequence has ended. */
  async advance(): Promise<number | undefined> {
    const { done, value } = await this.#steps.next();
    return done ? undefined : value;
  }

  async *#run(): Waiting {
    const { recorder } = this.#context;
    const proposalId = this.#proposalId;
    let ending: Ending = { outcome: 'completed' };
    try {
      let atRest: Measurement | undefined;
      for (const [index, step] of this.#plan.steps.entries()) {
        if (step.kind === 'operate')
          yield* this.#operate(step.operation, atRest ?? this.#checked(await this.#observe()));
        else if (step.purpose === 'transition') atRest = yield* this.#transition(index, step.setPoints);
        else continue;
        recorder.note({ type: 'step-done', proposalId, index });
      }
    } catch (error) {
      if (!(error instanceof Refusal)) console.error(error);
      const reason = error instanceof Refusal ? error.message : sentence(String(error));
      ending = { outcome: error instanceof Stopped ? 'stopped' : 'failed', reason };
    }

    try {
      const reached = yield* this.#leaveTransition();
      if (ending.outcome === 'completed') ending = ENDINGS[reached];
      if (ending === ENDINGS.final)
        recorder.note({ type: 'step-done', proposalId, index: this.#plan.steps.length - 1 });
    } finally {
      recorder.note({ type: 'sequence-ended', proposalId, ...ending });
    }
  }

  /** However the sequence ended, a transition dispatch may last only seconds. Gives how far the plant got from it. */
  async *#leaveTransition(): Waiting<keyof typeof ENDINGS> {
    const { recorder, clock } = this.#context;
    const handOverAtMs = clock.elapsedMs() + LONGEST_FINAL_RAMP_MS;
    const cause = { purpose: 'final', proposalId: this.#proposalId } as const;
    let observation = yield* agreed(this.#context, () => this.#observe());
    do {
      const isSent = (await this.#parts.dispatcher.dispatch(observation, cause)) || (await this.#fallBack(observation));
      if (!isSent) return 'short';
      // The last of these readings shows the operator the result, without a wait for the next cycle.
      observation = (yield* settled(this.#context, () => this.#observe())).observation;
      if (!recorder.state.inEffect?.ramping) return 'final';
    } while (clock.elapsedMs() < handOverAtMs);
    return 'ramping';
  }

  /**
   * With no fresh optimum, for want of data or of the solver, the plant gets set-points that are known already: the
   * approved final ones, or those from before the sequence. They are checked like any others, on the breakers as read.
   */
  async #fallBack(observation: Observation): Promise<boolean> {
    const { state } = this.#context.recorder;
    const { observer } = this.#parts;
    const { purpose, ramping, proposalId } = state.inEffect ?? {};
    const isInTransition = purpose === 'transition' || (ramping && proposalId === this.#proposalId);
    if (!isInTransition || state.mode !== 'dispatch') return false;
    const measurement = 'unusable' in observation ? await observer.lastOnPresentTopology() : observation;
    if (!measurement) return false;
    const limitSet = passingLimitSet(measurement, this.#violatedAtStart);
    const final = this.#plan.steps.at(-1);
    const isDone = (state.sequence?.stepsDone ?? 0) >= this.#plan.steps.length - 1;
    const known = [final?.kind === 'dispatch' ? final.setPoints : undefined, this.#heldAtStart];
    const setPoints = (isDone ? known : known.toReversed()).find(
      (each) => each && 'flow' in checkSetPoints(measurement, each, limitSet),
    );
    if (!setPoints) return false;
    const draft = {
      purpose: 'final',
      status: 'feasible',
      setPoints,
      solveMs: 0,
      proposalId: this.#proposalId,
    } as const;
    try {
      await this.#sendStep(measurement, { draft, limitSet });
      return true;
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      return false;
    }
  }

  async #sendStep(measurement: Measurement, target: Step): Promise<Draft> {
    const { dispatcher } = this.#parts;
    const { draft, limitSet } = await dispatcher.ramp.stepTowards(measurement, target);
    await dispatcher.send(measurement, draft, limitSet);
    return draft;
  }

  /** Gives the plant at rest under the transition. One that has come to rest elsewhere than it should is corrected. */
  async *#transition(index: number, planned: SetPoint[]): Waiting<Measurement> {
    const { clock } = this.#context;
    const { authority } = this.#parts;
    const operations = operationsOf(this.#plan.steps.slice(index));
    let measurement = this.#checked(yield* agreed(this.#context, () => this.#observe()));
    this.#heldAtStart ??= authority.heldSetPoints(measurement);
    let setPoints = index === 0 ? planned : await this.#replan(measurement, operations, planned);
    let nearest = { awayMw: Infinity, atMs: 0 };
    for (let corrections = 0; ;) {
      const limitSet = passingLimitSet(measurement, this.#violatedAtStart);
      requireSafe(operations[0], unsafeAfter(measurement, operations[0], setPoints, limitSet));
      const target = { purpose: 'transition', status: 'feasible', setPoints, solveMs: 0 } as const;
      const draft = await this.#sendStep(measurement, {
        draft: { ...target, proposalId: this.#proposalId },
        limitSet,
      });
      measurement = yield* this.#settled();
      if (draft.ramping) {
        const awayMw = distanceMw(draft.setPoints, setPoints, measurement.grid.baseMva);
        if (awayMw < nearest.awayMw) nearest = { awayMw: (1 - LEAST_PROGRESS) * awayMw, atMs: clock.elapsedMs() };
        if (clock.elapsedMs() - nearest.atMs > LONGEST_STANDSTILL_MS)
          throw new Refusal('The ramp to the transition dispatch has stalled.');
        continue;
      }
      nearest = { awayMw: Infinity, atMs: 0 };
      const isFinal = measurement.isIdeal || corrections++ === MOST_CORRECTIONS;
      if (isFinal || !this.#whyNotNow(measurement, operations[0])) return measurement;
      setPoints = await this.#replan(measurement, operations, setPoints);
    }
  }

  /** Loads have moved since the approval, so fresh set-points are preferred where they pass the same checks. */
  async #replan(measurement: Measurement, operations: Operation[], approved: SetPoint[]): Promise<SetPoint[]> {
    const { recorder, alarms } = this.#context;
    const { solver } = this.#parts;
    const fresh = await robustAssessment(solver, measurement, operations, recorder.state).catch((error: unknown) => {
      const advice = 'The sequence goes on with the approved set-points, if they still pass their checks.';
      alarms.report('sequence', [sideJobFailure('replan', 'Planning the next step afresh', error, advice)]);
      return undefined;
    });
    const first = fresh?.steps.at(0);
    if (first?.kind !== 'dispatch') return approved;
    const limitSet = passingLimitSet(measurement, this.#violatedAtStart);
    const safeNow = 'flow' in checkSetPoints(measurement, first.setPoints, limitSet);
    return safeNow && !unsafeAfter(measurement, operations[0], first.setPoints, limitSet) ? first.setPoints : approved;
  }

  /** Why the breaker may not move as the plant stands, if it may not. */
  #whyNotNow(measurement: Measurement, operation: Operation): string | undefined {
    const held = asMeasured(measurement, this.#parts.authority.heldSetPoints(measurement));
    return (
      unsafeAfter(measurement, operation, held, passingLimitSet(measurement, this.#violatedAtStart)) ??
      beyondBreaker(measurement, operation, this.#context.recorder.state.settings.closingLimitPu)
    );
  }

  async *#operate(operation: Operation, measurement: Measurement): Waiting {
    const { commander, breakers } = this.#parts;
    requireSafe(operation, this.#whyNotNow(measurement, operation));

    const { outcome, detail } = await commander.operate(operation);
    if (outcome === 'not-sent') {
      throw new Refusal(
        sentence(`the command for ${named('line', operation.lineId)} could not be sent${detail ? `: ${detail}` : ''}`),
      );
    }
    breakers.expect(operation);
    yield* this.#readBack(operation);
    if (measurement.isIdeal) yield this.#context.recorder.state.settings.settleS * 1000;
    else yield* settled(this.#context, () => this.#observe());
  }

  async *#readBack({ lineId, action }: Operation): Waiting {
    const { recorder, clock } = this.#context;
    const { observer } = this.#parts;
    const { breakerTimeoutS } = recorder.state.settings;
    const index = indexById(recorder.state.grid.lines)(lineId);
    const closing = action === 'close';
    const giveUpAtMs = clock.elapsedMs() + breakerTimeoutS * 1000;
    for (;;) {
      yield BREAKER_POLL_MS;
      const snapshot = await observer.peek();
      const arrived = snapshot.breakers[index] === (closing ? 'closed' : 'open');
      if (!arrived && clock.elapsedMs() < giveUpAtMs) continue;
      observer.log(snapshot);
      if (arrived) break;
      const note =
        snapshot.breakers[index] === 'unknown'
          ? `The breaker of ${named('line', lineId)} was commanded to ${action}, and its position could not be read back.`
          : `The breaker of ${named('line', lineId)} did not ${action} within ${breakerTimeoutS} s.`;
      recorder.note({ type: 'line-locked', lock: { lineId, closed: !closing, cause: 'breaker-failure', note } });
      throw new Refusal(note);
    }
    this.#expected[index] = closing;
  }

  #observe(): Promise<Observation> {
    return this.#parts.observer.observe();
  }

  async *#settled(): Waiting<Measurement> {
    const { observation, isAtRest } = yield* settled(this.#context, async () => {
      const seen = await this.#observe();
      return 'unusable' in seen ? seen : this.#checked(seen);
    });
    const measurement = this.#checked(observation);
    if (!isAtRest) throw new Refusal(`The plant did not settle within ${LONGEST_SETTLING_S} s of the last step.`);
    return measurement;
  }

  /** Refuses unless the plant is as the steps so far should have left it. */
  #checked(observation: Observation): Measurement {
    if ('unusable' in observation) throw new Refusal(sentence(observation.unusable));
    const stray = topologyOf(observation.grid).findIndex((closed, index) => closed !== this.#expected[index]);
    if (stray >= 0)
      throw new Refusal(`${namedFirst('line', observation.grid.lines[stray].id)} moved during the sequence.`);
    const changed = observation.snapshot.converterAvailable.findIndex((up, index) => up !== this.#available[index]);
    if (changed >= 0)
      throw new Refusal(
        `${namedFirst('converter', observation.grid.converters[changed].id)} tripped or returned to service.`,
      );
    this.#parts.commander.requireNotStopped();
    this.#violatedAtStart ??= passingLimitSet(observation).tolerated;
    return observation;
  }
}

function requireSafe(operation: Operation, whyNot: string | undefined): void {
  if (whyNot) throw new Refusal(`It is not safe to ${nameOperations([operation])}: ${whyNot}.`);
}

/** A set voltage counts by the same per unit of the base power. */
function distanceMw(one: readonly SetPoint[], other: readonly SetPoint[], baseMva: number): number {
  return one.reduce(
    (sum, { vPu, pDcMw }, index) =>
      sum + Math.abs(pDcMw - other[index].pDcMw) + baseMva * Math.abs(vPu - other[index].vPu),
    0,
  );
}
