import type { AcBus } from '../../ac-case.ts';
import type { Notes } from '../notes.ts';
import { byIndex, namer, type Net, type Row } from './net.ts';
import { voltageBandOf } from './voltage-limits.ts';

export type Busbar = AcBus & { baseKv: number };

/** An element at one bus. */
export interface Unit {
  row: Row;
  bus: Busbar;
  id: string;
}

/** The AC buses in service. Those that closed switches join are one, as in pandapower. */
export class AcBuses {
  readonly all: Busbar[] = [];
  readonly #net: Net;
  readonly #notes: Notes;
  readonly #rows: Map<string, Row>;
  readonly #busOf = new Map<Row, Busbar>();

  constructor(net: Net, notes: Notes) {
    this.#net = net;
    this.#notes = notes;
    this.#rows = byIndex(net.rows('bus'));
    const joined = new Map(net.rows('bus').map((row): [Row, Row[]] => [row, []]));
    for (const row of closedBusSwitches(net).filter((each) => each.notNegative('z_ohm', 0) === 0)) {
      const [one, other] = ['bus', 'element'].map((column) => row.target(column, 'bus', this.#rows));
      if (one.positive('vn_kv') !== other.positive('vn_kv'))
        throw row.refusal('element', 'it joins two voltage levels');
      joined.get(one)?.push(other);
      joined.get(other)?.push(one);
    }

    const generatorsAt = new Map(net.rows('bus').map((row): [Row, Row[]] => [row, []]));
    for (const row of net.rows('gen').filter(({ inService }) => inService))
      generatorsAt.get(row.target('bus', 'bus', this.#rows))?.push(row);

    const idOf = namer(net.rows('bus'));
    for (const first of net.rows('bus')) {
      if (!first.inService) notes.routine.leftOut('AC buses that are out of service, with all on them', idOf(first));
      if (!first.inService || this.#busOf.has(first)) continue;
      const members = new Set([first]);
      for (const member of members) for (const next of joined.get(member) ?? []) if (next.inService) members.add(next);
      const limiting = [...members].flatMap((member) => [member, ...(generatorsAt.get(member) ?? [])]);
      const bus = { id: idOf(first), baseKv: first.positive('vn_kv'), ...voltageBandOf(limiting, idOf(first), notes) };
      this.all.push(bus);
      for (const member of members) this.#busOf.set(member, bus);
      if (members.size > 1)
        notes.routine.assumed('buses that closed switches join are one, named as the first', bus.id);
    }
  }

  /** The bus that a column names, unless it is out of service. */
  at(row: Row, column = 'bus'): Busbar | undefined {
    return this.#busOf.get(row.target(column, 'bus', this.#rows));
  }

  /** The elements of these tables that are in service, on a bus that is. */
  unitsInService(tables: readonly string[]): Unit[] {
    const rows = tables.flatMap((table) => this.#net.rows(table));
    const idOf = namer(rows);
    return rows.flatMap((row) => {
      const bus = this.at(row);
      if (bus && row.inService) return { row, bus, id: idOf(row) };
      this.#notes.routine.leftOut('loads, generators and shunts that are out of service', idOf(row));
      return [];
    });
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
