import type { GridCase } from '../../solver/case/case.ts';
import { importPandapower } from '../../solver/case/formats/pandapower/import-pandapower.ts';

export type Cells = Record<string, unknown>;
export type Tables = Record<string, Cells[]>;

export function acLine(from_bus: number, to_bus: number, more: Cells = {}): Cells {
  return { from_bus, to_bus, length_km: 40, r_ohm_per_km: 0.06, x_ohm_per_km: 0.3, max_i_ka: 0.6, ...more };
}

export function dcLine(from_bus_dc: number, to_bus_dc: number, more: Cells = {}): Cells {
  return { from_bus_dc, to_bus_dc, length_km: 80, r_ohm_per_km: 0.05, max_i_ka: 1, ...more };
}

/** It draws no reactive power, and no DC power unless told otherwise. */
export function vsc(bus: number, bus_dc: number, more: Cells = {}): Cells {
  const controls = { control_mode_ac: 'q_mvar', control_value_ac: 0, control_mode_dc: 'p_mw', control_value_dc: 0 };
  return { bus, bus_dc, r_ohm: 0.2, x_ohm: 6, r_dc_ohm: 0.3, ...controls, ...more };
}

export const HOLDS_DC_VOLTAGE = { control_mode_dc: 'vm_pu', control_value_dc: 1.02 };
export const AC_SLACK = { control_mode_ac: 'slack', control_value_ac: 1 };
export const AC_BUS = { vn_kv: 110 };
export const DC_BUS = { vn_kv: 150 };

/** An external grid at bus 0 feeds 40 MW at bus 2, by an AC line and by a DC link from bus 1. */
export const LINK = {
  bus: [AC_BUS, AC_BUS, AC_BUS],
  bus_dc: [DC_BUS, DC_BUS],
  ext_grid: [{ bus: 0, vm_pu: 1.01 }],
  line: [acLine(0, 1), acLine(0, 2)],
  line_dc: [dcLine(0, 1)],
  load: [{ bus: 2, p_mw: 40, q_mvar: 10 }],
  vsc: [vsc(1, 0, HOLDS_DC_VOLTAGE), vsc(2, 1, { control_value_dc: 10 })],
} satisfies Tables;

/** LINK's tables with more rows. */
export function linkWith(added: Tables): Tables {
  const tables: Tables = { ...LINK };
  for (const [name, rows] of Object.entries(added)) tables[name] = [...(tables[name] ?? []), ...rows];
  return tables;
}

/** The text that pandapower's `to_json` writes for these tables and saved options. */
export function netText(tables: Tables, user_pf_options: Cells = {}): string {
  const frames = Object.entries(tables).map(([name, rows]): [string, unknown] => {
    const columns = [...new Set(rows.flatMap((row) => Object.keys(row)))];
    const data = rows.map((row) => columns.map((column) => row[column] ?? null));
    return [name, { _class: 'DataFrame', _object: JSON.stringify({ columns, index: [...rows.keys()], data }) }];
  });
  const _object = { ...Object.fromEntries(frames), sn_mva: 100, user_pf_options };
  return JSON.stringify({ _class: 'pandapowerNet', _object });
}

export function netGrid(tables: Tables, options?: Cells): GridCase {
  return importPandapower(netText(tables, options)).grid;
}
