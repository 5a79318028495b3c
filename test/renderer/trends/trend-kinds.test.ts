import { describe, expect, it } from 'vitest';
import { shownTrends, withTrendAt } from '../../../renderer/trends/trend-kinds.ts';

describe('the three trends', () => {
  it('end with the objective until the operator chooses', () => {
    expect(shownTrends([], false)).toEqual(['voltage', 'loading', 'loss']);
    expect(shownTrends([], true)).toEqual(['voltage', 'loading', 'cost']);
  });

  it('replace a stored choice that is unknown, repeated or needs costs, and keep the others in place', () => {
    expect(shownTrends(['curtailment', 'voltage', 'power'], true)).toEqual(['curtailment', 'voltage', 'power']);
    expect(shownTrends(['curtailment', 'voltage', 'power'], false)).toEqual(['loading', 'voltage', 'power']);
    expect(shownTrends(['status', 'status', 'constructor', 'loss'], false)).toEqual(['status', 'voltage', 'loading']);
  });

  it('change places when one that is on show is chosen again', () => {
    expect(withTrendAt(['voltage', 'loading', 'loss'], 0, 'loss')).toEqual(['loss', 'loading', 'voltage']);
    expect(withTrendAt(['voltage', 'loading', 'loss'], 1, 'power')).toEqual(['voltage', 'power', 'loss']);
  });
});
