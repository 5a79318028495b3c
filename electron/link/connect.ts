import { type ByMeter, byMeter, defaultMeters, type Meter } from '../../solver/analysis/estimation/meters.ts';
import { SWITCHED_OFF } from '../../solver/analysis/power-flow/set-points.ts';
import type { DcLayer } from '../../solver/case/forms.ts';
import type { SetPoint } from '../../solver/case/operating-point.ts';
import type { Operation } from '../../solver/case/topology.ts';
import { significant } from '../../solver/case/units.ts';
import { type Clock, wallClock } from '../clock.ts';
import { Mutex } from '../mutex.ts';
import type { Delivery, EndpointStatus, Shedding, SignalFault, Snapshot } from '../protocol/plant.ts';
import { METER_KINDS } from '../protocol/signals.ts';
import { CommandPath, deliverEach, deliverTogether, type Part } from './commands.ts';
import { Endpoint } from './endpoint.ts';
import { fits, isFloat } from './map/codec.ts';
import { type Kind, MODE_CODES } from './map/kinds.ts';
import type { LinkFile } from './map/schema.ts';
import { type EndpointMap, findSignal, mapEndpoints } from './map/signal-map.ts';
import { agree, rawOf, type RawValues, valueOf } from './map/signal.ts';
import type { BlockingReadBack, PlantLink } from './plant-link.ts';
import { setPointValues, whyNotConveyed } from './set-point-values.ts';
import { SnapshotBuilder } from './snapshot.ts';
import { asFailure } from './wire/failure.ts';

/** Resolves after one read, whether the plant is there or not: each later read connects again as needed. */
export async function connectLink(
  link: LinkFile,
  grid: DcLayer,
  { clock = wallClock() }: { clock?: Clock } = {},
): Promise<PlantLink> {
  const plant = new SupervisedLink(mapEndpoints(link, grid), grid, clock);
  await plant.read();
  return plant;
}

class SupervisedLink implements PlantLink {
  readonly meters: PlantLink['meters'];
  readonly #grid: DcLayer;
  readonly #maps: readonly EndpointMap[];
  readonly #endpoints: readonly Endpoint[];
  readonly #setPointPaths: readonly CommandPath[];
  readonly #breakerPaths: readonly CommandPath[];
  readonly #shedPaths: readonly CommandPath[];
  readonly #snapshots: SnapshotBuilder;
  /** One call at a time, so that nothing comes between a command's staging and its commit. */
  readonly #mutex = new Mutex();
  #latest?: Snapshot;
  #latestRaw: RawValues = new Map();
  #beating?: Promise<void>;

  constructor(maps: readonly EndpointMap[], grid: DcLayer, clock: Clock) {
    this.meters = metersOf(maps, grid);
    this.#grid = grid;
    this.#maps = maps;
    this.#endpoints = maps.map((map) => new Endpoint(map, clock));
    this.#setPointPaths = this.#endpoints.flatMap((endpoint) => CommandPath.on(endpoint, 'set-points'));
    this.#breakerPaths = this.#endpoints.flatMap((endpoint) => CommandPath.on(endpoint, 'breaker'));
    this.#shedPaths = this.#endpoints.flatMap((endpoint) => CommandPath.on(endpoint, 'shed'));
    this.#snapshots = new SnapshotBuilder(maps, grid);
  }

