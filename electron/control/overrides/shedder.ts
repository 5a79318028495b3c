import { RESPONSE_S } from '../../../solver/analysis/estimation/sensor-offsets.ts';
import { droopFlow } from '../../../solver/analysis/power-flow/droop-flow.ts';
import { SWITCHED_OFF } from '../../../solver/analysis/power-flow/set-points.ts';
import { isLive } from '../../../solver/case/operating-point.ts';
import { indexById } from '../../../solver/case/topology.ts';
import { flowViolations, worsened } from '../../../solver/model/limits.ts';
import { Refusal } from '../../protocol/refusal.ts';
import {
  isOtherShed,
  isSheddingUnderWay,
  isShedPending,
  orderedShedMw,
  orderRampMwPerS,
  shedSettingMw,
  withShed,
} from '../../protocol/supply.ts';
import type { Condition } from '../alarms/alarms.ts';
import type { Context } from '../context.ts';
import type { Measurement } from '../estimation/measurement.ts';
import { Outdated } from '../operator-inputs.ts';
import { checkSetPoints, DRIFT_SHARE, measuredSetPoints, passingLimitSet } from '../set-point-check.ts';
import type { SequenceParts } from '../switching/sequence.ts';
import { standingUnder, withVoltageRoom } from './voltage-room.ts';

/** Of a whole step, tried in turn where that fails its check. */
const STEP_SHARES = [1, 0.5, 0.25];
/** By then a plant that lags has gone over 90% of the way to its set-points. */
const LAG_SETTLING_S = 2.5 * RESPONSE_S;

interface ShedStep {
  /** The loads may have changed. */
  hasShed: boolean;
  /** No dispatch follows in this cycle: it would undo the room made for the step, or be for the load before it. */
  keepsSetPoints: boolean;
  /** Where what follows is too urgent to wait for the cycle. */
  nextWithinS?: number;
}

/**
 * Brings what the plant has shed to what the operator has ordered, either way, by one checked step a cycle. Shedding that
 * relieves a short-term limit is urgent, and is not ramped.
 */
export class Shedder {
  readonly #context: Context;
  readonly #parts: SequenceParts;
  #hasPrepared = false;

  constructor(context: Context, parts: SequenceParts) {
    this.#context = context;
    this.#parts = parts;
  }

  /** After making room, the plant must first settle. */
  shouldStepNow(measurement: Measurement): boolean {
    return !this.#hasPrepared && this.#isUrgent(measurement);
  }

