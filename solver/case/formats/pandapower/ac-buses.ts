import type { AcBus } from '../../ac-case.ts';
import type { Notes } from '../notes.ts';
import { byIndex, DEFAULT_BAND, namer, type Net, type Row, voltageBandOf } from './net.ts';

export type Busbar = AcBus & { baseKv: number };

/** The AC buses in service. Those that closed switches join are one, as in pandapower. */
export class AcBuses {
  readonly all: Busbar[] = [];
  readonly #rows: Map<string, Row>;
  readonly #busOf = new Map<Row, Busbar>();

  constructor(net: Net, notes: Notes) {
    this.#rows = byIndex(net.rows('bus'));
    const joined = new Map(net.rows('bus').map((row): [Row, Row[]] => [row, []]));
    for (const row of closedBusSwitches(net).filter((each) => each.notNegative('z_ohm', 0) === 0)) {
      const [one, other] = ['bus', 'element'].map((column) => row.target(column, 'bus', this.#rows));
      if (one.positive('vn_kv') !== other.positive('vn_kv'))
        throw row.refusal('element', 'it joins two voltage levels');
      joined.get(one)?.push(other);
      joined.get(other)?.push(one);
    }

    const idOf = namer(net.rows('bus'));
    for (const first of net.rows('bus')) {
      if (!first.inService) notes.routine.leftOut('AC buses that are out of service, with all on them', idOf(first));
      if (!first.inService || this.#busOf.has(first)) continue;
      const bus = { id: idOf(first), baseKv: first.positive('vn_kv'), ...voltageBandOf(first) };
      if (first.raw('max_vm_pu') === undefined) notes.routine.assumed(DEFAULT_BAND);
      this.all.push(bus);
      const members = new Set([first]);
      for (const member of members) {
        this.#busOf.set(member, bus);
        for (const next of joined.get(member) ?? []) if (next.inService) members.add(next);
      }
      if (members.size > 1)
        notes.routine.assumed('buses that closed switches join are one, named as the first', bus.id);
    }
  }

  /** The bus that a column names, unless it is out of service. */
  at(row: Row, column = 'bus'): Busbar | undefined {
    return this.#busOf.get(row.target(column, 'bus', this.#rows));
  }

  /** A bus for the loose end of a branch, which is still charged from its other end. */
  addLooseEnd(row: Row, column: string): Busbar {
    const baseKv = row.target(column, 'bus', this.#rows).positive('vn_kv');
    const bus = { id: `${row.label} ${column}`, baseKv, vMinPu: 0, vMaxPu: 2 };
    this.all.push(bus);
    return bus;
  }
}

export function closedBusSwitches(net: Net): Row[] {
  return net.rows('switch').filter((row) => row.oneOf('et', ['b', 'l', 't', 't3']) === 'b' && row.flag('closed', true));
}

/** At 1 pu. */
export function addShunt(bus: AcBus, drawnMw: number, givenMvar: number): void {
  bus.shuntMw = (bus.shuntMw ?? 0) + drawnMw || undefined;
  bus.shuntMvar = (bus.shuntMvar ?? 0) + givenMvar || undefined;
}
