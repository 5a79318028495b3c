import type { SwitchOption } from '../../solver/advice/switch-option.ts';
import type { Profile } from '../../solver/case/profile.ts';
import { sentence } from '../../solver/case/wording.ts';
import type { PlantLink } from '../link/plant-link.ts';
import { Mutex } from '../mutex.ts';
import { Commander } from './commander.ts';
import type { Context } from './context.ts';
import { ControlAuthority } from './control-authority.ts';
import { Dispatcher } from './cycle/dispatcher.ts';
import { Planner } from './cycle/planner.ts';
import { BreakerWatch } from './estimation/breaker-watch.ts';
import type { Measurement } from './estimation/measurement.ts';
import { Observer } from './estimation/observer.ts';
import { type LeftInPlant, locksOfCutSequence } from './overrides/restart-recovery.ts';
import { ShedWatch } from './overrides/shed-watch.ts';
import { Shedder } from './overrides/shedder.ts';
import { OutOfServiceWatch } from './overrides/out-of-service-watch.ts';
import { SecurityWatch } from './security/security-watch.ts';
import { SolverClient } from './solver/solver-client.ts';
import { Advisor } from './switching/advisor.ts';
import { Approvals } from './switching/approvals.ts';
import { Proposals } from './switching/proposals.ts';
import { type SequenceParts, SwitchingSequence } from './switching/sequence.ts';

/** In real time, how often the heartbeat advances and expiries are looked at. */
const HEARTBEAT_MS = 1000;

/** The console's loop: the cycle, and a switching sequence while there is one. */
export class Controller {
  readonly approvals: Approvals;
  readonly advisor: Advisor;
  readonly parts: SequenceParts;
  readonly #context: Context;
  /** Whatever reads and then acts on the plant runs here, one thing at a time. */
  readonly #mutex = new Mutex();
  readonly #searchSolver = new SolverClient();
  readonly #securitySolver: SolverClient;
  readonly #security: SecurityWatch;
  readonly #planner: Planner;
  readonly #shedder: Shedder;
  readonly #shedWatch: ShedWatch;
  readonly #outOfServiceWatch: OutOfServiceWatch;
  #sequence: SwitchingSequence | undefined;
  #sequenceDueMs = Infinity;
  #cycleDueMs: number;
  #wake = new AbortController();
  #heartbeat: NodeJS.Timeout | undefined;
  #closed = false;

