import type { MeterList } from '../../solver/analysis/estimation/meters.ts';
import { droopFlow } from '../../solver/analysis/power-flow/droop-flow.ts';
import { caseSetPoints } from '../../solver/analysis/power-flow/set-points.ts';
import type { DcLayer } from '../../solver/case/forms.ts';
import type { SetPoint } from '../../solver/case/operating-point.ts';
import { withTopology } from '../../solver/case/topology.ts';
import { droopShapeOf } from '../../solver/model/elements/droop.ts';
import { converterVoltagesPu } from '../../solver/model/point.ts';
import type { Clock } from '../clock.ts';
import { LISTS } from '../protocol/elements.ts';
import { type Fault, faultedElement } from '../protocol/faults.ts';
import { type Imperfections, ORDINARY_PLANT, PERFECT_PLANT } from '../protocol/imperfections.ts';
import { asBuilt } from './as-built.ts';
import { Breaker } from './breaker.ts';
import { Controls } from './controls.ts';
import { Demand, type DemandOptions } from './demand.ts';
import { type Instant, Instruments } from './instruments.ts';
import { metered, type MeterReading, NO_EXTREMES } from './meter.ts';
import { type FaultScript, onConductors } from './script.ts';

export interface PlantOptions extends DemandOptions {
  grid: DcLayer;
  clock: Clock;
  script?: FaultScript;
  imperfections?: Partial<Imperfections>;
}

const DEAD_READINGS = { nan: NaN, zero: 0 };

/**
 * The emulated grid. It has no timer: it catches up with its clock when asked. The meter advances only to instants
 * at which something happens, never to one at which somebody merely looked, so looking changes no result.
 */
export class Plant {
  readonly breakers: readonly Breaker[];
  readonly #clock: Clock;
  readonly #case: DcLayer;
  readonly #seed: number;
  readonly #controls: Controls;
  readonly #instruments: Instruments;
  readonly #demand: Demand;
  /** The latest first. */
  readonly #scripted: { atMs: number; fault: Fault }[];
  /** Those of them that have struck and are not yet announced. */
  readonly #struck: Fault[] = [];
  #onScripted?: (fault: Fault) => void;
  readonly #trippedConverters = new Set<number>();
  /** Those that it was started with, and those in force. */
  readonly #givenImperfections: Imperfections;
  #imperfections: Imperfections;
  /** As built, with the present topology and outages. */
  #grid: DcLayer;
  #linkLost = false;
  #meteredToMs = 0;
  #reading: MeterReading = { lossMwh: 0, unservedMwh: 0, switchings: 0, ...NO_EXTREMES };
  #interval: { endMs: number; isSteady: boolean };
  /** Solved since the last change, by time: the start of the interval, and the latest other. */
  #atStart?: Instant;
  #latest?: Instant;

  constructor({ grid, clock, script, imperfections, ...demand }: PlantOptions) {
    this.breakers = grid.lines.map(({ closed }) => new Breaker(closed));
    this.#case = grid;
    this.#seed = demand.seed ?? 1;
    this.#imperfections = this.#givenImperfections = { ...PERFECT_PLANT, ...imperfections };
    this.#grid = asBuilt(grid, this.#imperfections, this.#seed);
    this.#controls = new Controls(caseSetPoints(grid), this.#imperfections, this.#seed);
    this.#instruments = new Instruments(grid, this.#imperfections, this.#seed);
    this.#clock = clock;
    this.#demand = new Demand(grid, demand);
    this.#interval = this.#demand.intervalFrom(0);
    this.#scripted = (script?.events ?? [])
      .flatMap(({ atS, fault }) => onConductors(fault, grid).map((each) => ({ atMs: atS * 1000, fault: each })))
      .sort((one, other) => one.atMs - other.atMs)
      .reverse();
  }

  get setPoints(): readonly SetPoint[] {
    return this.#controls.latched;
  }

  get linkLost(): boolean {
    this.#catchUp();
    return this.#linkLost;
  }

  now(): Instant {
    return this.#at(this.#catchUp());
  }

