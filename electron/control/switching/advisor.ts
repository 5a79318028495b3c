import {
  type Advice,
  type AdviceOptions,
  benefitMwOf,
  restoresLoad,
  type SwitchOption,
} from '../../../solver/advice/switch-option.ts';
import type { DcLayer } from '../../../solver/case/forms.ts';
import { openCount, type Operation } from '../../../solver/case/topology.ts';
import { significant } from '../../../solver/case/units.ts';
import { namedFirst } from '../../../solver/case/wording.ts';
import { operatingCase } from '../../protocol/operating-case.ts';
import { isLive } from '../../protocol/plant.ts';
import type { ProposalOption } from '../../protocol/records.ts';
import { type ConsoleState, isSwitching } from '../../protocol/state.ts';
import type { Context } from '../context.ts';
import type { CycleResult } from '../cycle/dispatcher.ts';
import type { BreakerWatch } from '../estimation/breaker-watch.ts';
import type { Measurement } from '../estimation/measurement.ts';
import { changedInput } from '../operator-inputs.ts';
import { adviceOptions, deadlineMs, sideJobFailure } from '../solver/solver-calls.ts';
import type { SolverClient } from '../solver/solver-client.ts';
import type { Proposals } from './proposals.ts';
import { robustAdvice } from './robust-advice.ts';

/** Searches for a better topology beside the cycle, on a thread of its own, and keeps the proposals true. */
export class Advisor {
  readonly #context: Context;
  readonly #solver: SolverClient;
  readonly #proposals: Proposals;
  readonly #breakers: BreakerWatch;
  #searching = false;
  #topology: string | undefined;
  #incumbent: Advice['incumbent'];
  /** Counts the changes that make a search under way worthless. */
  #epoch = 0;

  constructor(context: Context, solver: SolverClient, proposals: Proposals, breakers: BreakerWatch) {
    this.#context = context;
    this.#solver = solver;
    this.#proposals = proposals;
    this.#breakers = breakers;
  }

  /** Withdraws whatever was proposed for another topology than this one. */
  see({ snapshot }: Measurement): void {
    const topology = snapshot.breakers.join();
    if (topology === this.#topology) return;
    this.#topology = topology;
    this.#incumbent = undefined;
    this.#epoch++;
    this.#proposals.startAfresh('The topology has changed.');
  }

  /** Drops the search under way, and withdraws what the operator's last action has ruled out. */
  reconsider(): void {
    const { mode, settings, locks } = this.#context.recorder.state;
    this.#epoch++;
    if (mode === 'monitor') this.#proposals.startAfresh('The console is in Monitor.');
    if (settings.method === 'local-droop') this.#proposals.startAfresh('The method is local droop only.');
    if (settings.method === 'static') {
      this.#proposals.withdraw('The method is static OPF.', ({ origin }) => origin === 'solver');
    }
    this.#proposals.withdraw(
      'It has more operations than the settings now allow.',
      ({ origin, options }) => origin === 'solver' && options.some((o) => o.operations.length > settings.maxOperations),
    );
    const { goodReading } = this.#context.recorder.state;
    const openNow = goodReading ? openCount(operatingCase(this.#context.recorder.state, goodReading.snapshot)) : 0;
    const opensTooMany = ({ operations, relieves }: ProposalOption): boolean => {
      const opened = operations.reduce((count, { action }) => count + (action === 'open' ? 1 : -1), 0);
      return relieves.length === 0 && opened > 0 && openNow + opened > settings.maxOpenLines;
    };
    this.#proposals.withdraw(
      'It leaves more lines open than the settings now allow.',
      ({ origin, options }) => origin === 'solver' && options.some(opensTooMany),
    );
    for (const { lineId } of locks) {
      this.#proposals.withdraw(`${namedFirst('line', lineId)} is locked.`, ({ options }) =>
        options.some(({ operations }) => operations.some((operation) => operation.lineId === lineId)),
      );
    }
  }

