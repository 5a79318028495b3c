import { expect, test } from 'vitest';
import type { Alarm } from '../../../electron/protocol/records.ts';
import { consequencesInBrief, groupsOf } from '../../../renderer/alarms/alarm-groups.ts';
import { announced, callsForSound } from '../../../renderer/alarms/alarm-order.ts';

const alarm = (id: string, rest: Partial<Alarm> = {}): Alarm => ({
  id,
  kind: 'loading',
  priority: 'high',
  message: id,
  advice: '',
  state: 'unacknowledged',
  raisedUtcMs: 0,
  ...rest,
});
const quiet = [
  alarm('returned', { state: 'returned-unacknowledged' }),
  alarm('shelved', { shelvedUntilMs: 1 }),
  alarm('acknowledged', { state: 'acknowledged' }),
  alarm('low', { priority: 'low' }),
];

test('the strip puts the unacknowledged first, by priority and then the newest, and leaves out the shelved', () => {
  const ids = announced([...quiet, alarm('old'), alarm('new', { raisedUtcMs: 5 })]).map(({ id }) => id);
  expect(ids).toEqual(['new', 'old', 'low', 'acknowledged', 'returned']);
});

test('only an active, unacknowledged, unshelved alarm of high priority sounds', () => {
  expect(callsForSound(quiet)).toBe(false);
  expect(callsForSound([...quiet, alarm('high')])).toBe(true);
});

test('an alarm goes under the latest cause that can explain it, and never under one that is shelved or long past', () => {
  const at = (id: string, seconds: number, rest = {}) => alarm(id, { raisedUtcMs: 1000 * seconds, ...rest });
  const shape = (alarms: Alarm[]) =>
    groupsOf(alarms).map(({ cause, consequences }) => [cause.id, ...consequences.map(({ id }) => id)].join(' '));
  const first = [at('trip:A', 0), at('emergency', 0), at('loading:B', 10), at('journal', 5)];
  expect(shape([...first, at('trip:B', 20), at('unserved:D', 20), at('voltage:X', 300)])).toEqual([
    'voltage:X',
    'trip:B unserved:D',
    'trip:A loading:B emergency',
    'journal',
  ]);
  expect(shape([at('trip:A', 0, { shelvedUntilMs: 1 }), at('emergency', 0)])).toEqual(['emergency', 'trip:A']);
  const [{ lead }] = groupsOf([at('trip:A', 0, { state: 'acknowledged' }), at('emergency', 5)]);
  expect(lead.id).toBe('emergency');
});

test('the strip gives the most severe kind of consequence, and no one figure of several overloads', () => {
  const overload = (id: string) => alarm(`loading:${id}`, { element: { kind: 'line', id } });
  expect(consequencesInBrief([overload('A'), alarm('emergency')])).toBe('loading:A');
  expect(consequencesInBrief([overload('A'), overload('B'), alarm('emergency')])).toBe('2 loading alarms: A, B.');
});
