// The columns by which PowerModelsMCDC describes each pole.
import { type Conductor, type Pole, POLES } from '../../case.ts';
import type { Row } from './row.ts';

const STATUS: Record<Conductor, string> = { positive: 'status_p', negative: 'status_n', return: 'status_r' };

export function describesPoles(row: Row): boolean {
  return ['conv_confi', 'line_confi', 'poles', 'conductors', STATUS.positive].some((column) => row.has(column));
}

/** Its later releases renamed the columns. Undefined where a row has neither. */
export function isBipolar(row: Row): boolean | undefined {
  for (const column of ['conv_confi', 'line_confi', 'poles'])
    if (row.has(column)) return row.oneOf(column, [1, 2]) === 2;
  return row.has('conductors') ? row.oneOf('conductors', [2, 3]) === 3 : undefined;
}

/** The poles that a row's element joins to the neutral. None where it lies across both. */
export function polesIn(row: Row): readonly Pole[] {
  const bipolar = isBipolar(row);
  if (bipolar !== false) return bipolar ? POLES : [];
  const connectAt = row.oneOf('connect_at', [0, 1, 2], 0);
  return connectAt === 0 ? [] : [POLES[connectAt - 1]];
}

export function hasInService(row: Row, conductor: Conductor): boolean {
  return row.flag(STATUS[conductor], true);
}

/** Those of a line that are in service. */
export function conductorsIn(row: Row): Conductor[] {
  const own = polesIn(row);
  const conductors: readonly Conductor[] = own.length > 0 ? [...own, 'return'] : POLES;
  return conductors.filter((conductor) => hasInService(row, conductor));
}
