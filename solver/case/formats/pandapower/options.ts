import type { Notes } from '../notes.ts';
import type { Row } from './net.ts';

/** Those of the saved `user_pf_options` that change the network or its power flow. */
export interface PowerFlowOptions {
  enforcesPLimits: boolean;
  enforcesQLimits: boolean;
  distributesSlack: boolean;
  /** Without them, external grids are at 0° and a transformer's `shift_degree` counts for nothing. */
  hasAngles: boolean;
  hasVoltageDependentLoads: boolean;
  hasLineTemperatures: boolean;
  hasPiTransformers: boolean;
  dropsOpenBranches: boolean;
  switchRToX: number;
}

/** They steer pandapower's solver or its reports, or belong to something that is refused or has a warning of its own. */
const WITHOUT_EFFECT =
  `algorithm init init_vm_pu init_va_degree init_results max_iteration tolerance_mva numba lightsim2grid
  use_umfpack permc_spec recycle v_debug only_v_results check_connectivity copy_constraints_to_ppc mode delta trafo_loading
  trafo3w_losses tdpf_delay_s tdpf_update_r_theta`.split(/\s+/);
/** Options that are not modelled, with the value at which they do nothing. */
const DEFAULTS = new Map<string, unknown>(Object.entries({ ac: true, tdpf: false, run_control: false, delta_q: 0 }));

export function readOptions({ row, names }: { row: Row; names: string[] }, notes: Notes): PowerFlowOptions {
  const applied = new Set<string>();
  const read = (name: string): string => (applied.add(name), name);
  const options = {
    enforcesPLimits: row.flag(read('enforce_p_lims'), false),
    // 2 asks for one generator at a time.
    enforcesQLimits: row.raw(read('enforce_q_lims')) === 2 || row.flag('enforce_q_lims', false),
    distributesSlack: row.flag(read('distributed_slack'), false),
    hasAngles: row.raw(read('calculate_voltage_angles')) === 'auto' || row.flag('calculate_voltage_angles', true),
    hasVoltageDependentLoads: row.flag(read('voltage_depend_loads'), true),
    hasLineTemperatures: row.flag(read('consider_line_temperature'), false),
    hasPiTransformers: row.raw(read('trafo_model')) !== undefined && row.oneOf('trafo_model', ['t', 'pi']) === 'pi',
    dropsOpenBranches: row.flag(read('neglect_open_switch_branches'), false),
    switchRToX: row.notNegative(read('switch_rx_ratio'), 2),
  };
  if (row.raw('enforce_q_lims') === 2)
    notes.warnings.assumed('with enforce_q_lims = 2, too, all generators beyond a limit are put on it at once');
  for (const name of names) {
    if (!applied.has(name) && !WITHOUT_EFFECT.includes(name) && row.raw(name) !== DEFAULTS.get(name))
      notes.warnings.leftOut('saved user_pf_options that are not modelled', name);
  }
  return options;
}

const REFERENCE_TEMPERATURE_C = 20;
/** Per kelvin, where a line has no `alpha`. */
const TEMPERATURE_COEFFICIENT = 4e-3;

/** Of an AC or a DC line, at its own temperature if the options ask for that. */
export function resistancePerKm(row: Row, { hasLineTemperatures }: PowerFlowOptions): number {
  if (!hasLineTemperatures) return row.value('r_ohm_per_km');
  const riseK = row.value('temperature_degree_celsius', REFERENCE_TEMPERATURE_C) - REFERENCE_TEMPERATURE_C;
  return row.value('r_ohm_per_km') * (1 + row.value('alpha', TEMPERATURE_COEFFICIENT) * riseK);
}
