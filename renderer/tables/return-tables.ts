import type { ConsoleState } from '../../electron/protocol/state.ts';
import type { Limited } from '../../solver/model/elements/return-path.ts';
import { shareOfLimit } from '../../solver/model/measured-state.ts';
import { returnPathIn } from '../bipoles.ts';
import { isViolated } from '../diagram/conditions.ts';
import { type ElementTable, table } from './element-tables.ts';

export const RETURN_TABLES = {
  neutral: { name: 'Neutrals', of: (state: ConsoleState) => of('Bus', 'Voltage', 'kV', returnPathIn(state).neutrals) },
  return: { name: 'Returns', of: (state: ConsoleState) => of('Line', 'Current', 'kA', returnPathIn(state).returns) },
};

function of(title: string, quantity: string, unit: string, readings: Limited[]): ElementTable {
  const finite = (value: number): number | null => (Number.isFinite(value) ? value : null);
  const abnormal = (row: number): boolean => isViolated(readings[row]);
  const percent = (row: number): number | null =>
    readings[row].limit < Infinity ? finite(100 * shareOfLimit(readings[row])) : null;
  return table(title, readings, [
    { title: quantity, unit, digits: 3, measured: true, abnormal, value: (row) => finite(readings[row].value) },
    { title: 'Limit', unit, digits: 3, value: (row) => finite(readings[row].limit) },
    { title: 'Loading', unit: '%', digits: 1, measured: true, abnormal, value: percent },
  ]);
}
