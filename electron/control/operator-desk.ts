import { PausableClock } from '../clock.ts';
import type { OperatorCommand } from '../protocol/commands.ts';
import { type Consequence, isPreviewed } from '../protocol/consequence.ts';
import type { Fault } from '../protocol/faults.ts';
import { Refusal } from '../protocol/refusal.ts';
import { conflictIn, type Settings } from '../protocol/settings.ts';
import { isSwitching } from '../protocol/state.ts';
import type { Context } from './context.ts';
import type { Controller } from './controller.ts';
import { changedInput, inputsOf } from './operator-inputs.ts';
import { consequenceOf } from './overrides/consequences.ts';
import { requireRestorable } from './overrides/load-restoration.ts';
import { exemptionEvent, restoreEvents, restrictionEvent, shedEvents, signalEvent } from './overrides/restrictions.ts';

const PAUSED = 'The exercise is paused. Resume it first.';
/** The commands that need no time to pass, and so are taken while an exercise is paused. */
const WHILE_PAUSED: ReadonlySet<OperatorCommand['type']> = new Set([
  'pause-exercise',
  'inject-fault',
  'leave-note',
  'acknowledge',
  'mute',
  'cancel-selection',
]);

/** Serves an operator's commands. One that is refused is logged with its reason. */
export class OperatorDesk {
  readonly #context: Context;
  readonly #controller: Controller;
  readonly #inject: ((fault: Fault) => void) | undefined;
  #isLeavingTransition = false;

  constructor(context: Context, controller: Controller, inject?: (fault: Fault) => void) {
    this.#context = context;
    this.#controller = controller;
    this.#inject = inject;
  }

  async serve(command: OperatorCommand): Promise<void> {
    const { recorder } = this.#context;
    const { operator } = recorder.state;
    try {
      this.#requireRunning();
      if (command.type === 'sign-in') this.#signIn(command.name, command.note);
      else if (operator === undefined) throw new Refusal('Sign in first: every action is logged under a name.');
      else if (recorder.state.paused && !WHILE_PAUSED.has(command.type)) throw new Refusal(PAUSED);
      else await this.#obey(command, operator);
    } catch (error) {
      if (error instanceof Refusal && recorder.state.ended === undefined) {
        const about = {
          ...('proposalId' in command && { proposalId: command.proposalId }),
          ...(operator && { operator }),
        };
        recorder.note({ type: 'refusal', command: command.type, reason: error.message, ...about });
      }
      throw error;
    } finally {
      if (recorder.state.ended === undefined) this.#controller.parts.observer.reportStanding();
    }
  }

  /** Refuses what the command itself would be refused for its figures. */
  async preview(command: OperatorCommand): Promise<Consequence> {
    if (!isPreviewed(command)) throw new Refusal(`There is no preview of ${command.type}.`);
    return this.#controller.exclusively(async () => {
      this.#requireRunning();
      if (isSwitching(this.#context.recorder.state)) return { unknown: 'A switching sequence is under way.' };
      return consequenceOf(this.#context, this.#controller.parts, command);
    });
  }

  async #obey(command: Exclude<OperatorCommand, { type: 'sign-in' }>, operator: string): Promise<void> {
    const { recorder, alarms } = this.#context;
    const controller = this.#controller;
    const { approvals, advisor } = controller;
    switch (command.type) {
      case 'set-mode':
        if (command.mode === recorder.state.mode) return;
        if (command.mode === 'monitor') return this.#enterMonitor(operator);
        controller.parts.authority.requireVacant();
        recorder.commit({ type: 'mode-changed', mode: 'dispatch', operator });
        return advisor.reconsider();
      case 'change-settings':
        this.#changeSettings(command.changes, operator);
        controller.reschedule();
        return advisor.reconsider();
      case 'request-switch':
        return this.#onThePlant(() => approvals.request(command.operations));
      case 'select':
        approvals.endExpiredSelection();
        return approvals.select(command, operator);
      case 'cancel-selection':
        return approvals.endSelection(`${operator} cancelled it.`);
      case 'confirm':
        return this.#onThePlant(async () => {
          controller.startSequence(command.proposalId, await approvals.confirm(command, operator));
        });
      case 'reject':
        return approvals.reject(command.proposalId, operator, command.reason);
      case 'stop-sequence':
        return this.#stop(operator);
      case 'shed-loads':
        this.#requireNoSequence('Overrides');
        recorder.commit(...shedEvents(recorder.state, command, operator));
        controller.hastenShedding();
        return advisor.reconsider();
      case 'restore-loads':
        await this.#onThePlant(() => this.#restoreLoads(operator));
        return advisor.reconsider();
      case 'lock-line':
      case 'release-line':
      case 'set-override':
      case 'clear-override':
        if (command.type.endsWith('override')) this.#requireNoSequence('Overrides');
        recorder.commit(restrictionEvent(recorder.state, command, operator));
        if (command.type === 'release-line') controller.parts.breakers.forget(command.lineId);
        if (command.type === 'set-override' && command.override.kind === 'load-shed') controller.hastenShedding();
        return advisor.reconsider();
      case 'override-signal':
      case 'restore-signal':
      case 'reset-learning':
        this.#requireNoSequence('Signals and the state estimator');
        recorder.commit(signalEvent(recorder.state, command, operator));
        return advisor.reconsider();
      case 'exempt-outage':
      case 'revoke-exemption':
        this.#requireNoSequence('Exemptions');
        recorder.commit(exemptionEvent(recorder.state, command, operator));
        return advisor.reconsider();
      case 'acknowledge':
        return alarms.acknowledge(command.alarmIds, operator);
      case 'shelve':
        return alarms.shelve(command.alarmId, command.minutes, operator, command.reason);
      case 'mute':
        return command.muted ? alarms.mute(operator) : alarms.unmute(operator);
      case 'unshelve':
        return alarms.unshelve(command.alarmId, operator);
      case 'leave-note':
        return this.#leaveNote(operator, command.note);
      case 'pause-exercise':
        // Resuming must not wait its turn: a job that holds the mutex may itself be waiting for the clock.
        if (!command.paused) return this.#pause(false, operator);
        return controller.exclusively(async () => this.#pause(true, operator));
      case 'inject-fault':
        if (!this.#inject) throw new Refusal('Faults can be injected into the built-in emulator only.');
        this.#inject(command.fault);
        return recorder.note({ type: 'fault-injected', fault: command.fault, operator });
    }
  }

