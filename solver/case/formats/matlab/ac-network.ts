import type { AcBranch, AcBus, AcGenerator, AcLoad } from '../../ac-case.ts';
import { LEAST_IMPEDANCE_PU } from '../imported.ts';
import type { Notes } from '../notes.ts';
import { acGeneratorCosts } from './costs.ts';
import { circuitNamer } from './dc-network.ts';
import type { Row } from './row.ts';
import type { AcTables } from './tables.ts';

const BUS_TYPE = { load: 1, voltage: 2, reference: 3, isolated: 4 };
const FULL_TURN_DEG = 360;
/** Stands in for a Vmax of Inf. */
const UNLIMITED_VOLTAGE_PU = 2;
/** A power limit of Inf becomes this many times all load and all limited generation together. */
const UNLIMITED_POWER_FACTOR = 10;
const ISOLATED = 'isolated AC buses (type 4), with all that hangs on them';

export interface AcNetwork {
  acBuses: AcBus[];
  acBranches: AcBranch[];
  acGenerators: AcGenerator[];
  acLoads: AcLoad[];
}

/** The rows of MATPOWER's `bus` table, by the numbers that other tables know them by. */
export class AcBusRows {
  readonly #rows = new Map<string, Row>();

  constructor(rows: readonly Row[]) {
    for (const row of rows) {
      const id = row.busId('bus_i');
      const first = this.#rows.get(id);
      if (first) throw row.refusal('bus_i', `AC bus ${id} is listed twice, first on line ${first.line}`);
      this.#rows.set(id, row);
    }
  }

  /** Of the bus that a column names. */
  typeAt(row: Row, column: string): number {
    const bus = this.#rows.get(row.busId(column));
    if (!bus) throw row.refusal(column, `there is no AC bus ${row.busId(column)}`);
    return bus.oneOf('type', Object.values(BUS_TYPE));
  }

  isIsolatedAt(row: Row, column: string): boolean {
    return this.typeAt(row, column) === BUS_TYPE.isolated;
  }
}

export function readAcNetwork(tables: AcTables, buses: AcBusRows, baseMva: number, notes: Notes): AcNetwork {
  const connected = tables.bus.filter((row) => {
    if (!buses.isIsolatedAt(row, 'bus_i')) return true;
    notes.warnings.leftOut(ISOLATED, row.busId('bus_i'));
    return false;
  });
  return {
    acBuses: connected.map((row) => busOf(row, notes)),
    acBranches: readBranches(tables, buses, notes),
    acGenerators: readGenerators(tables, buses, baseMva, notes),
    acLoads: connected.flatMap((row) => {
      const [bus, pMw, qMvar] = [row.busId('bus_i'), row.value('Pd'), row.value('Qd')];
      return pMw === 0 && qMvar === 0 ? [] : [{ id: `Load${bus}`, bus, pMw, qMvar }];
    }),
  };
}

function busOf(row: Row, notes: Notes): AcBus {
  const id = row.busId('bus_i');
  row.checkOrder('Vmin', 'Vmax');
  const hasCeiling = row.limit('Vmax') !== undefined;
  if (!hasCeiling) notes.routine.assumed(`an AC bus with no Vmax stays below ${UNLIMITED_VOLTAGE_PU} pu`, id);
  const vMinPu = Math.max(0, row.limit('Vmin') ?? 0);
  const vMaxPu = hasCeiling ? row.positive('Vmax') : Math.max(vMinPu, UNLIMITED_VOLTAGE_PU);
  return {
    id,
    baseKv: row.notNegative('baseKV') || undefined,
    vMinPu,
    vMaxPu,
    reference: row.value('type') === BUS_TYPE.reference || undefined,
    area: String(row.value('area')),
    shuntMw: row.value('Gs') || undefined,
    shuntMvar: row.value('Bs') || undefined,
    startVPu: row.notNegative('Vm') || undefined,
    startAngleDeg: row.value('Va') || undefined,
  };
}

