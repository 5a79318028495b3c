import { describe, expect, it } from 'vitest';
import { SimulatedClock } from '../../../../electron/clock.ts';
import { Alarms } from '../../../../electron/control/alarms/alarms.ts';
import { Recorder } from '../../../../electron/control/recorder.ts';
import { optionId } from '../../../../electron/control/switching/proposal-options.ts';
import { Proposals } from '../../../../electron/control/switching/proposals.ts';
import { DEFAULT_SETTINGS, type Settings } from '../../../../electron/protocol/settings.ts';
import type { SwitchOption } from '../../../../solver/advice/switch-option.ts';
import type { Risk } from '../../../../solver/analysis/contingency/risks.ts';
import { loadCase } from '../../../support/cases.ts';

const outage = { kind: 'line', id: 'D1-E1' } as const;
const exposure = (cutOffMw: number): Risk => ({ kind: 'single-fed', outage, cutOffMw, beforeMw: 0 });
const RADIAL: Risk = { kind: 'radial', outage, islandedBusIds: ['E1'], lostInfeedMw: 200 };
const WORSE: Risk = {
  kind: 'worse-outage',
  wasWithstood: true,
  after: { outage, cutOffMw: 0, collapsedBusIds: [], violations: [] },
};
const OVERLOAD = { quantity: 'line-flow', elementId: 'D1-E1', value: 310, limit: 300, unit: 'MW' } as const;

function opening(lineId: string, fields: Partial<SwitchOption> = {}): SwitchOption {
  const result = { lossMw: 20, lineMw: [], violations: [] };
  const operations = [{ lineId, action: 'open' as const }];
  return {
    operations,
    before: result,
    after: result,
    savingMw: 1,
    savingShare: 0.05,
    relieves: [],
    steps: [],
    ...fields,
  };
}
const a = (fields?: Partial<SwitchOption>) => opening('A', fields);
const b = (fields?: Partial<SwitchOption>) => opening('B', fields);

/** A proposal to open A stands. Each search gives its options in the order of its ranking. */
function standing(option: SwitchOption, settings: Partial<Settings> = {}) {
  const clock = new SimulatedClock();
  const recorder = new Recorder({ append() {} }, clock, {
    softwareVersion: '',
    grid: loadCase('b4-modified'),
    plant: { kind: 'emulator', name: '' },
    link: {},
    settings: { ...DEFAULT_SETTINGS, ...settings },
    mode: 'dispatch',
  });
  const proposals = new Proposals({ clock, recorder, alarms: new Alarms(recorder, clock) });
  const reasons: string[] = [];
  recorder.subscribe(([{ event }]) => event.type === 'proposal-withdrawn' && reasons.push(event.reason));
  const shown = () => recorder.state.proposals[0];
  function search(times: number, ...options: SwitchOption[]): string {
    for (let time = 0; time < times; time++) {
      const known = options.filter((each) => shown()?.options.some(({ id }) => id === optionId(each)));
      proposals.take({ options, proposed: known.map((each) => ({ option: each, worthwhile: true })), solveMs: 1 });
    }
    return shown().options[0].id;
  }
  proposals.raise('solver', [option]);
  return { recorder, proposals, reasons, shown, search };
}

describe('a standing proposal', () => {
  it.each<[RegExp, Partial<SwitchOption>, Partial<SwitchOption>]>([
    [/puts no load at risk/, { risks: [exposure(200)] }, { risks: [WORSE] }],
    [/second path/, { risks: [RADIAL] }, { risks: [WORSE] }],
    [/fewer risks/, { risks: [WORSE] }, {}],
    [/safe switching sequence/, { obstacle: 'No dispatch was found.' }, {}],
    [/relieves more/, { relieves: [OVERLOAD] }, { relieves: [OVERLOAD, { ...OVERLOAD, elementId: 'A1-B4' }] }],
    [/secures more/, {}, { secures: [outage] }],
  ])('gives way to an option that ranks first and is safer: %s', (reason, ofA, ofB) => {
    const { search, shown, reasons } = standing(a(ofA));
    expect(search(1, b(ofB), a(ofA))).toBe('open A');
    expect(search(1, b(ofB), a(ofA))).toBe('open B');
    expect(shown().id).toBe('P2');
    expect(reasons).toEqual([expect.stringMatching(reason)]);
    expect(reasons[0]).toContain('open B');
  });

  it.each<[string, Partial<SwitchOption>, Partial<SwitchOption>]>([
    ['only saves more', { risks: [WORSE] }, { risks: [WORSE], savingMw: 1.5 }],
    ['was not screened', { risks: [exposure(200), WORSE] }, { risks: [{ kind: 'outages-unchecked' }] }],
    ['has fewer risks but exposes more load', { risks: [exposure(20), WORSE] }, { risks: [exposure(200)] }],
  ])('stays when the first option %s', (_, ofA, ofB) => {
    expect(standing(a(ofA)).search(10, b(ofB), a(ofA))).toBe('open A');
  });

  it.each([1, 2])('stays when a risk comes and goes with each search (raised after %i)', (raiseAfterCycles) => {
    const { search, reasons } = standing(a(), { raiseAfterCycles });
    for (let turn = 0; turn < 10; turn++) {
      search(1, b(), a({ risks: [WORSE] }));
      search(1, a(), b());
    }
    expect(reasons).toEqual([]);
  });

  it('returns to the option that it replaced only once that has stayed safer for longer', () => {
    const { search, reasons } = standing(a());
    for (let turn = 0; turn < 10; turn++) {
      search(3, b(), a({ risks: [WORSE] }));
      search(3, a(), b({ risks: [WORSE] }));
    }
    expect(reasons).toHaveLength(1);
    expect(search(3, a(), b({ risks: [WORSE] }))).toBe('open A');
  });

  it('makes room among its alternatives for one that keeps every second path', () => {
    const radial = ['A', 'C', 'D'].map((lineId) => opening(lineId, { risks: [RADIAL] }));
    const { search, shown } = standing(radial[0]);
    search(2, ...radial);
    search(2, ...radial, b());
    expect(shown().options.map(({ id }) => id)).toEqual(['open A', 'open C', 'open B']);
  });

  it('is not replaced while it is selected', () => {
    const risky = a({ risks: [exposure(200)] });
    const { search, recorder } = standing(risky);
    const selection = { proposalId: 'P1', optionId: 'open A', expiresAtMs: 30_000 };
    recorder.note({ type: 'selected', selection, operator: 'A' });
    expect(search(5, b(), risky)).toBe('open A');
    recorder.note({ type: 'selection-ended', proposalId: 'P1', reason: '' });
    expect(search(1, b(), risky)).toBe('open B');
  });

  it('does not give way to an option that was rejected', () => {
    const risky = a({ risks: [exposure(200)] });
    const { search, proposals, shown } = standing(b());
    proposals.suppress(shown());
    proposals.raise('solver', [risky]);
    expect(search(5, b(), risky)).toBe('open A');
  });
});
