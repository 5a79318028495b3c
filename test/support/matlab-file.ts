// Writes small PowerModelsACDC files. Each row gives only the columns in which it differs from a plain one.

type Figures = Record<string, number>;

const figures = (names: string, values: string): Figures =>
  Object.fromEntries(names.split(' ').map((name, at) => [name, Number(values.split(' ')[at])]));

const PLAIN_ROWS = {
  bus: figures('bus_i type Pd Qd Gs Bs area Vm Va baseKV zone Vmax Vmin', '1 3 0 0 0 0 1 1 0 400 1 1.1 0.9'),
  gen: figures('bus Pg Qg Qmax Qmin Vg mBase status Pmax Pmin', '1 0 0 300 -300 1 100 1 400 0'),
  gencost: figures('model startup shutdown n c1 c0', '2 0 0 2 10 0'),
  branch: figures('fbus tbus r x b rateA rateB rateC ratio angle status angmin angmax', '1 2 0 0.1 0 0 0 0 0 0 1 0 0'),
  busdc: figures('busdc_i grid Pdc Vdc basekVdc Vdcmax Vdcmin Cdc', '1 1 0 1 100 1.1 0.9 0'),
  convdc: figures(
    'busdc_i busac_i type_dc type_ac P_g Q_g Vtar basekVac Vmmax Vmmin Imax status LossA LossB LossCinv Vdcset Pacmax Pacmin Qacmax Qacmin',
    '1 1 1 1 0 0 1 400 1.2 0.8 5 1 0 0 0 1 400 -400 100 -100',
  ),
  branchdc: figures('fbusdc tbusdc r l c rateA rateB rateC status', '1 2 0.01 0 0 400 0 0 1'),
};

export type MatlabTables = Record<string, Figures[]>;

/** Two AC islands that a DC line joins. Power costs 10 at bus 1, and 50 at bus 2, which takes 150 MW. */
const LINK: MatlabTables = {
  bus: [{}, { bus_i: 2, Pd: 150 }],
  gen: [{}, { bus: 2 }],
  gencost: [{}, { c1: 50 }],
  branch: [],
  busdc: [{}, { busdc_i: 2 }],
  convdc: [{ type_dc: 2 }, { busdc_i: 2, busac_i: 2 }],
  branchdc: [{}],
};

/** The link, with some tables replaced or added. 1 pu of DC resistance is 100 Ω, and 1 pu of DC current 1 kA. */
export function matlabFile(tables: MatlabTables = {}): string {
  const written = Object.entries({ ...LINK, ...tables }).map(([name, given]) => {
    const rows = given.map((row) => ({ ...(PLAIN_ROWS as Record<string, Figures>)[name], ...row }));
    const columns = Object.keys(rows[0] ?? {});
    const lines = rows.map((row) => `  ${columns.map((column) => row[column]).join(' ')};\n`);
    return `%column_names% ${columns.join(' ')}\nmpc.${name} = [\n${lines.join('')}];\n`;
  });
  return `function mpc = link\nmpc.version = '2';\nmpc.baseMVA = 100;\nmpc.dcpol = 2;\n${written.join('')}`;
}