  async search(measurement: Measurement, cycleResult: CycleResult): Promise<void> {
    const { recorder, alarms } = this.#context;
    // The dispatch was solved since the measurement. Changes from here on move the epoch.
    if (this.#searching || changedInput('advice', measurement.inputs, recorder.state)) return;
    if (recorder.state.wholeCase && !measurement.ac) return;
    if (!wantsSearch(recorder.state)) {
      alarms.report('search', []);
      const { passedUpMw, passedUpPerH } = recorder.state.search ?? {};
      if (passedUpMw || passedUpPerH) recorder.note({ type: 'search', solveMs: 0 });
      return;
    }
    const { settings, proposals } = recorder.state;
    const proposed = proposals.flatMap(({ options }) => options.map(({ operations }) => operations));
    const epoch = this.#epoch;
    this.#searching = true;
    try {
      // Under static OPF only the operator's own request is kept up to date.
      const found = await this.#advise(this.#solver, measurement, cycleResult, {
        proposed,
        incumbent: this.#incumbent,
        ...(settings.method === 'static' && { maxOperations: 0 }),
      });
      const advice = { ...found, options: found.options.filter((option) => this.#mayMove(option)) };
      if (recorder.state.ended !== undefined) return;
      alarms.report('search', []);
      if (epoch === this.#epoch && wantsSearch(recorder.state)) this.#take(advice);
    } catch (error) {
      this.#reportFailure(error);
    } finally {
      this.#searching = false;
    }
  }

  /** Checks switches that were prepared ahead of time on this measurement, and proposes those that are urgent now. */
  async offer(
    prepared: Operation[][],
    measurement: Measurement,
    cycleResult: CycleResult,
    solver: SolverClient,
  ): Promise<void> {
    const { recorder } = this.#context;
    if (measurement.inputs.settings.method !== 'topology' || !wantsSearch(recorder.state)) return;
    try {
      const { proposed } = await this.#advise(solver, measurement, cycleResult, {
        proposed: prepared,
        maxOperations: 0,
      });
      if (changedInput('advice', measurement.inputs, recorder.state)) return;
      const sound = proposed.filter(
        ({ option, worthwhile }) => worthwhile && !option.obstacle && this.#mayMove(option),
      );
      this.#proposals.raiseUrgent(sound.map(({ option }) => option));
    } catch (error) {
      this.#reportFailure(error);
    }
  }

  async #advise(
    solver: SolverClient,
    measurement: Measurement,
    cycleResult: CycleResult,
    scope: Partial<AdviceOptions>,
  ): Promise<Advice> {
    const { inputs, ac } = measurement;
    const options = { ...adviceOptions(inputs, ac), present: atRealLimits(measurement, cycleResult.optimum), ...scope };
    const found = await solver.call('advise', this.#withIntervals(measurement, options), deadlineMs(inputs.settings));
    return founded(await robustAdvice(solver, measurement, found), measurement, cycleResult);
  }

  #reportFailure(error: unknown): void {
    const { recorder, alarms } = this.#context;
    const advice = 'Set-points are not affected. If it goes on, allow fewer operations in the settings.';
    const failure = sideJobFailure('search', 'The search for a better topology', error, advice);
    if (recorder.state.ended === undefined) alarms.report('search', [failure]);
  }

  #take(advice: Advice): void {
    this.#incumbent = advice.incumbent;
    const [best] = advice.options.filter(({ obstacle }) => !obstacle).sort((a, b) => benefitMwOf(b) - benefitMwOf(a));
    const { savingMw: passedUpMw = 0, savingPerH: passedUpPerH = 0 } = best ?? {};
    this.#context.recorder.note({
      type: 'search',
      solveMs: Math.round(advice.solveMs * 10) / 10,
      ...(advice.gap !== undefined && { gap: significant(advice.gap, 3) }),
      ...(passedUpMw > 0 && { passedUpMw: significant(passedUpMw, 5) }),
      ...(passedUpPerH > 0 && { passedUpPerH: significant(passedUpPerH, 5) }),
    });
    this.#proposals.take(advice);
  }

  /** The minimum switching interval never delays restoring load. */
  #mayMove(option: SwitchOption): boolean {
    return restoresLoad(option) || option.operations.every(({ lineId }) => this.#breakers.intervalLeftMs(lineId) === 0);
  }

  /** Locks the lines that are within their minimum switching interval, unless a bus is dead. Open ones still count as open. */
  #withIntervals({ rated, snapshot }: Measurement, options: AdviceOptions): [DcLayer, AdviceOptions] {
    if (!snapshot.busPu.every((vPu) => isLive(vPu))) return [rated, options];
    const lines = rated.lines.map((line) =>
      this.#breakers.intervalLeftMs(line.id) > 0 ? { ...line, switchable: false } : line,
    );
    const maxOpenLines = (options.maxOpenLines ?? Infinity) - (openCount(rated) - openCount({ lines }));
    return [
      { ...rated, lines },
      { ...options, maxOpenLines },
    ];
  }
}

/** Advice goes by the real limits, so that no back-off makes a proposal urgent. A backed-off optimum is of no use to it. */
function atRealLimits({ grid, rated }: Measurement, optimum: AdviceOptions['present']): AdviceOptions['present'] {
  return grid === rated ? optimum : undefined;
}

/**
 * With no dispatch for the present topology, there is nothing to measure a saving or a relief against. Only a switch that
 * restores a bus which is seen to be dead is still advised. A proposal that stands is left to its check at confirmation.
 */
function founded(advice: Advice, { snapshot }: Measurement, { lacksDispatch }: CycleResult): Advice {
  if (!lacksDispatch) return advice;
  const hasDeadBus = snapshot.busPu.some((vPu) => !isLive(vPu));
  const isFounded = (option: SwitchOption): boolean => hasDeadBus && restoresLoad(option);
  return {
    ...advice,
    options: advice.options.filter(isFounded),
    proposed: advice.proposed.filter(({ option }) => isFounded(option)),
  };
}

function wantsSearch(state: ConsoleState): boolean {
  const wanted = state.settings.method === 'topology' || state.proposals.length > 0;
  return wanted && state.mode === 'dispatch' && !isSwitching(state);
}
