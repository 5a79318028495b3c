import { expect, test } from 'vitest';
import { DEFAULT_SETTINGS } from '../../../electron/protocol/settings.ts';
import type { ConsoleState } from '../../../electron/protocol/state.ts';
import { conditionOf } from '../../../renderer/frame/condition.ts';
import { loadCase } from '../../support/cases.ts';

const grid = loadCase('b4-modified');
const snapshot = {
  faults: [],
  busPu: grid.buses.map(() => 1),
  converterMw: [],
  lineMw: grid.lines.map(() => 0),
  converterAvailable: [],
  loadMw: [425, 480],
};
const reading = { snapshot };
const healthy = {
  plant: { name: 'Rig 1' },
  mode: 'dispatch',
  settings: DEFAULT_SETTINGS,
  endpoints: [],
  alarms: [],
  grid,
  overrides: [],
  proposals: [],
  reading,
  goodReading: reading,
  dispatch: { status: 'optimal' },
};
const condition = (changes: object, stale = false) =>
  conditionOf({ ...healthy, ...changes } as unknown as ConsoleState, stale);

const overload = { quantity: 'line-flow', elementId: 'L1', value: 340, limit: 300, unit: 'MW' };
const emergency = { dispatch: { status: 'emergency', violations: [overload, overload], reliefMw: 53 } };

test('an emergency names a limit in the way and the relief, and claims no dispatch in Monitor', () => {
  expect(condition(emergency).text).toMatch(/^L1 flow 340.0.MW, limit 300.0.MW, and 1 more\..*53.0.MW/);
  expect(condition(emergency).title).toBe('Emergency dispatch');
  expect(condition({ ...emergency, mode: 'monitor' }).title).toBe('No feasible dispatch');
});

const loadedTo = (shares: Record<string, number>) => ({
  ...snapshot,
  lineMw: grid.lines.map(({ id, limitMw = 0 }) => limitMw * (shares[id] ?? 0)),
});
const alarmOn = (lineId: string) => ({ id: `loading:${lineId}`, priority: 'high', message: '', shelvedUntilMs: 1 });

test('the headline names the worst violation as it is now, whatever the order of the case or of the alarms', () => {
  const violations = [overload, { ...overload, elementId: 'L2', value: 480 }];
  expect(condition({ dispatch: { status: 'emergency', violations } }).text).toMatch(/^L2 flow 480/);
  const goodReading = { snapshot: loadedTo({ 'C2-D1': 1.34, 'D1-E1': 1.6 }) };
  expect(condition({ alarms: ['C2-D1', 'D1-E1'].map(alarmOn), goodReading }).text).toMatch(/^D1-E1 flow 480.*1 more/);
});

test('a value just beyond its limit is not printed as the limit', () => {
  const text = (value: number) =>
    condition({ dispatch: { status: 'emergency', violations: [{ ...overload, value }] } }).text;
  expect(text(300.004)).toMatch(/300\.004.MW, limit 300\.000.MW/);
  expect(text(300)).toMatch(/at its limit of 300\.0.MW/);
});

test('an emergency names the switch before any shedding, and then what is ordered against what is achieved', () => {
  const proposals = [{ urgent: true, options: [{ operations: [{ lineId: 'L2', action: 'open' }] }] }];
  expect(condition({ ...emergency, proposals }).text).toMatch(/more\. Proposed: Open L2\.$/);
  const overrides = [{ kind: 'load-shed', elementId: 'D-E1', shedMw: 191 }];
  expect(condition({ ...emergency, overrides, shedMw: [0, 120] }).text).toMatch(
    /Shedding D-E1: 191.MW ordered, 120.MW achieved\.$/,
  );
  expect(condition({ overrides, shedMw: [0, 191] }).next).toBe('restore');
  expect(condition({ shedMw: [0, 71] }).title).toBe('Restoring load');
});

test('stale data comes before whatever was worked out from it, with the trouble of the link', () => {
  const endpoints = [{ id: 'box', state: 'down', detail: 'the connection was refused' }];
  expect(condition({ ...emergency, endpoints }, true)).toMatchObject({ title: 'Stale data', next: 'link' });
  expect(condition({ endpoints }, true).text).toContain('The connection was refused.');
});

test('sending nothing is abnormal unless the operator chose it', () => {
  expect(condition({ held: 'A check failed.' }).tone).toBe('medium');
  const settings = { ...DEFAULT_SETTINGS, method: 'local-droop' };
  expect(condition({ held: 'Local droop.', settings })).toMatchObject({ tone: 'waiting', title: 'Local droop' });
});

test('nothing is called normal before the first reading and the first dispatch', () => {
  expect(condition({ reading: undefined }, true).title).toBe('Connecting');
  expect(condition({ dispatch: undefined }).title).toBe('Starting');
  expect(condition({}).tone).toBe('normal');
});

test('load not served leads, then a broken limit, then insecurity, whatever the console is doing', () => {
  const settings = { ...DEFAULT_SETTINGS, security: 'n-1' };
  const insecure = { settings, security: { screening: {}, insecure: [{ kind: 'line', id: 'L1' }] } };
  const overloaded = loadedTo({ 'C2-D1': 1.3 });
  const broken = { alarms: [alarmOn('C2-D1')], goodReading: { snapshot: overloaded } };
  const dead = {
    goodReading: { snapshot: { ...overloaded, busPu: grid.buses.map(({ id }) => (id === 'E1' ? 0 : 1)) } },
  };
  expect(condition(insecure).title).toBe('Not N-1 secure');
  expect(condition({ ...insecure, ...broken }).title).toBe('Limit violation');
  const worst = condition({ ...insecure, ...broken, ...dead, held: 'A check failed.' });
  expect(worst.title).toMatch(/^480.MW not served$/);
  expect(worst.text).toContain('Also: Limit violation; Not N-1 secure; Dispatch held.');
  expect(condition(dead, true).text).toMatch(/^When last seen: 480.MW not served/);
});
