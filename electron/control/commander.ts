import { asActing, asSent } from '../../solver/analysis/estimation/sensor-offsets.ts';
import type { SetPoint } from '../../solver/case/operating-point.ts';
import type { Operation } from '../../solver/case/topology.ts';
import { significant } from '../../solver/case/units.ts';
import { named, namedFirst } from '../../solver/case/wording.ts';
import type { PlantLink } from '../link/plant-link.ts';
import type { ConsoleEvent } from '../protocol/events.ts';
import type { Delivery } from '../protocol/plant.ts';
import { type DispatchRecord, operationsOf, type Order, type StepSummary } from '../protocol/records.ts';
import { Refusal } from '../protocol/refusal.ts';
import { isSwitching } from '../protocol/state.ts';
import { withShed } from '../protocol/supply.ts';
import type { Context } from './context.ts';
import type { ControlAuthority } from './control-authority.ts';
import type { Measurement } from './estimation/measurement.ts';
import type { Observer } from './estimation/observer.ts';
import { checkSetPoints, type LimitSet, passingLimitSet } from './set-point-check.ts';
import { changedInput, Outdated } from './operator-inputs.ts';

/** Its set-points are as they are meant to act; what is sent and logged allows for the converters' sensors. */
export type Draft = Omit<DispatchRecord, 'id' | 'lossMw'>;

/** An operator, or the console's closing, has called a sequence off. */
export class Stopped extends Refusal {}

/** Far finer than any converter is set, and short in the journal. They are rounded before they are checked. */
const SET_POINT_DIGITS = 10;

/**
 * The only code that writes to the plant, and so the keeper of the three rules: set-points are checked on the
 * measured topology, a breaker moves only by an approved sequence, and every command is in the journal first.
 * Its last checks and the journal's entry are one synchronous step, so no operator's action can fall between them.
 * Whatever it will not send, it refuses by throwing a `Refusal`.
 */
export class Commander {
  readonly #context: Context;
  readonly #link: PlantLink;
  readonly #observer: Observer;
  readonly #authority: ControlAuthority;
  #stop: { proposalId: string; reason: string } | undefined;
  /** The last step whose breaker had its command. */
  #operated: StepSummary | undefined;
  #lastDispatchId = 0;
  #lastCommandId = 0;

  constructor(context: Context, link: PlantLink, observer: Observer, authority: ControlAuthority) {
    this.#context = context;
    this.#link = link;
    this.#observer = observer;
    this.#authority = authority;
  }

  /** Checks and logs set-points without sending them, as Monitor does. */
  preview(measurement: Measurement, draft: Draft, limitSet: LimitSet): void {
    this.#requireSameInputs(measurement);
    this.#context.recorder.commit({ type: 'dispatch', dispatch: this.#checked(measurement, draft, limitSet) });
  }