  /** It takes one press and has no preview, so the consequence is judged here. */
  async #restoreLoads(operator: string): Promise<void> {
    const { recorder } = this.#context;
    const { state } = recorder;
    this.#requireNoSequence('Overrides');
    requireRestorable(state, await consequenceOf(this.#context, this.#controller.parts, { type: 'restore-loads' }));
    const changed = changedInput('set-points', inputsOf(state), recorder.state);
    if (changed) throw new Refusal(`Load is not restored: the ${changed} changed while that was checked.`);
    recorder.commit(...restoreEvents(recorder.state, operator));
  }

  #stop(operator: string): void {
    const { recorder } = this.#context;
    const { sequence } = recorder.state;
    if (!sequence) throw new Refusal('No switching sequence is under way.');
    const { proposalId, outcome } = sequence;
    if (outcome)
      throw new Refusal(
        `No switching sequence is under way. Stop came too late: ${proposalId} had already ${outcome}.`,
      );
    const tooLate = !this.#controller.parts.commander.hasBreakerToCommand;
    this.#controller.stopSequence(`${operator} stopped it.`);
    recorder.note({ type: 'stop-requested', proposalId, operator, tooLate });
  }

  /** Monitor sends nothing, so a transition dispatch is taken back first. Asking again does not wait for that. */
  async #enterMonitor(operator: string): Promise<void> {
    const { recorder } = this.#context;
    const reason = `${operator} chose Monitor.`;
    if (
      isSwitching(recorder.state) &&
      recorder.state.inEffect?.purpose === 'transition' &&
      !this.#isLeavingTransition
    ) {
      this.#isLeavingTransition = true;
      // Whatever goes wrong there, Monitor must follow.
      await this.#controller.leaveTransition(reason).catch(console.error);
      this.#isLeavingTransition = false;
      if (recorder.state.mode === 'monitor' || recorder.state.ended !== undefined) return;
    }
    // Stepping back to Monitor must work even when the journal does not.
    recorder.note({ type: 'mode-changed', mode: 'monitor', operator });
    this.#controller.standDown(reason);
  }

  #signIn(operator: string, note?: string): void {
    const { recorder } = this.#context;
    const previous = recorder.state.operator;
    if (previous && note) this.#leaveNote(previous, note);
    if (operator === previous) return;
    recorder.note({ type: 'signed-in', operator, ...(previous && { previous }) });
    if (previous) this.#controller.approvals.endSelection(`${previous} handed over to ${operator}.`);
  }

  #leaveNote(operator: string, text: string): void {
    const { recorder, clock } = this.#context;
    recorder.note({ type: 'note-left', note: { operator, utcMs: Math.round(clock.utcMs()), text } });
  }

  /** A pause begins between the controller's jobs, so that none is left half done. */
  #pause(paused: boolean, operator: string): void {
    const { recorder, clock } = this.#context;
    this.#requireRunning();
    if (!(clock instanceof PausableClock))
      throw new Refusal('Only an exercise on the built-in emulator can be paused.');
    if (paused === (recorder.state.paused ?? false)) return;
    if (isSwitching(recorder.state)) throw new Refusal('A switching sequence is running. Let it end, or stop it.');
    if (paused) clock.pause();
    else clock.resume();
    recorder.note({ type: 'exercise-paused', paused, operator });
  }

  #changeSettings(asked: Partial<Settings>, operator: string): void {
    const { recorder } = this.#context;
    const { settings } = recorder.state;
    const changes: Partial<Settings> = Object.fromEntries(
      Object.entries(asked).filter(
        ([name, value]) => value !== undefined && value !== settings[name as keyof Settings],
      ),
    );
    if (Object.keys(changes).length === 0) return;
    const conflict = conflictIn({ ...settings, ...changes });
    if (conflict) throw new Refusal(conflict);
    this.#requireNoSequence('Settings');
    recorder.commit({ type: 'settings-changed', changes, operator });
  }

  #onThePlant(job: () => Promise<void>): Promise<void> {
    return this.#controller.exclusively(() => {
      this.#requireRunning();
      // The pause may have been queued before this job.
      if (this.#context.recorder.state.paused) throw new Refusal(PAUSED);
      return job();
    });
  }

  #requireNoSequence(subject: string): void {
    if (isSwitching(this.#context.recorder.state))
      throw new Refusal(`${subject} cannot change during a switching sequence.`);
  }

  #requireRunning(): void {
    if (this.#context.recorder.state.ended !== undefined) throw new Refusal('This session has ended.');
  }
}
