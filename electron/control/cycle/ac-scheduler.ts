import { setTimeout as delay } from 'node:timers/promises';
import { isDeepStrictEqual } from 'node:util';
import type { AdviceOptions } from '../../../solver/advice/switch-option.ts';
import { type Diagnosis, isDiagnosis } from '../../../solver/analysis/diagnosis.ts';
import type { ConductorCase, DcLayer } from '../../../solver/case/forms.ts';
import { gridSizeMw } from '../../../solver/case/grid-size.ts';
import type { Violation } from '../../../solver/case/operating-point.ts';
import { topologyOf, withTopology } from '../../../solver/case/topology.ts';
import { nameSome } from '../../../solver/case/wording.ts';
import { equivalentId, withLayer } from '../../../solver/model/dc-layer.ts';
import { describeViolation, worstFirst } from '../../../solver/model/limits.ts';
import type { AcSchedule } from '../../../solver/problems/ac-schedule.ts';
import type { AcFigures } from '../../protocol/plan.ts';
import { ThreadFailure } from '../../thread.ts';
import type { Condition } from '../alarms/alarms.ts';
import type { Context } from '../context.ts';
import type { BreakerWatch } from '../estimation/breaker-watch.ts';
import { securityOptions } from '../solver/solver-calls.ts';
import { SolverClient } from '../solver/solver-client.ts';
import { acFiguresOf, countOf, scheduleRecord } from './schedule-records.ts';

const TIME_LIMIT_S = 120;
const DEADLINE_MS = 2000 * TIME_LIMIT_S;
/** In real time the cycle waits this long for a new schedule, and else goes on with the last. */
const WAIT_MS = 500;
/** For the first it waits longer, since the thread has to start and there is nothing else to send. */
const FIRST_WAIT_MS = 2000;
const RETRY_MS = 60_000;
/** The journal takes AC figures no faster than this: a small network's with every schedule, a large one's every few minutes. */
const FIGURES_A_SECOND = 200;
/** A measured power has changed when it has moved by this share of the grid's size. */
export const NOTABLE_SHARE = 0.002;
/** An AC equivalent's range is at its AC bus and its converter's at the terminal, so one binds the other only within this share. */
const STATION_SHARE = 0.01;

const NOT_YET =
  'The converters have no schedule yet. It comes from the AC/DC optimum, which on a large network takes some seconds.';

interface ScheduleRequest {
  grid: ConductorCase;
  options: ReturnType<typeof securityOptions>;
}

/** The upper layer of a grid with AC networks: keeps the AC/DC optimum up to date beside the cycle, on a thread of its own. */
export class AcScheduler {
  readonly #context: Context;
  readonly #breakers: BreakerWatch;
  readonly #solver = new SolverClient();
  #inForce: AdviceOptions['ac'];
  #unavoidable: Violation[] = [];
  #asked: ScheduleRequest | undefined;
  #working: Promise<void> | undefined;
  #retryAtMs = Infinity;
  #trouble: Condition[] = [];
  #unlogged: AcFigures | undefined;
  #figuresDueMs = 0;
  #closed = false;

  constructor(context: Context, breakers: BreakerWatch) {
    this.#context = context;
    this.#breakers = breakers;
  }