  constructor(context: Context, link: PlantLink, profile?: Profile, leftInPlant?: LeftInPlant) {
    const solver = new SolverClient();
    const breakers = new BreakerWatch(context);
    const planner = (this.#planner = new Planner(context, breakers, profile));
    const observer = new Observer(context, link, breakers, planner, leftInPlant?.isInTransition);
    const authority = new ControlAuthority(context, link, (reason) => this.standDown(reason));
    const commander = new Commander(context, link, observer, authority);
    const dispatcher = new Dispatcher(context, { solver, observer, commander, authority, breakers, planner });
    const proposals = new Proposals(context);
    this.#context = context;
    this.#cycleDueMs = context.clock.elapsedMs();
    this.parts = { solver, breakers, observer, commander, authority, dispatcher };
    this.#shedder = new Shedder(context, this.parts);
    this.#shedWatch = new ShedWatch(context, link, authority);
    this.#outOfServiceWatch = new OutOfServiceWatch(context, link, authority, leftInPlant);
    // In lockstep the jobs beside the cycle take turns anyway, so a third thread would gain nothing.
    this.#securitySolver = context.clock.lockstep ? this.#searchSolver : new SolverClient();
    this.#security = new SecurityWatch(context, this.#securitySolver, authority);
    this.advisor = new Advisor(context, this.#searchSolver, proposals, breakers);
    this.approvals = new Approvals(context, { ...this.parts, proposals, advisor: this.advisor });
  }

  /** Does everything that falls due up to and including `untilMs`. */
  async run(untilMs: number): Promise<void> {
    const { clock } = this.#context;
    if (!clock.lockstep && !this.#closed) {
      // Outside the mutex, where it would wait for the solver.
      this.#heartbeat ??= setInterval(() => void this.parts.commander.beat(), HEARTBEAT_MS).unref();
    }
    while (!this.#closed) {
      await this.exclusively(() => this.#tick());
      const nowMs = clock.elapsedMs();
      if (nowMs >= untilMs || this.#closed) return;
      const expiriesDueMs = clock.lockstep ? Infinity : nowMs + HEARTBEAT_MS;
      const dueMs = Math.min(this.#cycleDueMs, this.#sequenceDueMs, expiriesDueMs, untilMs);
      if (this.#wake.signal.aborted) this.#wake = new AbortController();
      await clock.sleep(Math.max(0, dueMs - nowMs), this.#wake.signal);
    }
  }

  exclusively<Value>(job: () => Promise<Value>): Promise<Value> {
    return this.#mutex.run(job);
  }

  startSequence(proposalId: string, plan: SwitchOption): void {
    this.#sequence = new SwitchingSequence(this.#context, this.parts, proposalId, plan);
    this.#sequenceDueMs = this.#context.clock.elapsedMs();
    this.advisor.reconsider();
    this.#security.suspend('A switch is being made.');
    this.#context.alarms.report('sequence', []);
    this.#wake.abort();
  }

  /** A shorter period need not wait out the longer one. */
  reschedule(): void {
    this.#cycleWithin(this.#context.recorder.state.settings.cycleS);
  }

  /** Shedding that relieves a short-term limit does not wait for the next cycle. */
  hastenShedding(): void {
    const { latest } = this.parts.observer;
    if (latest && this.#shedder.shouldStepNow(latest.measurement)) this.#cycleWithin(0);
  }

  stopSequence(reason: string): void {
    this.parts.commander.stopSequence(reason);
  }

  /** Stops the sequence, and waits until the plant has been given other set-points than its transition's, if it can be. */
  async leaveTransition(reason: string): Promise<void> {
    this.stopSequence(reason);
    const { recorder } = this.#context;
    const isInTransition = (): boolean => {
      const { inEffect, mode } = recorder.state;
      return mode === 'dispatch' && (inEffect?.purpose === 'transition' || inEffect?.ramping === true);
    };
    await this.exclusively(() => this.#runOutSequence(isInTransition));
  }

  /** What follows from going to Monitor. */
  standDown(reason: string): void {
    this.stopSequence(reason);
    this.advisor.reconsider();
  }

  /** A sequence under way is first brought to a safe end, so that no transition dispatch is left in the plant. */
  async close(reason: string): Promise<void> {
    const { recorder } = this.#context;
    this.#closed = true;
    this.stopSequence('The console was closed.');
    this.#wake.abort();
    await this.#planner.close();
    await this.exclusively(async () => {
      const switching = this.#sequence !== undefined;
      // Again, since a confirmation queued earlier may have started one meanwhile.
      this.stopSequence('The console was closed.');
      await this.#runOutSequence(() => true);
      if (switching && recorder.state.sequence?.outcome !== 'completed') {
        for (const lock of locksOfCutSequence(recorder.state)) recorder.note({ type: 'line-locked', lock });
      }
      recorder.note({ type: 'session-ended', reason });
    }).finally(() => clearInterval(this.#heartbeat));
    await Promise.all([this.parts.solver.close(), this.#searchSolver.close(), this.#securitySolver.close()]);
  }

  #cycleWithin(seconds: number): void {
    this.#cycleDueMs = Math.min(this.#cycleDueMs, this.#context.clock.elapsedMs() + seconds * 1000);
    this.#wake.abort();
  }

  async #tick(): Promise<void> {
    const { clock, alarms } = this.#context;
    if (this.#closed) return;
    try {
      this.approvals.endExpiredSelection();
      alarms.endExpiredShelving();
      if (clock.elapsedMs() >= this.#sequenceDueMs) await this.#advanceSequence();
      if (clock.elapsedMs() >= this.#cycleDueMs) await this.#cycle();
      this.parts.observer.reportStanding();
      this.parts.authority.watch();
      if (clock.lockstep) await this.parts.commander.beat();
    } catch (error) {
      this.#reportInternalError(error);
    }
  }

  async #cycle(): Promise<void> {
    const { clock, recorder, alarms } = this.#context;
    const periodMs = recorder.state.settings.cycleS * 1000;
    const missed = Math.floor((clock.elapsedMs() - this.#cycleDueMs) / periodMs);
    this.#cycleDueMs += (missed + 1) * periodMs;
    if (missed > 0) recorder.note({ type: 'cycles-missed', count: missed });
    const cycle = recorder.state.cycle + missed + 1;

    if (this.#sequence) {
      // A breaker in transit is expected now, so the reading is kept but not judged.
      this.parts.observer.record(await this.parts.observer.peek(), cycle);
      return;
    }
    this.#planner.notePrices();
    let observation = await this.parts.observer.observe(cycle);
    if (!('unusable' in observation) && this.#outOfServiceWatch.see(observation)) {
      observation = await this.parts.observer.observe();
    }
    observation = await this.#planner.replanned(observation);
    this.parts.authority.watch();
    if (!('unusable' in observation)) this.advisor.see(observation);
    const isShedKnown = this.#shedWatch.see();
    const shedding = 'unusable' in observation ? undefined : await this.#shedder.step(observation, isShedKnown);
    if (shedding?.nextWithinS !== undefined) this.#cycleWithin(shedding.nextWithinS);
    if (shedding?.hasShed) {
      observation = await this.parts.observer.observe();
      this.#shedWatch.see();
      if (!('unusable' in observation)) this.advisor.see(observation);
    }
    if (shedding?.keepsSetPoints) return;
    if (shedding) observation = await this.#planner.replanned(observation);
    await this.parts.dispatcher.dispatch(observation);
    if ('unusable' in observation) return this.#security.suspend(sentence(observation.unusable));
    for (const source of ['sequence', 'defect']) alarms.report(source, []);
    await this.#lookAhead(observation);
  }

  /** Offers the remedy of an outage that has happened, and starts the jobs that run beside the cycle. */
  async #lookAhead(measurement: Measurement): Promise<void> {
    const { dispatcher, solver } = this.parts;
    const cycleResult = { optimum: dispatcher.optimumFor(measurement), lacksDispatch: dispatcher.lacksDispatch };
    const prepared = this.#security.remedies.preparedFor(measurement.grid);
    // On the cycle's own thread, which is idle now, whereas the search may still be busy with the grid as it was.
    if (prepared.length > 0) await this.advisor.offer(prepared, measurement, cycleResult, solver);
    const jobs = [this.#security.screen(measurement, cycleResult), this.advisor.search(measurement, cycleResult)].map(
      (job) => job.catch((error: unknown) => this.#reportInternalError(error)),
    );
    if (this.#context.clock.lockstep) await Promise.all(jobs);
  }

  async #runOutSequence(goesOn: () => boolean): Promise<void> {
    const { clock } = this.#context;
    while (this.#sequence && goesOn()) {
      await clock.sleep(Math.max(0, this.#sequenceDueMs - clock.elapsedMs()));
      await this.#advanceSequence();
    }
  }

  async #advanceSequence(): Promise<void> {
    const { clock, recorder, alarms } = this.#context;
    const waitMs = await this.#sequence?.advance();
    this.#sequenceDueMs = clock.elapsedMs() + (waitMs ?? Infinity);
    if (waitMs !== undefined) return;
    this.#sequence = undefined;
    const { outcome, reason } = recorder.state.sequence ?? {};
    if (outcome !== 'failed') return;
    alarms.report('sequence', [
      {
        id: 'sequence',
        kind: 'sequence',
        priority: 'medium',
        message: `The switching sequence failed. ${reason}`,
        advice: 'Check the breaker positions. Nothing is tried again without a new approval.',
      },
    ]);
  }

  /** A defect in one cycle must neither end the console nor pass unseen. */
  #reportInternalError(error: unknown): void {
    console.error(error);
    this.#context.alarms.report('defect', [
      {
        id: 'defect',
        kind: 'dispatch',
        priority: 'high',
        lingers: true,
        message: sentence(`the cycle stopped on an internal error: ${String(error)}`),
        advice: 'The next cycle tries again. Keep the journal for the developers.',
      },
    ]);
  }
}