  read(): Promise<Snapshot> {
    return this.#mutex.run(async () => {
      const before = this.#latest;
      const snapshot = await this.#readOnce();
      // A read takes several requests, so the flows of one that shows a breaker's move may be from before it.
      const hasMoved = before?.breakers.some((state, line) => state !== snapshot.breakers[line]);
      return hasMoved && snapshot.faults.length === 0 ? this.#readOnce() : snapshot;
    });
  }

  sendSetPoints(setPoints: readonly SetPoint[]): Promise<Delivery> {
    return this.#mutex.run(() => this.#dispatch(setPoints, deliverTogether));
  }

  restoreSetPoints(setPoints: readonly SetPoint[]): Promise<Delivery> {
    return this.#mutex.run(() => this.#dispatch(setPoints, deliverEach));
  }

  async operateBreaker({ lineId, action }: Operation): Promise<Delivery> {
    const line = this.#grid.lines.findIndex(({ id }) => id === lineId);
    const path = this.#breakerPaths.find(({ staged }) => staged.some(({ index }) => index === line));
    if (!path) return { outcome: 'not-sent', detail: `The link file has no breaker commands for ${lineId}.` };
    const values: RawValues = new Map(
      path.staged.map((signal) => [signal, Number(signal.index === line && signal.kind === `${action}-command`)]),
    );
    return this.#mutex.run(() => deliverTogether([{ path, values }]));
  }

  async sendShed(shedMw: readonly number[]): Promise<Delivery> {
    const unmapped = this.#grid.loads.find((_, load) => shedMw[load] > 0 && !findSignal(this.#maps, 'set-shed', load));
    if (unmapped) return { outcome: 'not-sent', detail: `The link file has no set-shed for ${unmapped.id}.` };
    if (this.#shedPaths.length === 0) return { outcome: 'not-sent', detail: 'The link file maps no set-shed.' };
    const parts = this.#shedPaths.map((path) => ({
      path,
      values: new Map(path.staged.map((signal) => [signal, rawOf(signal, shedMw[signal.index])])),
    }));
    const [unfit] = parts.flatMap(({ values }) => [...values]).find(([{ type }, raw]) => !fits(type, raw)) ?? [];
    if (unfit) return { outcome: 'not-sent', detail: `${unfit.name} would not fit in ${unfit.type}.` };
    return this.#mutex.run(() => deliverTogether(parts));
  }

  shedding(): Shedding | undefined {
    const settingMw = this.#grid.loads.map((_, load) => significant(this.#valueOf('applied-shed', load) ?? 0));
    if (!settingMw.every((mw) => Number.isFinite(mw) && mw >= 0)) return undefined;
    const measuredMw = settingMw.map((_, load) => this.#valueOf('shed-power', load));
    return { settingMw, measuredMw: measuredMw.map((mw) => (Number.isFinite(mw) ? significant(Number(mw)) : null)) };
  }

  blocked(): BlockingReadBack[] {
    return this.#grid.converters.map((_, index) => {
      const code = this.#valueOf('applied-mode', index);
      if (Object.values(MODE_CODES).includes(code ?? NaN)) return code === MODE_CODES.off ? 'yes' : 'no';
      const matches = [
        this.#reads('applied-voltage', index, SWITCHED_OFF.vPu),
        this.#reads('applied-power', index, SWITCHED_OFF.pDcMw),
      ];
      if (matches.includes(false)) return 'no';
      return matches.includes(undefined) ? 'unknown' : 'perhaps';
    });
  }

  #reads(kind: Kind, index: number, value: number): boolean | undefined {
    const signal = findSignal(this.#maps, kind, index);
    const raw = signal && this.#latestRaw.get(signal);
    return signal && raw !== undefined ? agree(signal, raw, signal, rawOf(signal, value)) : undefined;
  }

  /** At the last read: undefined if it is not mapped, and NaN if it was not read. */
  #valueOf(kind: Kind, index: number): number | undefined {
    const signal = findSignal(this.#maps, kind, index);
    return signal && valueOf(signal, this.#latestRaw.get(signal) ?? NaN);
  }

  holds(setPoints: readonly SetPoint[]): boolean | undefined {
    const answers = this.#setPointPaths.map((path) => path.latch.holds(setPointValues(path.staged, setPoints)));
    if (answers.includes(false)) return false;
    return answers.includes(undefined) ? undefined : true;
  }

  foreignCommands(): number {
    return this.#paths.reduce((sum, { latch }) => sum + latch.foreignCommands, 0);
  }

  /** Beats that are asked for while the link is busy become one. */
  beat(): Promise<void> {
    return (this.#beating ??= this.#mutex.run(async () => {
      this.#beating = undefined;
      await Promise.all(this.#endpoints.map((endpoint) => endpoint.beat()));
    }));
  }

  status(): EndpointStatus[] {
    return this.#endpoints.map((endpoint) => endpoint.status());
  }

  close(): Promise<void> {
    return this.#mutex.run(async () => this.#endpoints.forEach((endpoint) => endpoint.close()));
  }

  get #paths(): CommandPath[] {
    return [...this.#setPointPaths, ...this.#breakerPaths, ...this.#shedPaths];
  }

  async #readOnce(): Promise<Snapshot> {
    const samples = await Promise.all(
      this.#endpoints.map((endpoint) => endpoint.read(endpoint.map.fromPlant).catch(asFailure)),
    );
    const values: RawValues = new Map(samples.flatMap((sample) => (sample instanceof Map ? [...sample] : [])));
    this.#latestRaw = values;
    for (const { latch } of this.#paths) latch.see(values);
    const faults = this.#endpoints.flatMap(({ id, fault }): SignalFault[] =>
      fault ? [{ source: id, quality: fault }] : [],
    );
    return (this.#latest = this.#snapshots.build(values, faults));
  }

  async #dispatch(setPoints: readonly SetPoint[], deliver: (parts: Part[]) => Promise<Delivery>): Promise<Delivery> {
    const blockingReason =
      this.#setPointPaths.length === 0
        ? 'The link file maps no set-points.'
        : whyNotConveyed(this.#maps, this.#grid, setPoints, this.#latest);
    if (blockingReason) return { outcome: 'not-sent', detail: blockingReason };
    return deliver(this.#setPointPaths.map((path) => ({ path, values: setPointValues(path.staged, setPoints) })));
  }
}

/** The instruments that a link file maps, with the defaults for what it does not say of them. */
function metersOf(maps: readonly EndpointMap[], grid: DcLayer): ByMeter<Meter | undefined> {
  const defaults = defaultMeters(grid);
  return byMeter(grid, (list, index) => {
    const map = maps.find((each) => each.find(METER_KINDS[list], index));
    const signal = map?.find(METER_KINDS[list], index);
    if (!map || !signal) return undefined;
    const usual = defaults[list][index];
    return {
      accuracyPercent: signal.accuracyPercent ?? usual.accuracyPercent,
      fullScale: signal.fullScale ?? usual.fullScale,
      resolution: isFloat(signal.type) ? 0 : Math.abs(signal.factor),
      skewS: map.entry.skewS ?? usual.skewS,
    };
  });
}
