import type { AcGenerator, AcLoad } from '../../ac-case.ts';
import type { Costs } from '../../costs.ts';
import type { Notes } from '../notes.ts';
import { type AcBuses, addShunt, type Busbar } from './ac-buses.ts';
import { byIndex, namer, type Net, type Row } from './net.ts';

/** External grids come first, as the first generator at a reference bus balances it. */
const GENERATOR_TABLES = ['ext_grid', 'gen', 'sgen'];
const VOLTAGE_DEPENDENCE = ['z', 'i', 'z_p', 'i_p', 'z_q', 'i_q'].map((part) => `const_${part}_percent`);

/** The elements of these tables that are in service, each with its bus and id. */
function liveUnits(net: Net, tables: string[], buses: AcBuses, notes: Notes): { row: Row; bus: Busbar; id: string }[] {
  const rows = tables.flatMap((table) => net.rows(table));
  const idOf = namer(rows);
  return rows.flatMap((row) => {
    const bus = buses.at(row);
    if (bus && row.inService) return { row, bus, id: idOf(row) };
    notes.routine.leftOut('loads, generators and shunts that are out of service', idOf(row));
    return [];
  });
}

export function scaled(row: Row, column: string): number {
  return row.value(column, 0) * row.value('scaling', 1);
}

export function readAcLoads(net: Net, buses: AcBuses, notes: Notes): AcLoad[] {
  const options = Object(net.settings.raw('user_pf_options')) as { voltage_depend_loads?: unknown };
  return liveUnits(net, ['load', 'storage'], buses, notes).map(({ row, bus, id }) => {
    if (options.voltage_depend_loads !== false && VOLTAGE_DEPENDENCE.some((column) => row.value(column, 0) !== 0)) {
      notes.warnings.assumed('a load that depends on its voltage draws constant power', id);
    }
    if (row.flag('controllable', false)) notes.warnings.assumed('a controllable load or store keeps its power', id);
    return { id, bus: bus.id, pMw: scaled(row, 'p_mw'), qMvar: scaled(row, 'q_mvar') };
  });
}

export function addShunts(net: Net, buses: AcBuses, notes: Notes): void {
  for (const { row, bus } of liveUnits(net, ['shunt'], buses, notes)) {
    if (row.flag('step_dependency_table', false)) {
      throw row.refusal('step_dependency_table', 'shunts with a table of characteristics are not modelled');
    }
    const factor = row.value('step', 1) * (bus.baseKv / row.positive('vn_kv', bus.baseKv)) ** 2;
    addShunt(bus, factor * row.value('p_mw', 0), -factor * row.value('q_mvar'));
  }
}

/** Also marks the reference buses. `ampleMw` stands in for a limit that the file does not give. */
export function readAcGenerators(net: Net, buses: AcBuses, ampleMw: number, notes: Notes): AcGenerator[] {
  const costs = readCosts(net, notes);
  const units = liveUnits(net, GENERATOR_TABLES, buses, notes);
  const grids = units.filter(({ row }) => row.table === 'ext_grid');
  if (new Set(grids.map(({ row }) => row.value('va_degree', 0))).size > 1) {
    notes.warnings.assumed('every external grid has an angle of 0°', ...grids.map(({ id }) => id));
  }
  return units.map(({ row, bus, id }) => {
    const [isStatic, setPMw, setQMvar] = [row.table === 'sgen', scaled(row, 'p_mw'), scaled(row, 'q_mvar')];
    const isSlack = row.table === 'ext_grid' || row.flag('slack', false);
    if (isSlack) bus.reference = true;
    const hasRange = isSlack || (row.flag('controllable', !isStatic) && row.optional('max_p_mw') !== undefined);
    if (!hasRange) notes.routine.assumed('a generator that is not controllable or has no max_p_mw keeps its power', id);
    else if (row.optional('max_p_mw') === undefined) notes.routine.assumed(`a slack stays within ${ampleMw} MW`, id);
    const keepsQ = isStatic && !hasRange;
    return {
      id,
      bus: bus.id,
      inService: true,
      pMinMw: hasRange ? row.value('min_p_mw', isSlack ? -ampleMw : 0) : setPMw,
      pMaxMw: hasRange ? row.value('max_p_mw', ampleMw) : setPMw,
      qMinMvar: keepsQ ? setQMvar : row.optional('min_q_mvar'),
      qMaxMvar: keepsQ ? setQMvar : row.optional('max_q_mvar'),
      setPMw,
      ...(isStatic ? { setQMvar } : { setVPu: row.positive('vm_pu') }),
      ...costs.get(row),
    };
  });
}

function readCosts(net: Net, notes: Notes): Map<Row, Costs> {
  const tables = new Map<unknown, Map<string, Row>>(GENERATOR_TABLES.map((name) => [name, byIndex(net.rows(name))]));
  const costs = new Map<Row, Costs>();
  for (const row of net.rows('poly_cost')) {
    const units = tables.get(row.raw('et'));
    if (!units) {
      notes.warnings.leftOut('the costs of anything but generators and external grids', row.label);
      continue;
    }
    const unit = row.target('element', String(row.raw('et')), units);
    if (costs.has(unit)) throw row.refusal('element', `${unit.label} has a cost already`);
    if (['cq0_eur', 'cq1_eur_per_mvar', 'cq2_eur_per_mvar2'].some((column) => row.value(column, 0) !== 0)) {
      notes.warnings.leftOut('the costs of reactive power', row.label);
    }
    costs.set(unit, {
      fixedCostPerH: row.value('cp0_eur', 0) || undefined,
      costPerMwh: row.value('cp1_eur_per_mw', 0),
      costPerMw2h: row.value('cp2_eur_per_mw2', 0) || undefined,
    });
  }
  if (costs.size === 0) notes.routine.assumed('no generator has a poly_cost, so the least loss is sought');
  return costs;
}
