import type { AcBranch, AcBus, AcGenerator, AcLoad } from '../../ac-case.ts';
import { LEAST_IMPEDANCE_PU } from '../imported.ts';
import type { Notes } from '../notes.ts';
import { acGeneratorCosts } from './costs.ts';
import { circuitNamer } from './dc-network.ts';
import { CURRENT_RATING, SERIES_DEVICES, type SeriesDevice } from './extensions.ts';
import type { Row } from './row.ts';
import type { AcTables } from './tables.ts';

const BUS_TYPE = { load: 1, voltage: 2, reference: 3, isolated: 4 };
const FULL_TURN_DEG = 360;
/** Stands in for a Vmax of Inf. */
const UNLIMITED_VOLTAGE_PU = 2;
/** A power limit of Inf becomes this many times all load and all limited generation together. */
const UNLIMITED_POWER_FACTOR = 10;
const ISOLATED = 'isolated AC buses (type 4), with all that hangs on them';
const HELD_DEVICE: Record<SeriesDevice, string> = {
  pst: 'a phase-shifting transformer stays at its angle, and is not optimised',
  sssc: 'a series compensator injects no voltage, and is not optimised',
};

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

  /** The bus that a column names. */
  at(row: Row, column: string): Row {
    const bus = this.#rows.get(row.busId(column));
    if (!bus) throw row.refusal(column, `there is no AC bus ${row.busId(column)}`);
    return bus;
  }

  typeAt(row: Row, column: string): number {
    return this.at(row, column).oneOf('type', Object.values(BUS_TYPE));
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
    acBranches: [
      ...readBranches(tables, buses, notes),
      ...SERIES_DEVICES.flatMap((device) => readSeriesDevices(tables[device], device, buses, notes)),
    ],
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
  const isReference = row.value('type') === BUS_TYPE.reference;
  return {
    id,
    baseKv: row.notNegative('baseKV') || undefined,
    vMinPu,
    vMaxPu,
    reference: isReference || undefined,
    referenceAngleDeg: (isReference && row.value('Va')) || undefined,
    area: String(row.value('area')),
    shuntMw: row.value('Gs') || undefined,
    shuntMvar: row.value('Bs') || undefined,
    startVPu: row.notNegative('Vm') || undefined,
    startAngleDeg: row.value('Va') || undefined,
  };
}

function readBranches({ branch, currentRatings }: AcTables, buses: AcBusRows, notes: Notes): AcBranch[] {
  const nameCircuit = circuitNamer();
  return branch.flatMap((row) => {
    const [from, to] = [row.busId('fbus'), row.busId('tbus')];
    if (buses.isIsolatedAt(row, 'fbus') || buses.isIsolatedAt(row, 'tbus')) return [];
    const inService = row.value('status') > 0;
    if (from === to && !inService) return [];
    if (from === to) throw row.refusal('tbus', `both ends are at AC bus ${to}`);
    const id = nameCircuit(from, to);
    return {
      id,
      from,
      to,
      inService,
      ...impedanceOf(row.value('r'), row.value('x'), id, notes),
      bPu: row.value('b') || undefined,
      tap: row.notNegative('ratio') || undefined,
      shiftDeg: row.value('angle') || undefined,
      limitMva: limitMvaOf(row, currentRatings.at(row.number - 1), buses, id, notes),
      ...angleLimitsOf(row),
    };
  });
}

function impedanceOf(rPu: number, xPu: number, id: string, notes: Notes): Pick<AcBranch, 'rPu' | 'xPu'> {
  if (rPu !== 0 || xPu !== 0) return { rPu, xPu };
  notes.routine.assumed(`an AC branch with no impedance has a reactance of ${LEAST_IMPEDANCE_PU} pu`, id);
  return { rPu, xPu: LEAST_IMPEDANCE_PU };
}

function ratingIn(row: Row | undefined, column: string): number | undefined {
  return row?.limit(column) ? row.positive(column) : undefined;
}

/** A current rating is in MVA at 1 pu. PowerModels' optimum turns it into a power at the higher Vmax of the two ends. */
function limitMvaOf(
  row: Row,
  currents: Row | undefined,
  buses: AcBusRows,
  id: string,
  notes: Notes,
): number | undefined {
  const ratedMva = ratingIn(row, 'rateA');
  const vMaxPu = Math.max(...['fbus', 'tbus'].map((end) => buses.at(row, end).limit('Vmax') ?? Infinity));
  const byCurrentMva = (ratingIn(currents, CURRENT_RATING) ?? Infinity) * vMaxPu;
  if (byCurrentMva >= (ratedMva ?? Infinity)) return ratedMva;
  notes.warnings.assumed(
    `${CURRENT_RATING} × Vmax limits a branch's apparent power, where PowerModels limits P and Q each by itself`,
    id,
  );
  return byCurrentMva;
}

/** An optimum cannot move these, but without them the network would fall apart. */
function readSeriesDevices(rows: readonly Row[], device: SeriesDevice, buses: AcBusRows, notes: Notes): AcBranch[] {
  return rows.flatMap((row) => {
    if (buses.isIsolatedAt(row, 'f_bus') || buses.isIsolatedAt(row, 't_bus')) return [];
    const [id, from, to] = [`${device}${row.number}`, row.busId('f_bus'), row.busId('t_bus')];
    if (from === to) throw row.refusal('t_bus', `both ends are at AC bus ${to}`);
    const inService = row.flag(`${device}_status`, true);
    if (inService) notes.warnings.assumed(HELD_DEVICE[device], id);
    return {
      id,
      from,
      to,
      inService,
      ...impedanceOf(row.value(`${device}_r`), row.value(`${device}_x`), id, notes),
      shiftDeg: (device === 'pst' && row.value('angle', 0)) || undefined,
      limitMva: ratingIn(row, 'rate_a'),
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
    const setVPu = busType === BUS_TYPE.load || !inService ? undefined : row.positive('Vg');
    if (setVPu !== undefined && setVPu !== buses.at(row, 'bus').value('Vm')) {
      notes.routine.assumed("a generator holds its Vg as in MATPOWER, where PowerModels holds the bus's Vm", id);
    }
    return {
      id,
      bus: row.busId('bus'),
      inService,
      pMinMw: pMinMw ?? -unlimitedMw,
      pMaxMw: pMaxMw ?? unlimitedMw,
      qMinMvar,
      qMaxMvar,
      mvarPerMw: mvarPerMwOf(row, id, notes),
      setPMw: row.value('Pg'),
      setQMvar: row.value('Qg'),
      setVPu,
      ...costsOf(row, id),
    };
  });
}

/** MATPOWER's dispatchable load has Pmin < 0 = Pmax, and the power factor of Pmin with its one reactive limit that is not 0. */
function mvarPerMwOf(row: Row, id: string, notes: Notes): number | undefined {
  const [pMinMw = 0, pMaxMw, qMinMvar, qMaxMvar] = ['Pmin', 'Pmax', 'Qmin', 'Qmax'].map((column) => row.limit(column));
  if (pMinMw >= 0 || pMaxMw !== 0 || (qMinMvar === 0 && qMaxMvar === 0)) return undefined;
  const qMvar = qMinMvar === 0 ? qMaxMvar : qMaxMvar === 0 ? qMinMvar : undefined;
  if (qMvar === undefined) {
    notes.warnings.assumed(
      'a dispatchable load whose reactive limits give no power factor has its reactive power free, as in PowerModels',
      id,
    );
    return undefined;
  }
  notes.routine.assumed('a dispatchable load keeps its power factor, as in MATPOWER', id);
  return qMvar / pMinMw;
}
