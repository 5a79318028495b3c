import { createPinia, setActivePinia } from 'pinia';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { isReactive } from 'vue';
import type { Entry } from '../../../electron/protocol/events.ts';
import type { Gateway, Push } from '../../../electron/protocol/gateway.ts';
import { reduce } from '../../../electron/protocol/reducer.ts';
import { DEFAULT_SETTINGS } from '../../../electron/protocol/settings.ts';
import { useLiveStore } from '../../../renderer/stores/live.ts';
import { loadCase } from '../../support/cases.ts';

const header = {
  softwareVersion: '1',
  grid: loadCase('b4-modified'),
  link: {},
  settings: DEFAULT_SETTINGS,
  plant: { kind: 'emulator', name: 'Emulator' } as const,
  mode: 'dispatch' as const,
};
const start: Entry = { seq: 1, utcMs: 0, elapsedMs: 0, event: { type: 'session-started', header } };
const signIn = (seq: number): Entry => ({
  seq,
  utcMs: 0,
  elapsedMs: 0,
  event: { type: 'signed-in', operator: `No. ${seq}` },
});

/** A main process whose log the test writes, and whose pushes it may lose or repeat. */
async function attached(speed = 1) {
  const log = [start];
  let push!: (push: Push) => void;
  const view = () => ({
    host: 'browser',
    inControl: true,
    live: { source: 's', state: log.reduce(reduce, undefined), nowMs: 0, speed },
  });
  const gateway = {
    request: async () => ({ ok: true, value: view() }),
    subscribe: (listener: typeof push) => void (push = listener),
  };
  const live = useLiveStore();
  await live.attach(gateway as unknown as Gateway);
  return { live, log, send: (...entries: Entry[]) => push({ kind: 'entries', entries }) };
}

beforeEach(() => {
  vi.useFakeTimers();
  setActivePinia(createPinia());
});
afterEach(() => vi.useRealTimers());

test('each entry is folded once and handed on with its own state, which stays plain data', async () => {
  const { live, send } = await attached();
  const heard: unknown[] = [];
  live.onEntry((entry, state) => heard.push([entry.seq, state.operator]));
  send(signIn(2), signIn(3));
  send(signIn(3));
  expect(heard).toEqual([
    [2, 'No. 2'],
    [3, 'No. 3'],
  ]);
  expect(isReactive(live.state)).toBe(false);
});

test('after a gap in the entries nothing is folded, and the whole view is fetched again', async () => {
  const { live, log, send } = await attached();
  log.push(signIn(2), signIn(3));
  send(signIn(3));
  expect(live.state!.at.seq).toBe(1);
  await vi.advanceTimersByTimeAsync(0);
  expect(live.state!.at.seq).toBe(3);
});

test('in silence the clock runs on, so that data goes stale, but a fast one does not run ahead of a slow solver', async () => {
  const { live } = await attached(100);
  vi.advanceTimersByTime(4000);
  expect(live.nowMs).toBe(5000);
  vi.advanceTimersByTime(16_000);
  expect(live.nowMs).toBe(20_000);
});

test('the screen follows when the numbering steps back after dropped entries', async () => {
  const { live, log, send } = await attached();
  send(signIn(2), signIn(3), signIn(4));
  log.push({ ...signIn(2), event: { type: 'entries-dropped', sinceMs: 0, counts: {}, state: live.state! } });
  send(log[1]);
  await vi.advanceTimersByTimeAsync(0);
  send(signIn(3));
  expect(live.state!.operator).toBe('No. 3');
});