  /** The last schedule that was taken, with the case that it is for, and with what no later one could avoid. */
  get inForce(): AdviceOptions['ac'] {
    const taken = this.#inForce;
    if (!taken || this.#unavoidable.length === 0) return taken;
    return { ...taken, schedule: { ...taken.schedule, violations: this.#unavoidable } };
  }

  /** While no schedule is in force: why. */
  get whyNone(): string {
    return this.#trouble.at(0)?.message ?? NOT_YET;
  }

  /** Starts on a new schedule if the case has changed, and waits for it if that is quick or the clock waits too. */
  async follow(whole: ConductorCase, layer: DcLayer): Promise<void> {
    const { clock, recorder, alarms } = this.#context;
    if (this.#closed) return;
    const grid = withinEquivalents(withLayer(whole, layer), layer);
    const request = { grid, options: securityOptions(recorder.state) };
    const isDue = !this.#asked || differs(this.#asked, request) || clock.elapsedMs() >= this.#retryAtMs;
    if (isDue && !this.#working) {
      this.#asked = request;
      const working = (this.#working = this.#workOut(request, layer).finally(() => (this.#working = undefined)));
      const lastMs = this.#inForce?.schedule.solveMs;
      const waitMs = lastMs === undefined ? FIRST_WAIT_MS : lastMs < WAIT_MS ? WAIT_MS : 0;
      await (clock.lockstep ? working : Promise.race([working, delay(waitMs)]));
    }
    alarms.report('schedule', this.#trouble);
    this.#logFigures();
  }

  async close(): Promise<void> {
    this.#closed = true;
    await this.#solver.close();
  }

  /** Never rejects: nobody may be waiting. */
  async #workOut(request: ScheduleRequest, layer: DcLayer): Promise<void> {
    const { grid } = request;
    const { recorder } = this.#context;
    this.#retryAtMs = Infinity;
    const last = this.#inForce;
    const keeps = last?.schedule.violations.length === 0 && isSameDcGrid(last.grid, grid);
    try {
      const schedule = await this.#solve(request);
      if (isDiagnosis(schedule)) return this.#fail(`No AC/DC schedule was found. ${schedule.message}`);
      const broken = worstFirst(schedule.violations).map(describeViolation);
      this.#trouble =
        broken.length > 0 ? [trouble(`No AC/DC schedule is feasible: at best ${nameSome(broken)}.`, keeps)] : [];
      this.#unavoidable = keeps ? schedule.violations : [];
      if (broken.length > 0 && keeps) return;
      const noSwitchingCostPerH = await this.#costUnswitched(request, schedule);
      if (this.#closed) return;
      this.#inForce = { grid, schedule };
      this.#unlogged = acFiguresOf(grid, schedule);
      const record = {
        ...scheduleRecord(grid, layer, schedule),
        ...(noSwitchingCostPerH !== undefined && { noSwitchingCostPerH }),
      };
      recorder.note({ type: 'ac-schedule', schedule: record });
      this.#logFigures();
    } catch (error) {
      if (this.#closed) return;
      if (!(error instanceof ThreadFailure)) console.error(error);
      this.#fail(`The solver gave no AC/DC schedule: ${(error as Error).message}.`);
    }
  }

  #fail(message: string): void {
    this.#retryAtMs = this.#context.clock.elapsedMs() + RETRY_MS;
    this.#trouble = [trouble(message, this.#inForce !== undefined)];
  }

  /** Only for the energy accounts, so it is left out where it would hold up the schedule. */
  async #costUnswitched(
    { grid, options }: ScheduleRequest,
    { point, solveMs }: AcSchedule,
  ): Promise<number | undefined> {
    const { unswitched } = this.#breakers;
    if (point.costPerH === undefined || isDeepStrictEqual(topologyOf(grid), unswitched)) return point.costPerH;
    if (solveMs > WAIT_MS && !this.#context.clock.lockstep) return undefined;
    const other = await this.#solve({ grid: withTopology(grid, unswitched), options });
    return !isDiagnosis(other) && other.violations.length === 0 ? other.point.costPerH : undefined;
  }

  #solve({ grid, options }: ScheduleRequest): Promise<AcSchedule | Diagnosis> {
    return this.#solver.call('scheduleOrDiagnosis', [grid, { ...options, timeLimitS: TIME_LIMIT_S }], DEADLINE_MS);
  }

  #logFigures(): void {
    const { recorder, clock } = this.#context;
    const figures = this.#unlogged;
    if (!figures || this.#closed || clock.elapsedMs() < this.#figuresDueMs) return;
    this.#unlogged = undefined;
    this.#figuresDueMs = clock.elapsedMs() + (1000 * countOf(figures)) / FIGURES_A_SECOND;
    recorder.note({ type: 'ac-figures', figures });
  }
}

/** Carries a pin on an AC equivalent, or less power than its rating being available, over to its converter. */
export function withinEquivalents(whole: ConductorCase, layer: DcLayer): ConductorCase {
  const converters = whole.converters.map((converter) => {
    const equivalent = converter.ac && layer.generators.find(({ id }) => id === equivalentId(converter.id));
    if (!equivalent) return converter;
    const { pMinMw, pMaxMw } = converter;
    const roomMw = STATION_SHARE * (pMaxMw - pMinMw);
    const within = (pMw: number): number => Math.min(Math.max(pMw, pMinMw), pMaxMw);
    return { ...converter, pMinMw: within(equivalent.pMinMw - roomMw), pMaxMw: within(equivalent.pMaxMw + roomMw) };
  });
  return { ...whole, converters };
}

/** Transfers are of no use on another topology, with other converters in service, or under other orders. */
function isSameDcGrid(one: ConductorCase, other: ConductorCase): boolean {
  const setUp = ({ lines, converters }: ConductorCase): unknown[] => [
    lines.map(({ closed, limitMw }) => [closed, limitMw]),
    converters.map(({ inService, pMinMw, pMaxMw }) => [inService, pMinMw, pMaxMw]),
  ];
  return isDeepStrictEqual(setUp(one), setUp(other));
}

/** By what is given exactly, and by what is measured beyond its noise. Learned resistances drift too slowly to count. */
function differs(
  { grid: one, options }: ScheduleRequest,
  { grid: other, options: otherOptions }: ScheduleRequest,
): boolean {
  const given = ({ lines, converters, generators, acLoads, acGenerators }: ConductorCase): unknown[] => [
    lines.map(({ closed, limitMw }) => [closed, limitMw]),
    converters.map(({ inService }) => inService),
    generators.map(({ costPerMwh, scheduleMw }) => [costPerMwh, scheduleMw]),
    acLoads,
    acGenerators,
  ];
  const measuredMw = ({ loads, generators, converters }: ConductorCase): number[] => [
    ...loads.map(({ pMw }) => pMw),
    ...[...generators, ...converters].flatMap(({ pMinMw, pMaxMw }) => [pMinMw, pMaxMw]),
  ];
  const [wasMw, notableMw] = [measuredMw(one), NOTABLE_SHARE * gridSizeMw(one)];
  return (
    !isDeepStrictEqual(options, otherOptions) ||
    !isDeepStrictEqual(given(one), given(other)) ||
    measuredMw(other).some((pMw, index) => Math.abs(pMw - wasMw[index]) > notableMw)
  );
}

function trouble(message: string, keepsLast: boolean): Condition {
  const meanwhile = keepsLast ? 'The converters keep their last transfers. ' : '';
  const advice = `${meanwhile}Check the AC loads and generators of the profile, and what is out of service or derated.`;
  return { id: 'schedule', kind: 'solver', priority: 'high', lingers: true, message, advice };
}
