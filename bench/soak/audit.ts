import { openJournalReader } from '../../electron/journal/reader.ts';
import type { Order } from '../../electron/protocol/records.ts';
import { reduce } from '../../electron/protocol/reducer.ts';
import { type ConsoleState, isSwitching } from '../../electron/protocol/state.ts';
import { describeOperations } from '../../solver/case/topology.ts';

export interface Audit {
  cycles: number;
  missed: number;
  /** Cycles that passed with no dispatch, no sequence and no logged reason. */
  silent: number;
  /** Logged commands that may have reached the plant. */
  delivered: Record<Order['kind'], number>;
  unapproved: number;
  approved: number;
  rejected: number;
  defects: number;
}

/** What the journal file alone says of a session. */
export function audit(journalPath: string, sessionId: number): Audit {
  const counts = { cycles: 0, missed: 0, silent: 0, unapproved: 0, approved: 0, rejected: 0, defects: 0 };
  const delivered = { 'set-points': 0, breaker: 0, shed: 0 };
  const allowed = new Set<string>();
  const reader = openJournalReader(journalPath);
  let state: ConsoleState | undefined;
  let order: Order | undefined;
  let explained = true;
  for (const entry of reader.entries(sessionId)) {
    const { event } = entry;
    state = reduce(state, entry);
    if (event.type === 'snapshot' && event.cycle !== undefined) {
      counts.cycles++;
      if (!explained) counts.silent++;
      explained = false;
    }
    explained ||= event.type === 'dispatch' || state.held !== undefined || isSwitching(state);
    if (event.type === 'cycles-missed') counts.missed += event.count;
    if (event.type === 'alarm' && event.alarm.id === 'defect') counts.defects++;
    if (event.type === 'decision') {
      const { verdict, proposalId, operations } = event.decision;
      counts[verdict]++;
      if (verdict === 'approved') for (const each of operations) allowed.add(proposalId + describeOperations([each]));
    }
    if (event.type === 'command') {
      order = event.order;
      const breaker = order.kind === 'breaker' && event.proposalId + describeOperations([order.operation]);
      if (breaker && !allowed.delete(breaker)) counts.unapproved++;
    }
    if (event.type === 'read-back' && order && event.outcome !== 'not-sent') delivered[order.kind]++;
  }
  reader.close();
  return { ...counts, delivered };
}