  /** What an instrument shows at the present instant. */
  measure(now: Instant, list: MeterList, index: number): number {
    return this.#instruments.read(list, index, [this.#at(this.#meteredToMs), now]);
  }

  meter(): MeterReading {
    const reading = this.#readingOver(this.#intervalTo(this.#catchUp()));
    return { ...reading, minVPu: Math.min(reading.minVPu, reading.maxVPu) };
  }

  resetExtremes(): void {
    this.#meterTo(this.#catchUp());
    this.#reading = { ...this.#reading, ...NO_EXTREMES };
  }

  /** By the converter's index. */
  dispatch(setPoints: ReadonlyMap<number, SetPoint>): void {
    const nowMs = this.#catchUp();
    this.#meterTo(nowMs);
    this.#controls.latch(setPoints, nowMs, (index) => {
      const { grid, flow } = this.#at(nowMs);
      return { vPu: converterVoltagesPu(grid, flow)[index], pDcMw: flow.converters[index].pDcMw };
    });
    this.#changed();
  }

  get shedMw(): readonly number[] {
    return this.#demand.shedMw;
  }

  shedPowerMw({ timeMs }: Instant, load: number): number {
    return this.#demand.shedPowerMw(timeMs, load);
  }

  /** By the load's index. */
  shed(shedMw: ReadonlyMap<number, number>): void {
    this.#meterTo(this.#catchUp());
    for (const [load, mw] of shedMw) this.#demand.shedMw[load] = mw;
    this.#changed();
  }

  operate(line: number, close: boolean): void {
    const nowMs = this.#catchUp();
    this.breakers[line].command(close, nowMs, 1000 * this.#imperfections.breakerTime);
  }

  inject(fault: Fault): void {
    this.#meterTo(this.#catchUp());
    for (const each of onConductors(fault, this.#case)) this.#suffer(each);
  }

  /** Tells of each scripted fault, pole by pole, starting with those that have struck already. */
  onScripted(listener: (fault: Fault) => void): void {
    this.#onScripted = listener;
    this.#catchUp();
  }

  /** When the next scripted fault is due, once those due by now have struck. Infinity after the last. */
  nextScriptedMs(): number {
    this.#catchUp();
    return this.#scripted.at(-1)?.atMs ?? Infinity;
  }

  /** Lives through all that is due, and gives the time. */
  #catchUp(): number {
    const nowMs = this.#clock.elapsedMs();
    for (;;) {
      const dueMs = this.breakers.reduce(
        (earliest, { arrivesAtMs }) => Math.min(earliest, arrivesAtMs),
        Math.min(this.#interval.endMs, this.#scripted.at(-1)?.atMs ?? Infinity),
      );
      if (dueMs > nowMs) break;
      this.#meterTo(dueMs);
      for (const breaker of this.breakers.filter(({ arrivesAtMs }) => arrivesAtMs === dueMs)) {
        breaker.arrive();
        this.#reading.switchings++;
        this.#changed();
      }
      const event = this.#scripted.at(-1)?.atMs === dueMs ? this.#scripted.pop() : undefined;
      if (event) {
        this.#suffer(event.fault);
        this.#struck.push(event.fault);
      }
    }
    // Only now, since a listener may look at the plant.
    if (this.#onScripted) for (const fault of this.#struck.splice(0)) this.#onScripted(fault);
    return nowMs;
  }

  /** A state that lasts no time, such as half of a dispatch that two boxes take at one instant, leaves no mark. */
  #meterTo(timeMs: number): void {
    if (timeMs <= this.#meteredToMs) return;
    const instants = this.#intervalTo(timeMs);
    this.#reading = this.#readingOver(instants);
    this.#instruments.remember(...instants);
    this.#atStart = instants[2];
    if (this.#demand.stepsAt(timeMs)) this.#atStart = this.#latest = undefined;
    this.#meteredToMs = timeMs;
    this.#planInterval();
  }

  #planInterval(): void {
    const { endMs, isSteady } = this.#demand.intervalFrom(this.#meteredToMs);
    const stepEndMs = this.#controls.stepEndMs(this.#meteredToMs);
    this.#interval = { endMs: Math.min(endMs, stepEndMs), isSteady: isSteady && stepEndMs === Infinity };
  }

  /** The start, the middle and the end. */
  #intervalTo(timeMs: number): Instant[] {
    return [this.#meteredToMs, (this.#meteredToMs + timeMs) / 2, timeMs].map((each) => this.#at(each));
  }

  #readingOver([start, middle, end]: Instant[]): MeterReading {
    return metered(this.#reading, this.#grid, [start.flow, middle.flow, end.flow], (end.timeMs - start.timeMs) / 1000);
  }

  #at(timeMs: number): Instant {
    if (this.#interval.isSteady || timeMs === this.#meteredToMs)
      return { ...(this.#atStart ??= this.#solve(this.#meteredToMs)), timeMs };
    if (this.#latest?.timeMs !== timeMs) this.#latest = this.#solve(timeMs);
    return this.#latest;
  }

  #solve(timeMs: number): Instant {
    const grid = { ...this.#grid, ...this.#demand.at(timeMs, this.#meteredToMs) };
    // No signal carries segments: each converter has its own. A dead band that it was built with cannot be set away.
    const acting = this.#controls.actingAt(timeMs).map((setPoint, index) => ({
      ...setPoint,
      ...droopShapeOf({
        ...grid.converters[index],
        droopPu: setPoint.droopPu,
        deadBandPu: this.#imperfections.deadBand || setPoint.deadBandPu,
      }),
    }));
    return { timeMs, grid, flow: droopFlow(grid, acting) };
  }

  #changed(): void {
    const closed = this.breakers.map((breaker) => breaker.closed);
    if (this.#grid.lines.some((line, index) => line.closed !== closed[index]))
      this.#grid = withTopology(this.#grid, closed);
    this.#atStart = this.#latest = undefined;
    this.#planInterval();
  }

  #rebuild(imperfections: Imperfections): void {
    this.#imperfections = this.#controls.imperfections = this.#instruments.imperfections = imperfections;
    const built = asBuilt(this.#case, imperfections, this.#seed);
    const converters = built.converters.map((each, index) =>
      this.#trippedConverters.has(index) ? { ...each, inService: false } : each,
    );
    this.#grid = { ...built, converters };
  }

  #suffer(fault: Fault): void {
    const target = faultedElement(fault);
    const index = target ? this.#grid[LISTS[target.kind]].findIndex(({ id }) => id === target.id) : -1;
    switch (fault.kind) {
      case 'line-trip':
        this.breakers[index].trip();
        break;
      case 'stuck-breaker':
        this.breakers[index].setStuck(fault.active);
        break;
      case 'slow-breaker':
        this.breakers[index].slowMs = fault.active ? fault.operatingTimeS * 1000 : undefined;
        break;
      case 'wrong-indication':
        this.breakers[index].misindicates = fault.active;
        break;
      case 'converter-outage':
        this.#trippedConverters[fault.active ? 'add' : 'delete'](index);
        this.#rebuild(this.#imperfections);
        break;
      case 'imperfect-plant':
        this.#rebuild(fault.active ? ORDINARY_PLANT : this.#givenImperfections);
        break;
      case 'imperfection': {
        const size = fault.active ? fault.size : this.#givenImperfections[fault.name];
        this.#rebuild({ ...this.#imperfections, [fault.name]: size });
        break;
      }
      case 'frozen-measurement': {
        const reading = this.measure(this.#at(this.#meteredToMs), fault.list, index);
        this.#instruments.hold(fault.list, index, fault.active ? reading : undefined);
        break;
      }
      case 'dead-measurement':
        this.#instruments.hold(fault.list, index, fault.active ? DEAD_READINGS[fault.reads] : undefined);
        break;
      case 'misscaled-measurement':
        this.#instruments.misscale(fault.list, index, fault.active ? fault.factor : 1);
        break;
      case 'load-step':
        this.#demand.step(index, fault.stepMw);
        break;
      case 'link-loss':
        this.#linkLost = fault.active;
        break;
    }
    this.#changed();
  }
}
