import type { ConsoleState } from '../../electron/protocol/state.ts';
import { PER_MWH } from '../../solver/case/units.ts';
import { isOverload } from '../diagram/conditions.ts';
import { type ElementTable, table } from './element-tables.ts';

// Nothing on the AC side is measured: these are the figures of the AC/DC optimum.

export const AC_TABLES = {
  'ac-bus': { name: 'AC buses', of: busTable },
  'ac-branch': { name: 'AC branches', of: branchTable },
  'ac-generator': { name: 'AC generators', of: generatorTable },
};

/** An optimum sits on its limits, and its figures are rounded. */
const VOLTAGE_TOLERANCE_PU = 1e-3;

const statusOf = ({ inService }: { inService: boolean }): string => (inService ? 'In service' : 'Out of service');

function busTable({ wholeCase, acFigures }: ConsoleState): ElementTable {
  const buses = wholeCase?.acBuses ?? [];
  const figures = acFigures?.buses;
  const isOutside = (row: number): boolean => {
    const vPu = figures?.vPu[row];
    return !!vPu && Math.max(vPu - buses[row].vMaxPu, buses[row].vMinPu - vPu) > VOLTAGE_TOLERANCE_PU;
  };
  const voltageKv = (row: number): number | undefined => {
    const { baseKv } = buses[row];
    return figures && baseKv ? figures.vPu[row] * baseKv : undefined;
  };
  return table('AC bus', buses, [
    { title: 'Area', value: (row) => buses[row].area },
    { title: 'Voltage', unit: 'kV', digits: 1, value: voltageKv, abnormal: isOutside },
    { title: 'Per unit', digits: 4, value: (row) => figures?.vPu[row], abnormal: isOutside },
    { title: 'Angle', unit: '°', digits: 2, value: (row) => figures?.angleDeg[row] },
    { title: 'Price', unit: PER_MWH, digits: 2, value: (row) => figures?.pricePerMwh?.[row] },
    { title: 'Lower limit', unit: 'pu', digits: 3, value: (row) => buses[row].vMinPu },
    { title: 'Upper limit', unit: 'pu', digits: 3, value: (row) => buses[row].vMaxPu },
    { title: 'Base', unit: 'kV', digits: 0, value: (row) => buses[row].baseKv },
  ]);
}

function branchTable({ wholeCase, acFigures }: ConsoleState): ElementTable {
  const branches = wholeCase?.acBranches ?? [];
  const figures = acFigures?.branches;
  const loading = (row: number): number | undefined => {
    const { limitMva } = branches[row];
    return figures && limitMva ? (100 * figures.mva[row]) / limitMva : undefined;
  };
  return table('AC branch', branches, [
    { title: 'From', value: (row) => branches[row].from },
    { title: 'To', value: (row) => branches[row].to },
    { title: 'Status', value: (row) => statusOf(branches[row]) },
    { title: 'Flow', unit: 'MW', digits: 1, value: (row) => figures?.mw[row] },
    { title: 'Reactive', unit: 'Mvar', digits: 1, value: (row) => figures?.mvar[row] },
    { title: 'Limit', unit: 'MVA', digits: 0, value: (row) => branches[row].limitMva },
    {
      title: 'Loading',
      unit: '%',
      digits: 1,
      value: loading,
      abnormal: (row) => isOverload(figures?.mva[row], branches[row].limitMva),
    },
  ]);
}

function generatorTable({ wholeCase, acFigures }: ConsoleState): ElementTable {
  const generators = wholeCase?.acGenerators ?? [];
  const figures = acFigures?.generators;
  return table('AC generator', generators, [
    { title: 'Bus', value: (row) => generators[row].bus },
    { title: 'Status', value: (row) => statusOf(generators[row]) },
    { title: 'Output', unit: 'MW', digits: 1, value: (row) => figures?.mw[row] },
    { title: 'Reactive', unit: 'Mvar', digits: 1, value: (row) => figures?.mvar[row] },
    { title: 'Pmin', unit: 'MW', digits: 0, value: (row) => generators[row].pMinMw },
    { title: 'Pmax', unit: 'MW', digits: 0, value: (row) => generators[row].pMaxMw },
  ]);
}
