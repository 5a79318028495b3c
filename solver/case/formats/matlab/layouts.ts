const words = (text: string): string[] => text.trim().split(/\s+/);

const MATACDC_CONVERTER = words(`
  busdc_i type_dc type_ac P_g Q_g Vtar rtf xtf bf rc xc basekVac Vmmax Vmmin Imax status
  LossA LossB LossCrec LossCinv`);

const POWERMODELS_CONVERTER = words(`
  busdc_i busac_i type_dc type_ac P_g Q_g islcc Vtar rtf xtf transformer tm bf filter rc xc reactor basekVac
  Vmmax Vmmin Imax status LossA LossB LossCrec LossCinv droop Pdcset Vdcset dVdcset Pacmax Pacmin Qacmax Qacmin`);

/** The columns of each table where no comment names them. The width of its rows tells the layouts apart. */
export const LAYOUTS = {
  busdc: [
    words('busdc_i grid Pdc Vdc basekVdc Vdcmax Vdcmin Cdc'),
    words('busdc_i busac_i grid Pdc Vdc basekVdc Vdcmax Vdcmin Cdc'),
  ],
  convdc: [
    MATACDC_CONVERTER,
    [...MATACDC_CONVERTER, ...words('droop Pdcset Vdcset dVdcset')],
    POWERMODELS_CONVERTER.filter((name) => name !== 'islcc'),
    POWERMODELS_CONVERTER,
  ],
  branchdc: [words('fbusdc tbusdc r l c rateA rateB rateC status')],
  gendc: [
    words(`
      gen_bus pgdcset vgdc mBase gen_status pmax pmin control_type droop_const quadratic_cost linear_cost idle_cost`),
  ],
  pfc: [
    words(`
      terminal1_bus terminal2_bus terminal3_bus c_voltage_min c_voltage_max duty_cycle_min duty_cycle_max pfc_status`),
  ],
};

export type TableName = keyof typeof LAYOUTS;

/** Columns beyond the usual ones, where a comment names them. Any that is not listed here gets a warning. */
export const NAMED_COLUMNS: Record<'read' | 'withoutEffect', Partial<Record<TableName, string[]>>> = {
  read: {
    convdc: words('Pacset acq_droop conv_confi poles connect_at ground_type ground_z status_p status_n'),
    branchdc: words('dcpoles line_confi conductors connect_at return_z status_p status_n status_r'),
  },
  /** On a power flow or an optimum. `kq_droop` acts only through `acq_droop`, which gets the warning. */
  withoutEffect: {
    busdc: words('area zone name'),
    convdc: words('kq_droop kmax cost name'),
    branchdc: words('return_type cost name'),
  },
};

/** MATPOWER's columns stand in a fixed order. Those of version 1 come first, and a solved case has more at the end. */
export const AC_LAYOUTS = {
  bus: { required: words('bus_i type Pd Qd Gs Bs area Vm Va baseKV zone Vmax Vmin'), optional: [] },
  gen: {
    required: words('bus Pg Qg Qmax Qmin Vg mBase status Pmax Pmin'),
    optional: words('Pc1 Pc2 Qc1min Qc1max Qc2min Qc2max'),
  },
  branch: { required: words('fbus tbus r x b rateA rateB rateC ratio angle status'), optional: words('angmin angmax') },
  gencost: { required: words('model startup shutdown n'), optional: [] },
};

/** With the results of an optimal power flow. MATPOWER defines no column beyond these. */
export const SOLVED_WIDTHS = { bus: 17, gen: 25, branch: 21, gencost: Infinity };

export type AcTableName = keyof typeof AC_LAYOUTS;
