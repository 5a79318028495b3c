// Which of pandapower's tables and columns are accounted for. Anything else that holds data gets a warning.
import { InputError } from '../input-error.ts';
import type { Notes } from '../notes.ts';
import type { Net, Row } from './net.ts';

const words = (text: string): string[] => text.trim().split(/\s+/);

const POWER_LIMITS = 'controllable min_p_mw max_p_mw min_q_mvar max_q_mvar';
const CAPABILITY = 'reactive_capability_curve id_q_capability_characteristic curve_style';
const CONDUCTOR = `length_km r_ohm_per_km g_us_per_km max_i_ka df parallel max_loading_percent alpha
  temperature_degree_celsius`;
const PHASES = 'bus scaling p_a_mw p_b_mw p_c_mw q_a_mvar q_b_mvar q_c_mvar';
const TAPS = ['tap', 'tap2'].flatMap((tap) =>
  words('side neutral min max pos step_percent step_degree changer_type phase_shifter').map((part) => `${tap}_${part}`),
);

/** By table, the columns that are read, or that have a warning or a refusal of their own. */
const READ = new Map(
  Object.entries({
    bus: 'vn_kv min_vm_pu max_vm_pu',
    bus_dc: 'vn_kv min_vm_pu max_vm_pu',
    line: `from_bus to_bus x_ohm_per_km c_nf_per_km ${CONDUCTOR}`,
    line_dc: `from_bus_dc to_bus_dc ${CONDUCTOR}`,
    trafo: `hv_bus lv_bus vn_hv_kv vn_lv_kv vk_percent vkr_percent pfe_kw i0_percent shift_degree parallel df
      max_loading_percent tap_dependency_table id_characteristic_table leakage_resistance_ratio_hv
      leakage_reactance_ratio_hv ${TAPS.join(' ')}`,
    impedance: 'from_bus to_bus rft_pu xft_pu rtf_pu xtf_pu gf_pu bf_pu gt_pu bt_pu',
    switch: 'bus element et closed z_ohm',
    load: `bus p_mw q_mvar scaling const_z_percent const_i_percent const_z_p_percent const_i_p_percent const_z_q_percent
      const_i_q_percent ${POWER_LIMITS}`,
    storage: `bus p_mw q_mvar scaling ${POWER_LIMITS}`,
    motor: 'bus pn_mech_mw loading_percent efficiency_percent cos_phi scaling',
    ward: 'bus ps_mw qs_mvar pz_mw qz_mvar',
    asymmetric_load: PHASES,
    asymmetric_sgen: PHASES,
    shunt: 'bus p_mw q_mvar step max_step step_dependency_table id_characteristic_table',
    ext_grid: `bus vm_pu va_degree slack_weight ${POWER_LIMITS}`,
    gen: `bus p_mw vm_pu scaling slack slack_weight min_vm_pu max_vm_pu ${POWER_LIMITS} ${CAPABILITY}`,
    sgen: `bus p_mw q_mvar scaling ${POWER_LIMITS} ${CAPABILITY}`,
    poly_cost: 'element et cp0_eur cp1_eur_per_mw cp2_eur_per_mw2 cq0_eur cq1_eur_per_mvar cq2_eur_per_mvar2',
    pwl_cost: 'element et power_type points',
    vsc: `bus bus_dc r_ohm x_ohm r_dc_ohm pl_dc_mw control_mode_ac control_value_ac control_mode_dc control_value_dc
      controllable ref_bus`,
    load_dc: 'bus_dc p_dc_mw scaling controllable',
  }).map(([table, columns]) => [table, new Set(words(`name in_service ${columns}`))]),
);

/** Columns that neither pandapower's balanced power flow nor its optimum uses, in a table that does not read them. */
const WITHOUT_EFFECT = new Set(
  [
    'type std_type zone geo description equipment substat folder_id for_name chr_name origin_id origin_class line_idx section_idx',
    // Nameplate and storage.
    'sn_mva vn_kv in_ka vector_group oltc cos_phi_n efficiency_n_percent soc_percent min_e_mwh max_e_mwh',
    // Short circuits.
    `s_sc_max_mva s_sc_min_mva rx_max rx_min r0x0_max r0x0_min x0x_max x0x_min xdss_pu rdss_ohm cos_phi pg_percent pt_percent
      power_station_trafo power_station_unit current_source generator_type k rx kappa lrc_pu max_ik_ka endtemp_degree`,
    // Zero sequence.
    `r0_ohm_per_km x0_ohm_per_km c0_nf_per_km g0_us_per_km vk0_percent vkr0_percent mag0_percent mag0_rx si0_hv_partial
      xn_ohm rn_ohm rft0_pu xft0_pu rtf0_pu xtf0_pu gf0_pu bf0_pu gt0_pu bt0_pu`,
    // The thermal power flow, whose option has a warning, and redispatch.
    `tdpf wind_speed_m_per_s wind_angle_degree conductor_outer_diameter_m air_temperature_degree_celsius emissivity
      reference_temperature_degree_celsius solar_radiation_w_per_sq_m solar_absorptivity r_theta_kelvin_per_mw
      mc_joule_per_m_k redispatch_up_eur_per_mw redispatch_down_eur_per_mw`,
  ].flatMap(words),
);

/** Without these the network would be another one, so they are refused and not left out. */
const INDISPENSABLE = words('trafo3w tcsc dcline source_dc b2b_vsc bi_vsc vsc_stacked vsc_bipolar');
/** Tables that take no part in a power flow, or only through a column that has a warning or a refusal. */
const DESCRIPTIVE = /^(measurement|group|substation)$|geodata|characteristic|capability_curve/;

export function noteWhatIsNotRead(net: Net, notes: Notes): void {
  for (const table of net.tableNames().filter((name) => !DESCRIPTIVE.test(name))) {
    const read = READ.get(table);
    if (read) noteOtherColumns(net, table, read, notes);
    else noteOtherTable(net, table, notes);
  }
}

function noteOtherColumns(net: Net, table: string, read: ReadonlySet<string>, notes: Notes): void {
  const rows = net.rows(table);
  for (const column of net.columns(table).filter((name) => !read.has(name) && !WITHOUT_EFFECT.has(name))) {
    if (rows.some((row) => (row.raw(column) ?? '') !== ''))
      notes.warnings.leftOut('columns that are not known', `${table}.${column}`);
  }
}

function noteOtherTable(net: Net, table: string, notes: Notes): void {
  let rows: Row[];
  try {
    rows = net.rows(table).filter(({ inService }) => inService);
  } catch (error) {
    // A user's own table may have any layout.
    if (!(error instanceof InputError) || INDISPENSABLE.includes(table)) throw error;
    return notes.warnings.leftOut('tables that are not known', table);
  }
  for (const row of rows) {
    if (INDISPENSABLE.includes(table))
      throw row.refusal('in_service', `a ${table} is not modelled; replace it, or take it out of service`);
    notes.warnings.leftOut('elements that are not modelled', row.label);
  }
}
