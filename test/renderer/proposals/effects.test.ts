import { expect, test } from 'vitest';
import { DEFAULT_SETTINGS } from '../../../electron/protocol/settings.ts';
import { caveatOf, redispatchInBrief } from '../../../renderer/proposals/effects.ts';
import { loadCase } from '../../support/cases.ts';

const state = { grid: loadCase('b4-modified'), settings: DEFAULT_SETTINGS, reading: { snapshot: { faults: [] } } };
const option = { savingMw: 0.4, relieves: [], after: { violations: [] } };
const tag = (ofState: object, ofOption: object, origin = 'solver') =>
  caveatOf({ ...state, ...ofState } as never, false, { origin } as never, { ...option, ...ofOption } as never)?.tag;

test('advice is not stood behind on bad data, or once it has become a cost with nothing to relieve', () => {
  expect(tag({}, {})).toBeUndefined();
  expect(tag({ held: 'The plant and the model disagree.' }, {})).toBe('Not checked');
  expect(tag({ reading: { snapshot: { faults: [{}] } } }, {})).toBe('Not checked');
  expect(tag({}, { savingMw: -0.1 })).toBe('No longer advised');
  expect(tag({}, { savingMw: -0.1, relieves: [{}] })).toBeUndefined();
  expect(tag({}, { savingMw: -0.1 }, 'operator')).toBeUndefined();
});

test('tells where a converter ends from its intermediate set-points', () => {
  const moves = [
    { id: 'Sea', fromMw: 500, viaMw: [235], toMw: 719 },
    { id: 'Coast', fromMw: 100, viaMw: [90], toMw: 50 },
  ];
  expect(redispatchInBrief(moves).replace(/\s/g, ' ')).toBe(
    'Sea +500 → +719 MW (intermediate: +235), Coast +100 → +50 MW',
  );
});
