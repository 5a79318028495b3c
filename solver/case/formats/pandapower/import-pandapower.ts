import { acAreasOf } from '../../ac-areas.ts';
import type { AcLoad } from '../../ac-case.ts';
import type { GridCase } from '../../case.ts';
import { type CaseReading, readingOf } from '../imported.ts';
import { InputError } from '../input-error.ts';
import { Notes } from '../notes.ts';
import { readAcBranches } from './ac-branches.ts';
import { AcBuses } from './ac-buses.ts';
import { readAcGenerators } from './ac-generators.ts';
import { addShunts, readAcLoads } from './ac-loads.ts';
import { withoutIsolatedConverters } from './connectivity.ts';
import { noteWhatIsNotRead } from './coverage.ts';
import { readDcGrid } from './dc-grid.ts';
import { Net, ratingOf, scaled } from './net.ts';
import { readOptions } from './options.ts';

/** The grid of a network that pandapower 3 saved with `to_json`. Throws an InputError. */
export function importPandapower(source: string, file = 'net.json'): CaseReading {
  const [net, notes] = [new Net(source, file), new Notes()];
  if (net.rows('bus_dc').length === 0)
    throw new InputError(file, undefined, 'has no DC grid: its bus_dc table is empty');
  noteWhatIsNotRead(net, notes);
  const options = readOptions(net.options(), notes);

  const baseMva = net.settings.positive('sn_mva', 1);
  const acBuses = new AcBuses(net, notes);
  const acBranches = readAcBranches(net, acBuses, baseMva, options, notes);
  addShunts(acBuses);
  const acLoads = readAcLoads(acBuses, options, notes);
  const ampleMw = amplePowerMw(net, acLoads);
  const name = net.settings.raw('name');
  const grid: GridCase = {
    format: 1,
    name: (typeof name === 'string' && name.trim()) || file.replace(/^.*[\\/]/s, '').replace(/(?<=.)\.json$/i, ''),
    note: 'A pandapower network; "mtdc import" lists what was assumed.',
    baseMva,
    ...readDcGrid(net, acBuses, baseMva, ampleMw, options, notes),
    generators: [],
    loads: [],
    acBuses: acBuses.all,
    acBranches,
    acGenerators: readAcGenerators(net, acBuses, ampleMw, options, notes),
    acLoads,
    enforceQLimits: options.enforcesQLimits || undefined,
  };
  if (grid.converters.length === 0) throw new InputError(file, 'table "vsc"', 'no converter is in service');
  noteSeveralReferences(grid, notes);
  return readingOf(withoutIsolatedConverters(grid, notes), file, notes);
}

/** pandapower's optimum keeps the angle of only one. */
function noteSeveralReferences(grid: GridCase, notes: Notes): void {
  const { acBuses = [] } = grid;
  for (const { buses } of acAreasOf(grid)) {
    const ids = buses.flatMap((bus) => (acBuses[bus].reference ? acBuses[bus].id : []));
    if (ids.length > 1)
      notes.warnings.assumed(
        "the slack buses of one island all keep their angles in the optimum; pandapower's keeps one",
        ...ids,
      );
  }
}

/** More than the network asks of any one element: its schedule, twice over, or the most that a DC line carries. */
function amplePowerMw(net: Net, loads: readonly AcLoad[]): number {
  const units = ['sgen', 'gen'].flatMap((table) => net.rows(table));
  const powers = [
    ...loads.map(({ pMw, qMvar = 0 }) => Math.hypot(pMw, qMvar)),
    ...units.map((row) => Math.hypot(scaled(row, 'p_mw'), scaled(row, 'q_mvar'))),
    ...net.rows('load_dc').map((row) => scaled(row, 'p_dc_mw')),
    ...net.rows('vsc').map((row) => row.value('control_value_dc', 0)),
  ];
  const mostKv = Math.max(...net.rows('bus_dc').map((row) => row.positive('vn_kv')));
  const mostKa = Math.max(0, ...net.rows('line_dc').map((row) => ratingOf(row, 'max_i_ka') ?? 0));
  return Math.ceil(Math.max(2 * powers.reduce((sum, power) => sum + Math.abs(power), 0), mostKv * mostKa, 1));
}
