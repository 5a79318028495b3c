import type { Bus, Converter, GridCase, Line } from '../../case.ts';
import { ASSUMED_CONTROL, idealConverter, LEAST_IMPEDANCE_PU } from '../imported.ts';
import type { Notes } from '../notes.ts';
import type { AcBuses, Busbar } from './ac-buses.ts';
import { scaled } from './ac-units.ts';
import { byIndex, DEFAULT_BAND, namer, type Net, ratingOf, type Row, voltageBandOf } from './net.ts';

/** pandapower sets no limit on a converter's own AC voltage. */
const AMPLE_TERMINAL_PU = 1.5;

type DcGrid = Pick<GridCase, 'buses' | 'lines' | 'converters' | 'dcInjections'>;

export function readDcGrid(net: Net, acBuses: AcBuses, baseMva: number, ampleMw: number, notes: Notes): DcGrid {
  const busRows = byIndex(net.rows('bus_dc'));
  const buses = new Map<Row, Bus>();
  const busAt = (row: Row, column: string): Bus | undefined => buses.get(row.target(column, 'bus_dc', busRows));

  /** The elements of a table that `read` makes something of. */
  function each<Element>(table: string, read: (row: Row, id: string) => Element | false | undefined): Element[] {
    const idOf = namer(net.rows(table));
    return net.rows(table).flatMap((row) => {
      const element = read(row, idOf(row));
      if (!element) notes.routine.leftOut(`rows of ${table} that are out of service, or at a bus that is`, idOf(row));
      return element || [];
    });
  }

  notes.warnings.assumed(`pandapower gives a converter no rating, so each has ${ampleMw} MW`);
  notes.routine.assumed(ASSUMED_CONTROL);
  return {
    buses: each('bus_dc', (row, id) => {
      if (row.inService) buses.set(row, { id, baseKv: row.positive('vn_kv'), ...voltageBandOf(row) });
      if (row.raw('max_vm_pu') === undefined) notes.routine.assumed(DEFAULT_BAND);
      return buses.get(row);
    }),
    lines: each('line_dc', (row, id) => {
      const [from, to] = [busAt(row, 'from_bus_dc'), busAt(row, 'to_bus_dc')];
      return from && to && lineOf(row, id, from, to, baseMva, notes);
    }),
    converters: each('vsc', (row, id) => {
      const [bus, acBus] = [busAt(row, 'bus_dc'), acBuses.at(row)];
      return row.inService && bus && acBus && converterOf(row, id, bus, acBus, baseMva, ampleMw, notes);
    }),
    dcInjections: each('load_dc', (row, id) => {
      const bus = busAt(row, 'bus_dc');
      return row.inService && bus && { id, bus: bus.id, pMw: -scaled(row, 'p_dc_mw') };
    }),
  };
}

function lineOf(row: Row, id: string, from: Bus, to: Bus, baseMva: number, notes: Notes): Line {
  if (from === to) throw row.refusal('to_bus_dc', 'both ends are at the same bus');
  if (from.baseKv !== to.baseKv) throw row.refusal('to_bus_dc', 'its ends have different values of vn_kv');
  const resistanceOhm = (row.notNegative('r_ohm_per_km') * row.notNegative('length_km')) / row.positive('parallel', 1);
  if (resistanceOhm === 0) notes.routine.assumed(`a line with no resistance has ${LEAST_IMPEDANCE_PU} pu`, id);
  if (row.value('g_us_per_km', 0) !== 0) notes.warnings.leftOut('the leakage of DC lines, g_us_per_km', id);
  if (!row.inService) notes.routine.assumed('a line that is out of service stays open', id);
  return {
    id,
    from: from.id,
    to: to.id,
    resistanceOhm: resistanceOhm || (LEAST_IMPEDANCE_PU * from.baseKv ** 2) / baseMva,
    poles: 1,
    limitKa: ratingOf(row, 'max_i_ka'),
    closed: row.inService,
    switchable: row.inService,
  };
}

/** pandapower counts a converter's powers as drawn from its buses. */
function converterOf(
  row: Row,
  id: string,
  bus: Bus,
  acBus: Busbar,
  baseMva: number,
  ratedMw: number,
  notes: Notes,
): Converter {
  if (!row.flag('controllable', true)) throw row.refusal('controllable', 'a converter with no control is not modelled');
  const acMode = row.oneOf('control_mode_ac', ['vm_pu', 'q_mvar', 'slack']);
  const holdsDcVoltage = row.oneOf('control_mode_dc', ['vm_pu', 'p_mw']) === 'vm_pu';
  const forming = acMode === 'slack';
  if (forming && holdsDcVoltage) throw row.refusal('control_mode_dc', 'an AC slack cannot also hold the DC voltage');
  const [acBaseOhm, dcBaseOhm] = [acBus, bus].map(({ baseKv }) => baseKv ** 2 / baseMva);
  const dcResistancePu = row.notNegative('r_dc_ohm', 0) / dcBaseOhm;
  if (dcResistancePu > 0)
    notes.routine.assumed("r_dc_ohm loses by the converter's AC current, per unit, not its DC current");
  return {
    ...idealConverter(id, bus, ratedMw, AMPLE_TERMINAL_PU, baseMva),
    rPu: row.notNegative('r_ohm') / acBaseOhm,
    xPu: row.notNegative('x_ohm') / acBaseOhm,
    lossAPu: row.notNegative('pl_dc_mw', 0) / baseMva,
    lossCPu: dcResistancePu,
    control: holdsDcVoltage ? 'voltage' : 'power',
    ...(holdsDcVoltage
      ? { setVPu: row.positive('control_value_dc') }
      : { setPDcMw: -row.value('control_value_dc', 0) }),
    ac: {
      bus: acBus.id,
      ...(acMode === 'q_mvar'
        ? { setQMvar: -row.value('control_value_ac') }
        : { setVPu: row.positive('control_value_ac') }),
      forming: forming || undefined,
    },
  };
}