  async dispatch(measurement: Measurement, draft: Draft, limitSet: LimitSet): Promise<Delivery> {
    const dispatch = this.#checked(measurement, draft, limitSet);
    await this.#confirmStillTrue(measurement);
    if (draft.purpose === 'transition') this.requireNotStopped();
    // Undoing half a delivery brings back what the plant held, which no change of terms makes worse.
    if (draft.purpose !== 'restore') this.#requireSameInputs(measurement);
    const order: Order = { kind: 'set-points', dispatchId: dispatch.id };
    return this.#send([{ type: 'dispatch', dispatch }], order, draft.proposalId, () =>
      draft.purpose === 'restore'
        ? this.#link.restoreSetPoints(dispatch.setPoints)
        : this.#link.sendSetPoints(dispatch.setPoints),
    );
  }

  operate(operation: Operation): Promise<Delivery> {
    this.#authority.watch();
    this.requireNotStopped();
    const { state } = this.#context.recorder;
    const step = state.sequence?.steps[state.sequence.stepsDone];
    const due = step?.kind === 'operate' ? step.operation : undefined;
    if (!isSwitching(state) || due?.lineId !== operation.lineId || due.action !== operation.action) {
      throw new Refusal(`No approved sequence has come to ${named('line', operation.lineId)}.`);
    }
    const order: Order = { kind: 'breaker', operation };
    return this.#send([], order, state.sequence?.proposalId, () => {
      this.#operated = step;
      return this.#link.operateBreaker(operation);
    });
  }

  /** Whether a breaker of the running sequence has still to get its command. */
  get hasBreakerToCommand(): boolean {
    const { steps = [], stepsDone = 0 } = this.#context.recorder.state.sequence ?? {};
    return steps.slice(stepsDone).some((step) => step.kind === 'operate' && step !== this.#operated);
  }

  /** Why the plant, under the set-points that it holds, may not have its shedding changed to this, if it may not. */
  whyNotShed(measurement: Measurement, shedMw: readonly number[]): string | undefined {
    const physical = withShed(measurement.physical, this.#context.recorder.state.shedMw ?? [], shedMw);
    const held = this.#authority.heldSetPoints(measurement);
    const verdict = checkSetPoints({ ...measurement, physical }, held, passingLimitSet(measurement));
    return 'failure' in verdict ? verdict.failure : undefined;
  }

  async shed(measurement: Measurement, shedMw: number[]): Promise<Delivery> {
    const failure = this.whyNotShed(measurement, shedMw);
    if (failure) throw new Refusal(`The next step failed its check: ${failure}.`);
    await this.#confirmStillTrue(measurement);
    this.#requireSameInputs(measurement);
    return this.#send([], { kind: 'shed', shedMw }, undefined, () => this.#link.sendShed(shedMw));
  }

  /** From now on the running sequence gets no breaker command and no transition dispatch. */
  stopSequence(reason: string): void {
    const proposalId = this.#context.recorder.state.sequence?.proposalId;
    if (proposalId && this.#stop?.proposalId !== proposalId) this.#stop = { proposalId, reason };
  }

  /** A lock on any line that the sequence has still to switch stops it too. */
  requireNotStopped(): void {
    const { sequence, locks } = this.#context.recorder.state;
    if (!sequence) return;
    if (this.#stop?.proposalId === sequence.proposalId) throw new Stopped(this.#stop.reason);
    const left = operationsOf(sequence.steps.slice(sequence.stepsDone));
    const lock = locks.find(({ lineId }) => left.some((operation) => operation.lineId === lineId));
    if (lock) throw new Stopped(`${namedFirst('line', lock.lineId)} was locked.`);
  }

  /** The heartbeat tells the plant that the console is in command, so it stops whenever commands do. */
  async beat(): Promise<void> {
    const { state, failure } = this.#context.recorder;
    if (state.mode === 'dispatch' && failure === undefined) await this.#link.beat();
  }

  #checked(measurement: Measurement, draft: Draft, limitSet: LimitSet): DispatchRecord {
    const { offsetsPu } = measurement;
    const setPoints = asSent(draft.setPoints, offsetsPu).map((each): SetPoint => ({
      ...each,
      vPu: significant(each.vPu, SET_POINT_DIGITS),
      pDcMw: significant(each.pDcMw, SET_POINT_DIGITS),
    }));
    const verdict = checkSetPoints(measurement, asActing(setPoints, offsetsPu), limitSet);
    if ('failure' in verdict) throw new Refusal(`The set-points failed their check: ${verdict.failure}.`);
    return {
      id: ++this.#lastDispatchId,
      ...draft,
      setPoints,
      lossMw: significant(verdict.flow.lossMw, SET_POINT_DIGITS),
    };
  }

  #requireSameInputs({ inputs }: Measurement): void {
    const changed = changedInput('set-points', inputs, this.#context.recorder.state);
    if (changed) throw new Outdated(`The ${changed} changed while the set-points were calculated.`);
  }

  /** The solver takes time, and meanwhile a line may trip, a converter drop out or the plant restart. */
  async #confirmStillTrue({ snapshot, atMs }: Measurement): Promise<void> {
    const { clock, recorder } = this.#context;
    const heldOurs = this.#authority.holdsOurs();
    const now = await this.#observer.peek();
    this.#authority.watch();
    const moved = now.breakers.some((breaker, index) => breaker !== snapshot.breakers[index]);
    const dropped = now.converterAvailable.some((up, index) => up === false && snapshot.converterAvailable[index]);
    if (moved || dropped) {
      this.#observer.log(now);
      throw new Refusal('The topology changed, or could not be read, after the set-points were calculated.');
    }
    if (heldOurs && this.#authority.holdsOurs() === false) {
      throw new Outdated('The plant lost its set-points while the next were calculated.');
    }
    if (clock.elapsedMs() - atMs > recorder.state.settings.staleAfterS * 1000) {
      throw new Refusal('The data went stale while the set-points were calculated.');
    }
  }

  async #send(
    before: ConsoleEvent[],
    order: Order,
    proposalId: string | undefined,
    deliver: () => Promise<Delivery>,
  ): Promise<Delivery> {
    const { recorder } = this.#context;
    if (recorder.state.mode !== 'dispatch') throw new Refusal('The console is in Monitor, which sends nothing.');
    const ids = { commandId: this.#lastCommandId + 1, ...(proposalId && { proposalId }) };
    recorder.commit(...before, { type: 'command', order, ...ids });
    this.#lastCommandId = ids.commandId;
    const delivery = await deliver();
    recorder.note({ type: 'read-back', ...ids, ...delivery });
    return delivery;
  }
}
