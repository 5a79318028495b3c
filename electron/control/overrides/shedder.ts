import { droopFlow } from '../../../solver/analysis/power-flow/droop-flow.ts';
import { SWITCHED_OFF } from '../../../solver/analysis/power-flow/set-points.ts';
import type { EstimatedPlant } from '../../../solver/case/forms.ts';
import { isLive, type SetPoint } from '../../../solver/case/operating-point.ts';
import { indexById } from '../../../solver/case/topology.ts';
import { flowViolations } from '../../../solver/model/limits.ts';
import { Refusal } from '../../protocol/refusal.ts';
import {
  isOtherShed,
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
import { checkSetPoints, passingLimitSet } from '../set-point-check.ts';
import type { SequenceParts } from '../switching/sequence.ts';

/** Of a whole step, tried in turn where that fails its check. */
const STEP_SHARES = [1, 0.5, 0.25];
/** Of voltage, for what the loads do between making room and taking the step. */
const SPARE_PU = 0.002;

/** Brings what the plant has shed to what the operator has ordered, either way, by one checked step a cycle. */
export class Shedder {
  readonly #context: Context;
  readonly #parts: SequenceParts;
  #hasPrepared = false;

  constructor(context: Context, parts: SequenceParts) {
    this.#context = context;
    this.#parts = parts;
  }

  /**
   * `isKnown`: the plant has said what is shed. Gives `shed` if the loads may have changed, and `prepared` if the plant has
   * set-points that make room for the next step.
   */
  async step(measurement: Measurement, isKnown: boolean): Promise<'shed' | 'prepared' | undefined> {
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
      const steps = STEP_SHARES.map((share) => this.#next(share));
      const safe = steps.find((shedMw) => !commander.whyNotShed(measurement, shedMw));
      for (const shedMw of mayPrepare ? steps : []) {
        if (shedMw === safe) break;
        this.#hasPrepared = await this.#prepare(measurement, shedMw);
        if (this.#hasPrepared) return 'prepared';
      }
      const { outcome, detail = '' } = await commander.shed(measurement, safe ?? steps[steps.length - 1]);
      alarms.report('shedding', outcome === 'confirmed' ? [] : [stalled(`The plant did not confirm it. ${detail}`)]);
      return 'shed';
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      if (!(error instanceof Outdated)) alarms.report('shedding', [stalled(error.message)]);
      return undefined;
    }
  }

  /** The loads behind one converter share its ramp. */
  #next(share: number): number[] {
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
  async #prepare(measurement: Measurement, shedMw: number[]): Promise<boolean> {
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
    try {
      await dispatcher.send(measurement, draft, passingLimitSet(measurement));
      return true;
    } catch (error) {
      if (error instanceof Refusal) return false;
      throw error;
    }
  }
}

/** Less load lifts the voltages, which the optimum holds at their limit. So all droop lines move to make room. */
function withVoltageRoom(grid: EstimatedPlant, held: SetPoint[]): SetPoint[] | undefined {
  const [beyondPu] = flowViolations(grid, droopFlow(grid, held), 'short-term')
    .filter(({ quantity }) => quantity === 'bus-voltage')
    .map(({ value, limit }) => value - limit)
    .sort((one, other) => Math.abs(other) - Math.abs(one));
  if (!beyondPu) return undefined;
  const shiftPu = -beyondPu - Math.sign(beyondPu) * SPARE_PU;
  return held.map((each) => (each.control === 'off' ? each : { ...each, vPu: each.vPu + shiftPu }));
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
