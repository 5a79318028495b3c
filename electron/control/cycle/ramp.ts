import { shareWithoutOvershoot } from '../../../solver/analysis/estimation/overshoot.ts';
import { droopFlow } from '../../../solver/analysis/power-flow/droop-flow.ts';
import type { SetPoint } from '../../../solver/case/operating-point.ts';
import { flowViolations } from '../../../solver/model/limits.ts';
import { withPassiveFeedersAsLoads } from '../../../solver/problems/ramp/passive-feeders.ts';
import { type Redispatch, straightStep } from '../../../solver/problems/ramp/ramp-step.ts';
import { isLive } from '../../protocol/plant.ts';
import { Refusal } from '../../protocol/refusal.ts';
import { orderRampMwPerS } from '../../protocol/supply.ts';
import { ThreadFailure } from '../../thread.ts';
import type { Draft } from '../commander.ts';
import type { Context } from '../context.ts';
import type { ControlAuthority } from '../control-authority.ts';
import type { Measurement } from '../estimation/measurement.ts';
import { type LimitSet, measuredSetPoints, passingLimitSet } from '../set-point-check.ts';
import { deadlineMs, timeLimitS } from '../solver/solver-calls.ts';
import type { SolverClient } from '../solver/solver-client.ts';

/** A dispatch, with the limits that it is to be checked against. */
export interface Step {
  draft: Draft;
  limitSet: LimitSet;
}

/** Keeps each dispatch within the converters' ramp limits, and slow enough for a plant that follows with a lag. */
export class Ramp {
  readonly #context: Context;
  readonly #solver: SolverClient;
  readonly #authority: ControlAuthority;
  /** The converters under a power order, or on their way back from one. */
  #ordered = new Set<string>();
  #lastSentMs = -Infinity;

  constructor(context: Context, solver: SolverClient, authority: ControlAuthority) {
    this.#context = context;
    this.#solver = solver;
    this.#authority = authority;
  }

  noteSent(): void {
    this.#lastSentMs = this.#context.clock.elapsedMs();
  }

  /** The target itself if it is in reach, and else a step towards it. Refuses if there is no sound step. */
  async stepTowards(measurement: Measurement, target: Step): Promise<Step> {
    const { draft, limitSet } = target;
    const ordered = measurement.orders.overrides.flatMap(({ kind, elementId }) =>
      kind === 'converter-order' ? [elementId] : [],
    );
    for (const id of ordered) this.#ordered.add(id);
    const { wholeCase } = this.#context.recorder.state;
    const asked = this.#redispatchTo(measurement, draft.setPoints);
    const { grid: physical, redispatch } = withPassiveFeedersAsLoads(wholeCase, measurement.physical, asked);
    const setPoints =
      straightStep(physical, redispatch) ?? (await this.#constrainedStep({ ...measurement, physical }, redispatch));
    if (setPoints === draft.setPoints) {
      this.#ordered = new Set(ordered);
      return target;
    }
    // What the present set-points lead to is no new violation, even where the plant has not got there yet.
    const underWay = flowViolations(physical, droopFlow(physical, redispatch.from), 'short-term');
    return {
      // A state on the way to the optimum says nothing of what switching saves.
      draft: { ...draft, setPoints, ramping: true, noSwitchingLossMw: undefined },
      limitSet: passingLimitSet(measurement, [...limitSet.tolerated, ...underWay]),
    };
  }

  #redispatchTo(measurement: Measurement, to: SetPoint[]): Redispatch {
    const { clock, recorder } = this.#context;
    const { physical, isIdeal } = measurement;
    const seconds = Math.min(recorder.state.settings.cycleS, (clock.elapsedMs() - this.#lastSentMs) / 1000);
    const from = this.#startOf(measurement);
    const rampLimitMw = physical.converters.map((converter) => {
      const rampMwPerS = this.#ordered.has(converter.id) ? orderRampMwPerS(converter) : converter.rampMwPerS;
      return rampMwPerS === undefined ? Infinity : rampMwPerS * seconds;
    });
    return { from, to, rampLimitMw, mostShare: isIdeal ? 1 : shareWithoutOvershoot(physical, from, to) };
  }

  /** The set-points that the plant holds, unless the model has a live bus collapse under them. */
  #startOf(measurement: Measurement): SetPoint[] {
    const held = this.#authority.heldSetPoints(measurement);
    const { buses } = droopFlow(measurement.physical, held);
    const explains = buses.every(({ vPu }, bus) => isLive(vPu) === isLive(measurement.snapshot.busPu[bus]));
    return explains ? held : measuredSetPoints(measurement);
  }

  async #constrainedStep({ physical, inputs: { settings } }: Measurement, redispatch: Redispatch): Promise<SetPoint[]> {
    const options = { timeLimitS: timeLimitS(settings) };
    const step = await this.#solver
      .call('constrainedStep', [physical, redispatch, options], deadlineMs(settings))
      .catch((error: unknown) => {
        throw error instanceof ThreadFailure ? new Refusal(`The solver gave no ramp step: ${error.message}.`) : error;
      });
    if (!step) throw new Refusal('No ramp step within the short-term limits was found.');
    return step;
  }
}