  /** `isKnown`: the plant has said what is shed. */
  async step(measurement: Measurement, isKnown: boolean): Promise<ShedStep | undefined> {
    const { recorder, alarms } = this.#context;
    const { mode, settings } = recorder.state;
    const mayPrepare = !this.#hasPrepared;
    this.#hasPrepared = false;
    if (mode !== 'dispatch' || settings.method === 'local-droop' || !isShedPending(recorder.state)) {
      alarms.report('shedding', []);
      return undefined;
    }
    try {
      if (!isKnown) throw new Refusal('The plant does not say how much is shed.');
      const { commander } = this.#parts;
      const isUrgent = this.#isUrgent(measurement);
      const urgency = isUrgent && { nextWithinS: measurement.isIdeal ? settings.settleS : LAG_SETTLING_S };
      const steps = this.#steps(isUrgent);
      const safe = steps.find((shedMw) => !commander.whyNotShed(measurement, shedMw));
      for (const shedMw of mayPrepare ? steps : []) {
        if (shedMw === safe) break;
        this.#hasPrepared = await this.#prepare(measurement, shedMw, isUrgent);
        if (this.#hasPrepared) return { hasShed: false, keepsSetPoints: true, ...urgency };
      }
      const shedMw = safe ?? steps[steps.length - 1];
      const { outcome, detail = '' } = await commander.shed(measurement, shedMw);
      alarms.report('shedding', outcome === 'confirmed' ? [] : [stalled(`The plant did not confirm it. ${detail}`)]);
      const goesOn = outcome === 'confirmed' && isSheddingUnderWay({ ...recorder.state, shedSettingMw: shedMw });
      // The load meters of a real plant lag behind a step of this size.
      const awaitsMeters = isUrgent && outcome === 'confirmed' && !measurement.isIdeal;
      return {
        hasShed: true,
        keepsSetPoints: awaitsMeters,
        ...(awaitsMeters ? { nextWithinS: RESPONSE_S } : goesOn && urgency),
      };
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      if (!(error instanceof Outdated)) alarms.report('shedding', [stalled(error.message)]);
      return undefined;
    }
  }

  #isUrgent(measurement: Measurement): boolean {
    const { state } = this.#context.recorder;
    if (!isSheddingUnderWay(state)) return false;
    const after = withShed(measurement.physical, state.shedMw ?? [], this.#unramped(1));
    const left = flowViolations(after, droopFlow(after, measuredSetPoints(measurement)), 'short-term');
    const relieved = worsened(left, passingLimitSet(measurement).tolerated, DRIFT_SHARE);
    return relieved.some(({ quantity }) => quantity !== 'unserved-load');
  }

  /** In the order in which they are tried. */
  #steps(isUrgent: boolean): number[][] {
    const ramped = STEP_SHARES.map((share) => this.#ramped(share));
    if (!isUrgent) return ramped;
    const settingMw = shedSettingMw(this.#context.recorder.state);
    const sumOf = (shedMw: number[]): number => shedMw.reduce((sum, mw) => sum + mw, 0);
    // These steps come faster than the ramp allows for, so load that is to be restored waits.
    const shedOnly = ramped.map((shedMw) => shedMw.map((mw, load) => Math.max(mw, settingMw[load])));
    const unramped = STEP_SHARES.map((share) => this.#unramped(share));
    return [...unramped.filter((shedMw) => sumOf(shedMw) > sumOf(shedOnly[0])), ...shedOnly];
  }

  /** A share of all that is still to be shed. */
  #unramped(share: number): number[] {
    const { state } = this.#context.recorder;
    const settingMw = shedSettingMw(state);
    return orderedShedMw(state).map((mw, load) => Math.max(mw - (1 - share) * (mw - settingMw[load]), settingMw[load]));
  }

  /** The loads behind one converter share its ramp. */
  #ramped(share: number): number[] {
    const { state } = this.#context.recorder;
    const { grid, settings, shedMw = [] } = state;
    const converterIndex = indexById(grid.converters);
    const [orderedMw, settingMw] = [orderedShedMw(state), shedSettingMw(state)];
    const leftMw = orderedMw.map((mw, load) => {
      const offMw = shedMw[load] ?? 0;
      // A load that is off altogether does not move until the setting comes below its demand.
      return isOtherShed(grid, offMw, settingMw[load]) ? Math.min(mw - offMw, 0) : mw - offMw;
    });
    return grid.loads.map(({ converter }, load) => {
      const mostMw = share * settings.cycleS * orderRampMwPerS(grid.converters[converterIndex(converter)]);
      const allMw = leftMw.reduce(
        (sum, mw, other) => sum + (grid.loads[other].converter === converter ? Math.abs(mw) : 0),
        0,
      );
      return allMw <= mostMw || leftMw[load] === 0
        ? orderedMw[load]
        : (shedMw[load] ?? 0) + (leftMw[load] * mostMw) / allMw;
    });
  }

  /** Sends set-points under which a step that has failed its check would pass. False if there are none. */
  async #prepare(measurement: Measurement, shedMw: number[], isUrgent: boolean): Promise<boolean> {
    const { state } = this.#context.recorder;
    const { authority, dispatcher } = this.#parts;
    const held = authority.heldSetPoints(measurement);
    const after = withShed(measurement.physical, state.shedMw ?? [], shedMw);
    // In a blackout, the old set-points must not bring the grid back by themselves: the next dispatch does that.
    const isBlackout = !measurement.snapshot.busPu.some(isLive);
    const setPoints = isBlackout ? held.map((each) => ({ ...each, ...SWITCHED_OFF })) : withVoltageRoom(after, held);
    if (!setPoints) return false;
    // Or the next dispatch would move them back, and so on for ever.
    if ('failure' in checkSetPoints({ ...measurement, physical: after }, setPoints, passingLimitSet(measurement)))
      return false;
    // An emergency lasts until the load is off.
    const { status, violations, reliefMw, reliefChanges } = state.dispatch ?? {};
    const standing =
      status === 'emergency' ? { status, violations, reliefMw, reliefChanges } : ({ status: 'feasible' } as const);
    const draft = { purpose: 'cycle', setPoints, solveMs: 0, ramping: true, ...standing } as const;
    const declared = isUrgent && status === 'emergency' ? standingUnder(measurement, setPoints) : [];
    try {
      await dispatcher.send(measurement, draft, passingLimitSet(measurement, declared));
      return true;
    } catch (error) {
      if (error instanceof Refusal) return false;
      throw error;
    }
  }
}

function stalled(reason: string): Condition {
  return {
    id: 'shedding',
    kind: 'dispatch',
    priority: 'high',
    lingers: true,
    message: `The order to shed or restore load is held up. ${reason}`.trim(),
    advice: 'Each cycle tries again. Change the order, or have the load changed on site.',
  };
}
