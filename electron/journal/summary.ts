import type { SessionSummary } from '../protocol/replay.ts';
import type { TrendMarker } from '../protocol/trends.ts';
import { type LoggedSession, PARTS } from './logged-session.ts';

export function summaryOf(session: LoggedSession, beingWritten: boolean): SessionSummary {
  const { header, first, last } = session;
  const { cycle, energy, account, ended } = session.stateAt(last.seq);
  const counts = session.query<{ marker: TrendMarker['kind']; count: number }>(
    `SELECT marker, count(*) AS count FROM ${PARTS.marked} AND seq <= :last GROUP BY marker`,
  );
  const count = (kind: TrendMarker['kind']): number => counts.find(({ marker }) => marker === kind)?.count ?? 0;
  const operators = new Set(header.operator === undefined ? [] : [header.operator]);
  for (const { event } of session.select('listed', "AND type = 'signed-in' ORDER BY seq")) {
    if (event.type === 'signed-in') operators.add(event.operator);
  }
  return {
    id: session.id,
    status: ended !== undefined ? 'ended' : beingWritten ? 'running' : 'interrupted',
    caseName: header.grid.name,
    plant: header.plant,
    softwareVersion: header.softwareVersion,
    operators: [...operators],
    startedUtcMs: first.utcMs,
    durationMs: last.elapsedMs,
    entries: last.seq,
    cycles: cycle,
    approved: count('approved'),
    rejected: count('rejected'),
    alarms: count('alarm'),
    ...energy,
    ...(account && { account }),
    ...(header.grid.currency && { currency: header.grid.currency }),
  };
}
