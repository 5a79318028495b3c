import type { Bus } from '../../case.ts';
import type { Row } from './row.ts';

export interface SourceBus extends Bus {
  row: Row;
}

export function busNamedIn(row: Row, column: string, buses: ReadonlyMap<string, SourceBus>): SourceBus {
  const bus = buses.get(row.busId(column));
  if (!bus) throw row.refusal(column, `there is no DC bus ${row.busId(column)}`);
  return bus;
}
