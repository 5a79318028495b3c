import { expect, test } from 'vitest';
import { shiftsUpTo } from '../../../electron/journal/shift-query.ts';
import { read, realEntries } from './journals.ts';

test('the shifts of a journal of the first release add up to its session, and know nothing of their future', () => {
  const reader = read();
  const session = reader.session(1);
  const summary = reader.summary(session);
  const [current, last] = shiftsUpTo(session, Infinity);
  expect([current.operator, last.operator]).toEqual(['Operator B', 'Operator A']);
  expect([last.approved, last.rejected, current.approved]).toEqual([1, 1, 0]);
  expect(current.alarms + last.alarms).toBe(summary.alarms);
  expect(current.lostMwh + last.lostMwh).toBeCloseTo(summary.lostMwh, 9);
  expect(last.entries.map(({ event }) => event.type)).toContain('decision');
  expect(last.entries.map(({ event }) => event.type)).not.toContain('step-done');

  const decision = realEntries().find(({ event }) => event.type === 'decision')!;
  expect(shiftsUpTo(session, decision.seq - 1)).toMatchObject([{ operator: 'Operator A', approved: 0, rejected: 0 }]);
});
