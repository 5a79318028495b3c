import type { GridCase } from '../../case.ts';
import { type CaseReading, readingOf } from '../imported.ts';
import { InputError } from '../input-error.ts';
import { Notes } from '../notes.ts';
import { readAcBranches, startBehindShifts } from './ac-branches.ts';
import { AcBuses } from './ac-buses.ts';
import { addShunts, readAcGenerators, readAcLoads, scaled } from './ac-units.ts';
import { readDcGrid } from './dc-grid.ts';
import { Net, ratingOf } from './net.ts';

const READ = 'bus line trafo switch load storage sgen gen ext_grid shunt poly_cost bus_dc line_dc vsc load_dc'.split(
  ' ',
);
/** Without these the network would be another one, so they are refused and not left out. */
const INDISPENSABLE = 'trafo3w impedance tcsc dcline source_dc b2b_vsc bi_vsc vsc_stacked vsc_bipolar'.split(' ');
/** Tables that take no part in a power flow. */
const DESCRIPTIVE = /^(measurement|group|substation)$|geodata|characteristic|curve/;

/** The grid of a network that pandapower 3 saved with `to_json`. Throws an InputError. */
export function importPandapower(source: string, file = 'net.json'): CaseReading {
  const [net, notes] = [new Net(source, file), new Notes()];
  if (net.rows('bus_dc').length === 0)
    throw new InputError(file, undefined, 'has no DC grid: its bus_dc table is empty');
  noteOtherTables(net, notes);

  const baseMva = net.settings.positive('sn_mva', 1);
  const ampleMw = amplePowerMw(net);
  const acBuses = new AcBuses(net, notes);
  const acBranches = readAcBranches(net, acBuses, baseMva, notes);
  startBehindShifts(acBuses.all, acBranches);
  addShunts(net, acBuses, notes);
  const name = net.settings.raw('name');
  const grid: GridCase = {
    format: 1,
    name: (typeof name === 'string' && name.trim()) || file.replace(/^.*[\\/]/s, '').replace(/(?<=.)\.json$/i, ''),
    note: 'A pandapower network; "mtdc import" lists what was assumed.',
    baseMva,
    ...readDcGrid(net, acBuses, baseMva, ampleMw, notes),
    generators: [],
    loads: [],
    acBuses: acBuses.all,
    acBranches,
    acGenerators: readAcGenerators(net, acBuses, ampleMw, notes),
    acLoads: readAcLoads(net, acBuses, notes),
  };
  if (grid.converters.length === 0) throw new InputError(file, 'table "vsc"', 'no converter is in service');
  return readingOf(grid, file, notes);
}

function noteOtherTables(net: Net, notes: Notes): void {
  for (const table of net.tableNames().filter((name) => !READ.includes(name) && !DESCRIPTIVE.test(name))) {
    for (const row of net.rows(table).filter(({ inService }) => inService)) {
      if (INDISPENSABLE.includes(table)) {
        throw row.refusal('in_service', `a ${table} is not modelled; replace it, or take it out of service`);
      }
      notes.warnings.leftOut('elements that are not modelled', row.label);
    }
  }
}

/** More than the network asks of any one element: its schedule, twice over, or the most that a DC line carries. */
function amplePowerMw(net: Net): number {
  const units = ['load', 'storage', 'sgen', 'gen'].flatMap((table) => net.rows(table));
  const powers = [
    ...units.map((row) => Math.hypot(scaled(row, 'p_mw'), scaled(row, 'q_mvar'))),
    ...net.rows('load_dc').map((row) => scaled(row, 'p_dc_mw')),
    ...net.rows('vsc').map((row) => row.value('control_value_dc', 0)),
  ];
  const mostKv = Math.max(...net.rows('bus_dc').map((row) => row.positive('vn_kv')));
  const mostKa = Math.max(0, ...net.rows('line_dc').map((row) => ratingOf(row, 'max_i_ka') ?? 0));
  return Math.ceil(Math.max(2 * powers.reduce((sum, power) => sum + Math.abs(power), 0), mostKv * mostKa, 1));
}
