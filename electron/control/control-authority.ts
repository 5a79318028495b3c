import { asActing } from '../../solver/analysis/estimation/sensor-offsets.ts';
import { droopFlow } from '../../solver/analysis/power-flow/droop-flow.ts';
import type { SetPoint } from '../../solver/case/operating-point.ts';
import type { PlantLink } from '../link/plant-link.ts';
import { type DispatchRecord, ITSELF } from '../protocol/records.ts';
import { Refusal } from '../protocol/refusal.ts';
import type { Condition } from './alarms/alarms.ts';
import type { Context } from './context.ts';
import type { Measurement } from './estimation/measurement.ts';
import { measuredSetPoints } from './set-point-check.ts';

type ReadBack = Pick<PlantLink, 'holds' | 'foreignCommands'>;

/**
 * Whose set-points the plant holds. A console that sees a command which is not its own gives way, whichever came
 * first: the other may be unable to see it, so no other rule ends every fight.
 */
export class ControlAuthority {
  readonly #context: Context;
  readonly #link: ReadBack;
  readonly #onGivingWay: (reason: string) => void;
  #foreignCommands = 0;
  #foreignAtMs = -Infinity;
  #gaveWay = false;
  /** The last dispatch that was confirmed before the console was last in Monitor. */
  #beforeMonitor: DispatchRecord | undefined;

  constructor(context: Context, link: ReadBack, onGivingWay: (reason: string) => void) {
    this.#context = context;
    this.#link = link;
    this.#onGivingWay = onGivingWay;
    context.recorder.subscribe(() => {
      const { mode, inEffect } = context.recorder.state;
      if (mode === 'monitor') this.#beforeMonitor = inEffect;
    });
  }

  /** The plant has confirmed a dispatch since the console left Monitor. Until then, what it holds may be another's orders. */
  get isInCommand(): boolean {
    return this.#context.recorder.state.inEffect !== this.#beforeMonitor;
  }

  /** Acts on what the link has read since the last call. */
  watch(): void {
    const { recorder, clock, alarms } = this.#context;
    if (recorder.state.mode === 'dispatch') this.#gaveWay = false;
    if (this.#link.foreignCommands() > this.#foreignCommands) {
      this.#foreignCommands = this.#link.foreignCommands();
      this.#foreignAtMs = clock.elapsedMs();
      if (recorder.state.mode === 'dispatch') {
        this.#gaveWay = true;
        recorder.note({ type: 'mode-changed', mode: 'monitor', operator: ITSELF });
        this.#onGivingWay('Another console commanded the plant.');
      }
    }
    alarms.report('authority', this.#conditions());
  }

  /** Before an operator enters Dispatch: the console that is in command stays so. */
  requireVacant(): void {
    this.watch();
    const leftS = Math.ceil(this.#takenForMs() / 1000);
    if (leftS > 0) {
      throw new Refusal(`Another console is commanding this plant. Put it in Monitor, and try again in ${leftS} s.`);
    }
  }

  /** By the last reading. Undefined before the first dispatch, and where the link file has no read-back. */
  holdsOurs(): boolean | undefined {
    const { inEffect } = this.#context.recorder.state;
    return inEffect && this.#link.holds(inEffect.setPoints);
  }

  /** The last confirmed set-points, as they act, while the plant has them; else the droop lines through the measured point. */
  heldSetPoints(measurement: Measurement): SetPoint[] {
    return this.confirmedInForce(measurement) ?? measuredSetPoints(measurement);
  }

  confirmedInForce(measurement: Measurement): SetPoint[] | undefined {
    const sent = this.#context.recorder.state.inEffect?.setPoints;
    const acting = sent && asActing(sent, measurement.offsetsPu);
    return acting && (this.holdsOurs() ?? this.#explain(acting, measurement)) ? acting : undefined;
  }

  #explain(setPoints: readonly SetPoint[], { physical, snapshot }: Measurement): boolean {
    const { modelToleranceMw } = this.#context.recorder.state.settings;
    return droopFlow(physical, setPoints).converters.every(
      ({ pDcMw }, index) => Math.abs(pDcMw - snapshot.converterMw[index]) <= modelToleranceMw,
    );
  }

  #takenForMs(): number {
    const { recorder, clock } = this.#context;
    return this.#foreignAtMs + recorder.state.settings.staleAfterS * 1000 - clock.elapsedMs();
  }

  #conditions(): Condition[] {
    if (this.#gaveWay) return [GAVE_WAY];
    if (this.#takenForMs() > 0) return [TAKEN];
    return this.holdsOurs() === false ? [SET_POINTS_LOST] : [];
  }
}

const GAVE_WAY: Condition = {
  id: 'other-console',
  kind: 'dispatch',
  priority: 'high',
  message: 'Another console commanded this plant, so this one has gone to Monitor.',
  advice: 'Agree which console is in command. Put the other in Monitor, then enter Dispatch on that one.',
};

const TAKEN: Condition = {
  id: 'other-console',
  kind: 'dispatch',
  priority: 'low',
  message: 'Another console is commanding this plant.',
  advice: 'This one can watch, and cannot enter Dispatch until the other stops.',
};

const SET_POINTS_LOST: Condition = {
  id: 'set-points-lost',
  kind: 'dispatch',
  priority: 'medium',
  message: 'The plant no longer holds the set-points that it last confirmed.',
  advice: 'It may have restarted. The next dispatch starts from the measured state.',
};
