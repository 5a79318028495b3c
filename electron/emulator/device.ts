import { METER_LISTS } from '../../solver/analysis/estimation/meters.ts';
import type { DcLayer } from '../../solver/case/forms.ts';
import type { SetPoint } from '../../solver/case/operating-point.ts';
import { isFloat, TYPES } from '../link/map/codec.ts';
import { COMMANDS, type Kind, MODE_CODES, SET_POINT_PARTS, setPointPart } from '../link/map/kinds.ts';
import type { EndpointMap } from '../link/map/signal-map.ts';
import { rawOf, type RawValues, type Signal } from '../link/map/signal.ts';
import type { Order } from '../protocol/records.ts';
import { METER_KINDS } from '../protocol/signals.ts';
import type { Instant } from './instruments.ts';
import type { Plant } from './plant.ts';

export type PlantCommand = { kind: 'set-points'; setPoints: SetPoint[] } | Exclude<Order, { kind: 'set-points' }>;

const MODES = Object.keys(MODE_CODES) as SetPoint['control'][];

/** What the model in one box does with its signals, whatever the protocol. A real model needs the same logic. */
export class Device {
  readonly map: EndpointMap;
  /** Wall time at which the heartbeat last changed. */
  beatAtMs?: number;
  readonly #grid: DcLayer;
  readonly #plant: Plant;
  readonly #onCommand: (command: PlantCommand) => void;
  /** What the console last wrote. At first, the set-points in force, so that a client may change just one. */
  readonly #inputs: RawValues = new Map();
  readonly #echoes = new Map<Kind, number>();

  constructor(map: EndpointMap, grid: DcLayer, plant: Plant, onCommand: (command: PlantCommand) => void) {
    this.map = map;
    this.#grid = grid;
    this.#plant = plant;
    this.#onCommand = onCommand;
    for (const { sent, field } of SET_POINT_PARTS) {
      for (const signal of map.ofKind(sent)) {
        this.#inputs.set(signal, saturated(signal, setPointPart(plant.setPoints[signal.index], field)));
      }
    }
  }

  get linkLost(): boolean {
    return this.#plant.linkLost;
  }

  /** False while it waits for its first set-points. */
  get dispatched(): boolean {
    return this.#echoes.has('set-point-echo') || this.map.ofKind('set-power').length === 0;
  }

  /** Raw numbers, all of one instant. */
  read(signals: readonly Signal[], count: number): number[] {
    const instant = this.#plant.now();
    return signals.map((signal) => {
      if (signal.kind === 'counter') return count;
      return this.#inputs.get(signal) ?? signal.constant ?? saturated(signal, this.#value(signal, instant));
    });
  }

  /** Acts only on a commit that changes to something other than 0. */
  write(values: RawValues): void {
    const changed = [...values].filter(([signal, raw]) => raw !== (this.#inputs.get(signal) ?? 0));
    for (const [signal, raw] of values) this.#inputs.set(signal, raw);
    for (const [{ kind }, raw] of changed) {
      if (kind === 'heartbeat') this.beatAtMs = performance.now();
      else if (raw !== 0 && kind === COMMANDS['set-points'].commit) this.#takeSetPoints(raw);
      else if (raw !== 0 && kind === COMMANDS.breaker.commit) this.#takeBreakerCommands(raw);
      else if (raw !== 0 && kind === COMMANDS.shed.commit) this.#takeShed(raw);
    }
  }

  #value({ kind, index }: Signal, instant: Instant): number {
    const plant = this.#plant;
    const meter = METER_LISTS.find((list) => METER_KINDS[list] === kind);
    if (meter) return plant.measure(instant, meter, index);
    switch (kind) {
      case 'applied-shed':
        return plant.shedMw[index];
      case 'shed-power':
        return plant.shedPowerMw(instant, index);
      case 'available-generation':
        return instant.grid.generators[index].pMaxMw;
      case 'converter-available':
        return Number(instant.grid.converters[index].inService);
      case 'breaker-closed':
        return Number(plant.breakers[index].showsClosed && !this.#showsTransit(index, 'breaker-open'));
      case 'breaker-open':
        return Number(!plant.breakers[index].showsClosed && !this.#showsTransit(index, 'breaker-closed'));
      default: {
        const part = SET_POINT_PARTS.find(({ applied }) => applied === kind);
        return part ? setPointPart(plant.setPoints[index], part.field) : (this.#echoes.get(kind) ?? 0);
      }
    }
  }

  /** A lone contact is a position, and changes when the line does. */
  #showsTransit(line: number, otherContact: Kind): boolean {
    return this.#plant.breakers[line].moving && this.map.find(otherContact, line) !== undefined;
  }

  #input(kind: Kind, index: number): number | undefined {
    const signal = this.map.find(kind, index);
    return signal && (this.#inputs.get(signal) ?? 0) * signal.factor;
  }

  /** All or none: a set with a senseless member is neither applied nor echoed. */
  #takeSetPoints(commit: number): void {
    const taken = new Map<number, SetPoint>();
    for (const { index } of this.map.ofKind('set-power')) {
      const converter = this.#grid.converters[index];
      const code = this.#input('set-mode', index) ?? MODE_CODES.droop;
      const control = MODES.find((mode) => MODE_CODES[mode] === code);
      const vPu = this.#input('set-voltage', index) ?? NaN;
      const pDcMw = this.#input('set-power', index) ?? NaN;
      const droopPu = this.#input('set-droop', index) ?? converter.droopPu;
      const deadBandPu = this.#input('set-dead-band', index) ?? converter.deadBandPu ?? 0;
      if (!control || !Number.isFinite(vPu + pDcMw + droopPu + deadBandPu)) return;
      if (vPu <= 0 || droopPu < 0 || deadBandPu < 0) return;
      taken.set(index, { id: converter.id, control, vPu, pDcMw, droopPu, ...(deadBandPu > 0 && { deadBandPu }) });
    }
    this.#plant.dispatch(taken);
    this.#echoes.set('set-point-echo', commit);
    this.#onCommand({ kind: 'set-points', setPoints: [...taken.values()] });
  }

  /** All or none, like set-points. */
  #takeShed(commit: number): void {
    const taken = new Map(
      this.map.ofKind('set-shed').map(({ index }) => [index, this.#input('set-shed', index) ?? NaN]),
    );
    if (![...taken.values()].every((mw) => Number.isFinite(mw) && mw >= 0)) return;
    this.#plant.shed(taken);
    this.#echoes.set('shed-echo', commit);
    this.#onCommand({ kind: 'shed', shedMw: [...this.#plant.shedMw] });
  }

  #takeBreakerCommands(commit: number): void {
    this.#echoes.set('breaker-echo', commit);
    for (const { index } of this.map.ofKind('open-command')) {
      const [open, close] = [this.#input('open-command', index) === 1, this.#input('close-command', index) === 1];
      if (open === close) continue;
      this.#plant.operate(index, close);
      this.#onCommand({
        kind: 'breaker',
        operation: { lineId: this.#grid.lines[index].id, action: close ? 'close' : 'open' },
      });
    }
  }
}

/** An integer has no NaN, so a dead instrument drives it to the end of its range. */
function saturated(signal: Signal, value: number): number {
  const { least, most } = TYPES[signal.type];
  if (Number.isNaN(value) && !isFloat(signal.type)) return most;
  return Math.min(Math.max(rawOf(signal, value), least), most);
}