function readBranches({ branch }: AcTables, buses: AcBusRows, notes: Notes): AcBranch[] {
  const nameCircuit = circuitNamer();
  return branch.flatMap((row) => {
    const [from, to] = [row.busId('fbus'), row.busId('tbus')];
    if (buses.isIsolatedAt(row, 'fbus') || buses.isIsolatedAt(row, 'tbus')) return [];
    const inService = row.value('status') > 0;
    if (from === to && !inService) return [];
    if (from === to) throw row.refusal('tbus', `both ends are at AC bus ${to}`);
    const id = nameCircuit(from, to);
    const [rPu, xPu] = [row.value('r'), row.value('x')];
    const isTie = rPu === 0 && xPu === 0;
    if (isTie) notes.routine.assumed(`an AC branch with no impedance has a reactance of ${LEAST_IMPEDANCE_PU} pu`, id);
    return {
      id,
      from,
      to,
      inService,
      rPu,
      xPu: isTie ? LEAST_IMPEDANCE_PU : xPu,
      bPu: row.value('b') || undefined,
      tap: row.notNegative('ratio') || undefined,
      shiftDeg: row.value('angle') || undefined,
      limitMva: row.limit('rateA') ? row.positive('rateA') : undefined,
      ...angleLimitsOf(row),
    };
  });
}

function angleLimitsOf(row: Row): Pick<AcBranch, 'angleMinDeg' | 'angleMaxDeg'> {
  row.checkOrder('angmin', 'angmax');
  const [lowDeg = -Infinity, highDeg = Infinity] = [row.limit('angmin'), row.limit('angmax')];
  if (lowDeg === 0 && highDeg === 0) return {};
  return {
    angleMinDeg: lowDeg > -FULL_TURN_DEG ? lowDeg : undefined,
    angleMaxDeg: highDeg < FULL_TURN_DEG ? highDeg : undefined,
  };
}

function readGenerators(tables: AcTables, buses: AcBusRows, baseMva: number, notes: Notes): AcGenerator[] {
  const costsOf = acGeneratorCosts(tables, notes);
  const totalMw = (rows: Row[], column: string): number =>
    rows.reduce((sum, row) => sum + Math.abs(row.limit(column) ?? 0), 0);
  const knownMw = baseMva + totalMw(tables.bus, 'Pd') + totalMw(tables.gen, 'Pmax') + totalMw(tables.gen, 'Pmin');
  const unlimitedMw = Math.ceil(UNLIMITED_POWER_FACTOR * knownMw);

  return tables.gen.flatMap((row) => {
    const id = `Gen${row.number}`;
    const busType = buses.typeAt(row, 'bus');
    if (busType === BUS_TYPE.isolated) return [];
    const inService = row.value('status') > 0;
    const [pMinMw, pMaxMw, qMinMvar, qMaxMvar] = ['Pmin', 'Pmax', 'Qmin', 'Qmax'].map((column) => row.limit(column));
    if (
      !inService &&
      ((pMinMw ?? -Infinity) > (pMaxMw ?? Infinity) || (qMinMvar ?? -Infinity) > (qMaxMvar ?? Infinity))
    ) {
      notes.routine.leftOut('generators that are out of service and have a minimum above their maximum', id);
      return [];
    }
    row.checkOrder('Pmin', 'Pmax');
    row.checkOrder('Qmin', 'Qmax');
    if (pMinMw === undefined || pMaxMw === undefined) {
      notes.routine.assumed(`a generator with no limit on its power stays within ${unlimitedMw} MW`, id);
    }
    if (inService && row.limit('Pc1') !== row.limit('Pc2')) notes.warnings.leftOut('sloped PQ capability curves', id);
    return {
      id,
      bus: row.busId('bus'),
      inService,
      pMinMw: pMinMw ?? -unlimitedMw,
      pMaxMw: pMaxMw ?? unlimitedMw,
      qMinMvar,
      qMaxMvar,
      setPMw: row.value('Pg'),
      setQMvar: row.value('Qg'),
      setVPu: busType === BUS_TYPE.load || !inService ? undefined : row.positive('Vg'),
      ...costsOf(row, id),
    };
  });
}
