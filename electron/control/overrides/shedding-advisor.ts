import type { Violation } from '../../../solver/case/operating-point.ts';
import { capitalised } from '../../../solver/case/wording.ts';
import { describeViolation } from '../../../solver/model/limits.ts';
import type { LoadChange } from '../../../solver/problems/dispatch/result.ts';
import type { OfferedLoad } from '../../protocol/records.ts';
import { describeRelief, loadsToShed, SPARE_SHARE } from '../../protocol/shedding-offer.ts';
import { isOtherShed, isSheddingUnderWay } from '../../protocol/supply.ts';
import type { Condition } from '../alarms/alarms.ts';
import type { Context } from '../context.ts';

interface Emergency {
  /** The worst first. */
  violations: readonly Violation[];
  reliefChanges?: readonly LoadChange[];
}

/** Of each load, beyond the least. An offer stands while it is enough and no larger than this. */
const MOST_SPARE_SHARE = 4 * SPARE_SHARE;

/** Raises the alarm of an emergency, and logs the load shedding on offer, so that both give the same figure. */
export class SheddingAdvisor {
  readonly #context: Context;
  #lastNeededMs = 0;
  #lastShedCycle: number | undefined;

  constructor(context: Context) {
    this.#context = context;
    context.recorder.subscribe((entries) => {
      if (entries.some(({ event }) => event.type === 'command' && event.order.kind === 'shed'))
        this.#lastShedCycle = context.recorder.state.cycle;
    });
  }

  /** Takes the outcome of each optimisation: its emergency, if it has one. */
  see(emergency?: Emergency): void {
    const { recorder, alarms } = this.#context;
    // Just after a step the load meters may lag behind the read-back, and the same load would be offered twice.
    const isShedding = isSheddingUnderWay(recorder.state) || recorder.state.cycle === this.#lastShedCycle;
    const changes = isShedding ? [] : (emergency?.reliefChanges ?? []);
    const isNewOffer = this.#review(changes);
    const { grid, sheddingOffer = [] } = recorder.state;
    const relief = changes.length > 0 ? describeRelief(grid, changes, sheddingOffer) : undefined;
    alarms.report('emergency', emergency ? [{ ...alarmOf(emergency, relief), isRestated: isNewOffer }] : []);
  }

  /** True if it logs an offer. One is withdrawn only after the alarm delay, so that a marginal emergency does not chatter. */
  #review(changes: readonly LoadChange[]): boolean {
    const { recorder, clock } = this.#context;
    const { sheddingOffer: standing = [], settings } = recorder.state;
    const loads = loadsToShed(recorder.state, changes, SPARE_SHARE);
    if (loads.length === 0) {
      if (standing.length > 0 && clock.elapsedMs() - this.#lastNeededMs > settings.alarmDelayS * 1000)
        recorder.note({ type: 'shedding-offer-withdrawn' });
      return false;
    }
    this.#lastNeededMs = clock.elapsedMs();
    if (this.#stillFits(standing, changes)) return false;
    recorder.note({ type: 'shedding-offered', loads });
    return true;
  }

  #stillFits(standing: readonly OfferedLoad[], changes: readonly LoadChange[]): boolean {
    const { state } = this.#context.recorder;
    const [least, most] = [0, MOST_SPARE_SHARE].map((spareShare) => loadsToShed(state, changes, spareShare));
    const fits = ({ id, mw, shedMw }: OfferedLoad, index: number): boolean =>
      id === least[index].id &&
      mw >= least[index].mw &&
      mw <= most[index].mw &&
      !isOtherShed(state.grid, shedMw - mw, least[index].shedMw - least[index].mw);
    return standing.length === least.length && standing.every(fits);
  }
}

function alarmOf({ violations: [worst] }: Emergency, relief?: string): Condition {
  return {
    id: 'emergency',
    kind: 'solver',
    priority: 'high',
    lingers: true,
    message: [
      `No feasible dispatch${worst ? `: at best ${describeViolation(worst)}` : ''}.`,
      ...(relief ? [`${capitalised(relief)} would clear it.`] : []),
    ].join(' '),
    advice: `Approve an urgent proposal if there is one. Otherwise ${relief ? 'change the load as stated' : 'have the load reduced'}.`,
  };
}
