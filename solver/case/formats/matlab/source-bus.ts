import type { Bus } from '../../case.ts';
import type { Row } from './row.ts';
import type { Tables } from './tables.ts';

export interface SourceBus extends Bus {
  row: Row;
}

export function busNamedIn(row: Row, column: string, buses: ReadonlyMap<string, SourceBus>): SourceBus {
  const bus = buses.get(row.busId(column));
  if (!bus) throw row.refusal(column, `there is no DC bus ${row.busId(column)}`);
  return bus;
}

/** PowerModelsMCDC gives each pole a status of its own. */
export function isInService(row: Row, { dcOnly }: Tables): boolean {
  return row.flag('status', true) && (dcOnly || row.flag('status_p', true) || row.flag('status_n', true));
}
