import type { Bus, Converter, GridCase, Line } from '../../case.ts';
import { ASSUMED_CONTROL, idealConverter, LEAST_IMPEDANCE_PU } from '../imported.ts';
import type { Notes } from '../notes.ts';
import type { AcBuses, Busbar } from './ac-buses.ts';
import { byIndex, loadingLimitOf, namer, type Net, ratingOf, type Row, scaled } from './net.ts';
import { type PowerFlowOptions, resistancePerKm } from './options.ts';
import { voltageBandOf } from './voltage-limits.ts';

/** pandapower sets no limit on a converter's own AC voltage. */
const AMPLE_TERMINAL_PU = 1.5;

type DcGrid = Pick<GridCase, 'buses' | 'lines' | 'converters' | 'dcInjections'>;

export function readDcGrid(
  net: Net,
  acBuses: AcBuses,
  baseMva: number,
  ampleMw: number,
  options: PowerFlowOptions,
  notes: Notes,
): DcGrid {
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
      if (row.inService) buses.set(row, { id, baseKv: row.positive('vn_kv'), ...voltageBandOf([row], id, notes) });
      return buses.get(row);
    }),
    lines: each('line_dc', (row, id) => {
      const [from, to] = [busAt(row, 'from_bus_dc'), busAt(row, 'to_bus_dc')];
      return from && to && lineOf(row, id, from, to, baseMva, options, notes);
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

function lineOf(
  row: Row,
  id: string,
  from: Bus,
  to: Bus,
  baseMva: number,
  options: PowerFlowOptions,
  notes: Notes,
): Line {
  if (from === to) throw row.refusal('to_bus_dc', 'both ends are at the same bus');
  if (from.baseKv !== to.baseKv) throw row.refusal('to_bus_dc', 'its ends have different values of vn_kv');
  const ohmPerKm = row.notNegative('r_ohm_per_km') && resistancePerKm(row, options);
  const resistanceOhm = (ohmPerKm * row.notNegative('length_km')) / row.positive('parallel', 1);
  if (resistanceOhm === 0) notes.routine.assumed(`a line with no resistance has ${LEAST_IMPEDANCE_PU} pu`, id);
  if (row.value('g_us_per_km', 0) !== 0) notes.warnings.leftOut('the leakage of DC lines, g_us_per_km', id);
  // pandapower has no optimum of a DC grid to follow, and set-points for a real line should keep to its rating.
  if (row.inService && ratingOf(row, 'max_i_ka') && loadingLimitOf(row) === undefined)
    notes.warnings.assumed('a DC line with no max_loading_percent is held to 100% of max_i_ka', id);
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
  const dcMode = row.oneOf('control_mode_dc', ['vm_pu', 'p_mw']);
  const forming = acMode === 'slack';
  if (forming) notes.routine.assumed('an AC slack carries what its island takes, whatever its control_mode_dc', id);
  const holdsDcVoltage = dcMode === 'vm_pu' && !forming;
  const [acBaseOhm, dcBaseOhm] = [acBus, bus].map(({ baseKv }) => baseKv ** 2 / baseMva);
  return {
    ...idealConverter(id, bus, ratedMw, AMPLE_TERMINAL_PU, baseMva),
    rPu: row.notNegative('r_ohm') / acBaseOhm,
    xPu: row.notNegative('x_ohm') / acBaseOhm,
    lossAPu: row.notNegative('pl_dc_mw', 0) / baseMva,
    control: holdsDcVoltage ? 'voltage' : 'power',
    ...(holdsDcVoltage
      ? { setVPu: row.positive('control_value_dc') }
      : { setPDcMw: dcMode === 'p_mw' ? -row.value('control_value_dc', 0) : 0 }),
    ac: {
      bus: acBus.id,
      dcResistancePu: row.notNegative('r_dc_ohm', 0) / dcBaseOhm || undefined,
      ...(acMode === 'q_mvar'
        ? { setQMvar: -row.value('control_value_ac') }
        : { setVPu: row.positive('control_value_ac') }),
      forming: forming || undefined,
    },
  };
}
