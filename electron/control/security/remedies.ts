import type { Remedy } from '../../../solver/advice/remedy.ts';
import {
  type Contingency,
  describeOutage,
  type OutageRef,
} from '../../../solver/analysis/contingency/contingencies.ts';
import type { DcLayer } from '../../../solver/case/forms.ts';
import type { SetPoint } from '../../../solver/case/operating-point.ts';
import { describeOperations, type Operation } from '../../../solver/case/topology.ts';
import { entryFor, isInsecure } from '../../protocol/security.ts';
import type { Context } from '../context.ts';
import { deadlineMs, timeLimitS } from '../solver/solver-calls.ts';
import type { SolverClient } from '../solver/solver-client.ts';
import { forShow } from '../switching/proposal-options.ts';

/** A remedy is worked out again at the latest after the longer time, and after the shorter if its outage has changed or none was found. */
const RENEWAL_MS = { soonest: 30_000, latest: 300_000 };
const NOTABLE_LOADING = 0.1;
/** Of a remedy's largest figure. A smaller change is not worth the journal's space. */
const NOTABLE_SHARE = 0.15;
/** Of the solver's time limit: what the first try at a remedy may take, and after which no more are begun in a cycle. */
const TIME_SHARE = 0.25;
const MOST_IN_A_CYCLE = 8;
const SHOWN_DIGITS = 3;

/** Works out ahead of time what to do after each outage that violates a limit, the worst first, a few each cycle. */
export class Remedies {
  readonly #context: Context;
  readonly #solver: SolverClient;
  #worked = new Map<string, { atMs: number; loading: number; isFinal: boolean }>();

  constructor(context: Context, solver: SolverClient) {
    this.#context = context;
    this.#solver = solver;
  }

  /** The switches that were prepared for whatever this grid has just lost. */
  preparedFor({ lines, converters }: DcLayer): Operation[][] {
    const hasHappened = ({ kind, id }: OutageRef): boolean =>
      kind === 'line'
        ? lines.some((line) => line.id === id && !line.closed)
        : converters.some((converter) => converter.id === id && !converter.inService);
    return (this.#context.recorder.state.security?.remedies ?? [])
      .filter(({ outage, operations }) => operations.length > 0 && hasHappened(outage))
      .map(({ operations }) => operations);
  }

  forget(): void {
    const { recorder } = this.#context;
    this.#worked = new Map();
    if (recorder.state.security?.remedies.length) recorder.note({ type: 'remedies-dropped' });
  }

  /** `ranked` is worst first. Load that an outage cuts off needs a remedy too, where there is a line to close. */
  async prepare(grid: DcLayer, setPoints: readonly SetPoint[], ranked: readonly Contingency[]): Promise<void> {
    const { recorder, clock } = this.#context;
    const { settings } = recorder.state;
    const options = {
      maxOperations: settings.method === 'topology' ? settings.maxOperations : 0,
      timeLimitS: TIME_SHARE * timeLimitS(settings),
    };
    const hasSpare = grid.lines.some(({ closed, switchable }) => switchable && !closed);
    const worked = this.#worked;
    const hasOne = ({ outage }: Contingency): number => Number(worked.has(describeOutage(outage)));
    const due = ranked
      .filter((each) => (needsRemedy(each) || (hasSpare && each.cutOffMw > 0)) && this.#isDue(each))
      .sort((one, other) => hasOne(one) - hasOne(other));
    const endMs = performance.now() + 1000 * options.timeLimitS;
    for (const { outage, highestLoading } of due.slice(0, MOST_IN_A_CYCLE)) {
      const logged = entryFor(recorder.state.security?.remedies, outage);
      const isRetry = worked.get(describeOutage(outage))?.isFinal === false;
      const attempt = { atMs: clock.elapsedMs(), loading: highestLoading?.share ?? 0, isFinal: isRetry };
      worked.set(describeOutage(outage), attempt);
      const given = isRetry ? { ...options, timeLimitS: timeLimitS(settings) } : options;
      const found = await this.#solver.call('remedyFor', [grid, setPoints, outage, given], deadlineMs(settings));
      attempt.isFinal ||= found.kind !== 'none';
      if (worked !== this.#worked || recorder.state.ended !== undefined) return;
      if (!logged || differsNotably(logged, found))
        recorder.note({ type: 'remedy', remedy: forShow(found, SHOWN_DIGITS) });
      if (performance.now() > endMs) return;
    }
  }

  #isDue({ outage, highestLoading }: Contingency): boolean {
    const last = this.#worked.get(describeOutage(outage));
    if (!last) return true;
    const hasChanged = Math.abs((highestLoading?.share ?? 0) - last.loading) > NOTABLE_LOADING;
    return (
      this.#context.clock.elapsedMs() - last.atMs >= RENEWAL_MS[hasChanged || !last.isFinal ? 'soonest' : 'latest']
    );
  }
}

/** Lost infeed can only be prevented: nothing that is done afterwards undoes it. */
function needsRemedy(contingency: Contingency): boolean {
  const violations = contingency.violations.filter(({ quantity }) => quantity !== 'infeed-loss');
  return isInsecure({ ...contingency, violations });
}

function differsNotably(logged: Remedy, fresh: Remedy): boolean {
  const figures = ({ moves, shedding }: Remedy): Map<string, number> =>
    new Map([
      ...moves.map(({ converterId, pDcMw }) => [`move ${converterId}`, pDcMw] as const),
      ...shedding.map(({ elementId, loadMw }) => [`shed ${elementId}`, loadMw] as const),
    ]);
  const [was, now] = [logged, fresh].map(figures);
  const notableMw = NOTABLE_SHARE * Math.max(0, ...[...was.values()].map(Math.abs));
  return (
    logged.kind !== fresh.kind ||
    describeOperations(logged.operations) !== describeOperations(fresh.operations) ||
    [...was.keys(), ...now.keys()].some((key) => Math.abs((now.get(key) ?? 0) - (was.get(key) ?? 0)) > notableMw)
  );
}
