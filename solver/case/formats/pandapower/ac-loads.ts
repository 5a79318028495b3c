import type { AcLoad } from '../../ac-case.ts';
import type { Notes } from '../notes.ts';
import { type AcBuses, addShunt } from './ac-buses.ts';
import { type Row, scaled } from './net.ts';
import type { PowerFlowOptions } from './options.ts';

const VOLTAGE_DEPENDENCE = ['z', 'i', 'z_p', 'i_p', 'z_q', 'i_q'].map((part) => `const_${part}_percent`);

type Power = Required<Pick<AcLoad, 'pMw' | 'qMvar'>>;

const ownPower = (row: Row): Power => ({ pMw: scaled(row, 'p_mw'), qMvar: scaled(row, 'q_mvar') });

function motorPower(row: Row): Power {
  const pMw = (scaled(row, 'pn_mech_mw') * row.value('loading_percent', 100)) / row.positive('efficiency_percent', 100);
  if (row.positive('cos_phi') > 1) throw row.refusal('cos_phi', 'is above 1');
  return { pMw, qMvar: Math.abs(pMw) * Math.tan(Math.acos(row.value('cos_phi'))) };
}

function phasesPower(row: Row, sign: number): Power {
  const total = (column: (phase: string) => string): number =>
    sign * ['a', 'b', 'c'].reduce((sum, phase) => sum + scaled(row, column(phase)), 0);
  return { pMw: total((phase) => `p_${phase}_mw`), qMvar: total((phase) => `q_${phase}_mvar`) };
}

/** By table, the constant power that a row draws. */
const DRAWN: Record<string, (row: Row) => Power> = {
  load: ownPower,
  storage: ownPower,
  motor: motorPower,
  ward: (row) => ({ pMw: row.value('ps_mw', 0), qMvar: row.value('qs_mvar', 0) }),
  asymmetric_load: (row) => phasesPower(row, 1),
  asymmetric_sgen: (row) => phasesPower(row, -1),
};

/** The impedance of a ward goes to its bus. */
export function readAcLoads(buses: AcBuses, options: PowerFlowOptions, notes: Notes): AcLoad[] {
  return buses.unitsInService(Object.keys(DRAWN)).map(({ row, bus, id }) => {
    if (options.hasVoltageDependentLoads && VOLTAGE_DEPENDENCE.some((column) => row.value(column, 0) !== 0)) {
      notes.warnings.assumed('a load that depends on its voltage draws constant power', id);
    }
    if (row.flag('controllable', false)) notes.warnings.assumed('a controllable load or store keeps its power', id);
    if (row.table === 'ward') addShunt(bus, row.value('pz_mw', 0), -row.value('qz_mvar', 0));
    return { id, bus: bus.id, ...DRAWN[row.table](row) };
  });
}

export function addShunts(buses: AcBuses): void {
  for (const { row, bus } of buses.unitsInService(['shunt'])) {
    if (row.flag('step_dependency_table', false)) {
      throw row.refusal('step_dependency_table', 'shunts with a table of characteristics are not modelled');
    }
    const factor = row.value('step', 1) * (bus.baseKv / row.positive('vn_kv', bus.baseKv)) ** 2;
    addShunt(bus, factor * row.value('p_mw', 0), -factor * row.value('q_mvar'));
  }
}
