import type { PlantLink } from '../link/plant-link.ts';
import { operatingCase } from '../protocol/operating-case.ts';
import type { Snapshot } from '../protocol/plant.ts';
import type { EndpointSummary } from '../protocol/records.ts';
import { dataAgeMs } from '../protocol/state.ts';
import type { BreakerWatch } from './breaker-watch.ts';
import * as abnormal from './conditions.ts';
import type { Context } from './context.ts';
import { measuredLossMw } from './measured-loss.ts';
import { isGood, isSettled, type GoodSnapshot, type Measurement } from './measurement.ts';
import { checkModel } from './model-check.ts';
import { termsOf } from './terms.ts';
import { nameSome } from './wording.ts';

/** A measurement to act on, or the clause that says why there is none. */
export type Observation = Measurement | { unusable: string };

const LOSS_DIGITS = 7;

/** Reads the plant, logs what it saw, and raises the alarms that follow from it. */
export class Observer {
  readonly #context: Context;
  readonly #link: Pick<PlantLink, 'read' | 'status'>;
  readonly #breakers: BreakerWatch;

  constructor(context: Context, link: Pick<PlantLink, 'read' | 'status'>, breakers: BreakerWatch) {
    this.#context = context;
    this.#link = link;
    this.#breakers = breakers;
  }

  async observe(cycle?: number): Promise<Observation> {
    return this.log(await this.peek(), cycle);
  }

  /** A reading that is not logged, for watching a breaker. */
  peek(): Promise<Snapshot> {
    return this.#link.read();
  }

  /** Puts a reading in the journal and draws no conclusion from it. */
  record(snapshot: Snapshot, cycle?: number): void {
    const { recorder } = this.#context;
    const lossMw = isGood(snapshot) ? measuredLossMw(recorder.state, snapshot) : null;
    const rounded = lossMw === null ? null : Number(lossMw.toPrecision(LOSS_DIGITS));
    recorder.note({ type: 'snapshot', ...(cycle !== undefined && { cycle }), snapshot, lossMw: rounded });
  }

  log(snapshot: Snapshot, cycle?: number): Observation {
    const { recorder, alarms } = this.#context;
    this.record(snapshot, cycle);
    this.#logEndpoints();
    this.#breakers.see(snapshot.breakers);
    alarms.report('values', abnormal.badValueConditions(snapshot));
    this.reportStanding();
    if (isGood(snapshot)) return this.#judge(snapshot);

    const down = recorder.state.endpoints.filter(({ state }) => state !== 'up').map(({ id }) => id);
    if (down.length > 0) return { unusable: `the link to ${nameSome(down)} is lost` };
    return { unusable: `there is no good value from ${nameSome(snapshot.faults.map(({ source }) => source))}` };
  }

  /** The alarms that follow from the state and the time alone. */
  reportStanding(): void {
    const { recorder, alarms, clock } = this.#context;
    const ageMs = Math.min(dataAgeMs(recorder.state, clock.elapsedMs()), clock.elapsedMs());
    alarms.report('age', abnormal.staleConditions(ageMs, recorder.state.settings));
    alarms.report('locks', abnormal.lockConditions(recorder.state.locks));
    alarms.report('transition', abnormal.leftTransitionConditions(recorder.state));
    alarms.report('journal', abnormal.journalConditions(recorder.failure));
  }

  #judge(snapshot: GoodSnapshot): Observation {
    const { recorder, alarms } = this.#context;
    const { settings, grid: described, overrides, at } = recorder.state;
    const grid = operatingCase(recorder.state, snapshot);
    const derates = overrides.filter(({ kind }) => kind === 'line-derate');
    const physical = operatingCase({ ...recorder.state, overrides: derates }, snapshot);
    const isActive = (id: string): boolean => alarms.isActive(id);
    alarms.report('plant', [
      ...abnormal.voltageConditions(grid, snapshot, settings, isActive),
      ...abnormal.loadingConditions(grid, snapshot, settings, isActive),
      ...abnormal.converterConditions(described, snapshot),
      ...abnormal.unsettledBreakerConditions(grid, snapshot),
    ]);

    const moving = grid.lines.filter((_, index) => !isSettled(snapshot.breakers[index])).map(({ id }) => id);
    if (moving.length > 0) return { unusable: `the position of ${nameSome(moving)} is not known` };
    const disagreement = checkModel(physical, snapshot, settings);
    alarms.report('model', abnormal.modelConditions(disagreement));
    if (disagreement) {
      return { unusable: `the plant and the model disagree at ${disagreement.element.id}` };
    }
    return { atMs: at.elapsedMs, terms: termsOf(recorder.state), snapshot, grid, physical };
  }

  #logEndpoints(): void {
    const { recorder, alarms } = this.#context;
    const endpoints = this.#link
      .status()
      .map(({ id, state, detail }): EndpointSummary => ({ id, state, ...(detail && { detail }) }));
    const known = recorder.state.endpoints;
    if (endpoints.some(({ state }, index) => state !== known[index]?.state)) recorder.note({ type: 'link', endpoints });
    alarms.report('link', abnormal.linkConditions(endpoints));
  }
}
