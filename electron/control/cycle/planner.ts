import { isDeepStrictEqual } from 'node:util';
import { dependentLoadsOf } from '../../../solver/case/ac-areas.ts';
import type { GridCase } from '../../../solver/case/case.ts';
import type { DcLayer } from '../../../solver/case/forms.ts';
import { caseAt, type Profile } from '../../../solver/case/profile.ts';
import { significant } from '../../../solver/case/units.ts';
import { operatingCase } from '../../protocol/operating-case.ts';
import { type Plan, type Price, withPlan } from '../../protocol/plan.ts';
import type { Snapshot } from '../../protocol/plant.ts';
import type { Context } from '../context.ts';
import type { BreakerWatch } from '../estimation/breaker-watch.ts';
import type { Measurement, Observation } from '../estimation/measurement.ts';
import { AcScheduler } from './ac-scheduler.ts';
import { onSchedule } from './on-schedule.ts';

/** Gives the optimised case what no plant measures: the profile's prices and schedules, and the AC networks' transfers. */
export class Planner {
  readonly #context: Context;
  readonly #profile: Profile | undefined;
  readonly #scheduler: AcScheduler;

  constructor(context: Context, breakers: BreakerWatch, profile?: Profile) {
    this.#context = context;
    this.#profile = profile;
    this.#scheduler = new AcScheduler(context, breakers);
  }

  get whyNoSchedule(): string {
    return this.#scheduler.whyNone;
  }

  /** Logs the profile's prices and schedules of this moment, if they are new. */
  notePrices(): void {
    const { recorder } = this.#context;
    const { prices: priced, schedules } = this.#profile ?? {};
    if (!priced?.size && !schedules?.size) return;
    const prices = this.#now(recorder.state.grid).generators.flatMap(
      ({ id, costPerMwh = 0, scheduleMw = 0 }): Price[] => {
        const given = {
          ...(priced?.has(id) && { costPerMwh: significant(costPerMwh) }),
          ...(schedules?.has(id) && { scheduleMw: significant(scheduleMw) }),
        };
        return Object.keys(given).length > 0 ? [{ id, ...given }] : [];
      },
    );
    if (!isDeepStrictEqual(prices, recorder.state.prices ?? [])) recorder.note({ type: 'prices', prices });
  }

  /** Nothing measures the AC loads, so a reading takes them from the profile. */
  dependentLoads(): Pick<Snapshot, 'dependentLoads'> {
    const { wholeCase, grid } = this.#context.recorder.state;
    if (!wholeCase || !this.#profile) return {};
    const dependentLoads = dependentLoadsOf(this.#now(wholeCase));
    return isDeepStrictEqual(dependentLoads, grid.dependentLoads ?? []) ? {} : { dependentLoads };
  }

  /** The measurement under the plan in force. What set-points are checked on stays as it is. */
  planned(measurement: Measurement): Measurement {
    const { prices, schedule, wholeCase } = this.#context.recorder.state;
    if (!prices && !schedule) return measurement;
    const { generators } = onSchedule(this.#layerOf(measurement, prices), schedule);
    const rated = { ...measurement.rated, generators };
    const grid = measurement.grid === measurement.rated ? rated : { ...measurement.grid, generators };
    const { inForce } = this.#scheduler;
    return {
      ...measurement,
      grid,
      rated,
      ...(wholeCase && inForce && { ac: { ...inForce, grid: this.#now(wholeCase) } }),
    };
  }

  /** Has the AC/DC optimum follow what was observed. Gives the same observation unless a new schedule came meanwhile. */
  async replanned(observation: Observation): Promise<Observation> {
    const { wholeCase, prices } = this.#context.recorder.state;
    if (!wholeCase || 'unusable' in observation) return observation;
    await this.#scheduler.follow(this.#now(wholeCase), this.#layerOf(observation, prices));
    return observation.ac?.schedule === this.#scheduler.inForce?.schedule ? observation : this.planned(observation);
  }

  close(): Promise<void> {
    return this.#scheduler.close();
  }

  /** Its generators are made anew from the physical case, since the measurement's may be bound by an earlier schedule. */
  #layerOf({ rated, physical, snapshot, inputs, orders }: Measurement, prices: Plan['prices']): DcLayer {
    const { generators } = operatingCase({ ...inputs, overrides: orders.overrides, grid: physical }, snapshot);
    return withPlan({ ...rated, generators }, { prices });
  }

  #now<Grid extends GridCase>(grid: Grid): Grid {
    return this.#profile ? caseAt(grid, this.#profile, this.#context.clock.elapsedMs() / 1000) : grid;
  }
}
