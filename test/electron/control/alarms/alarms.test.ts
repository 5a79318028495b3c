import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { SimulatedClock } from '../../../../electron/clock.ts';
import { Alarms, type Condition } from '../../../../electron/control/alarms/alarms.ts';
import { Recorder } from '../../../../electron/control/recorder.ts';
import { openJournal } from '../../../../electron/journal/journal.ts';
import { DEFAULT_SETTINGS } from '../../../../electron/protocol/settings.ts';
import { loadCase } from '../../../support/cases.ts';
import { scratchFolder } from '../../../support/mtdc.ts';
import { startConsole } from '../../../support/running-console.ts';

const hot: Condition = { id: 'hot', kind: 'loading', priority: 'medium', message: 'Hot.', advice: 'Cool it.' };

function alarmList() {
  const journal = openJournal(join(scratchFolder(), 'journal.sqlite'));
  onTestFinished(() => journal.close());
  const clock = new SimulatedClock();
  const recorder = new Recorder(journal.beginSession(), clock, {
    softwareVersion: 'test',
    grid: loadCase('b4-modified'),
    link: {},
    settings: DEFAULT_SETTINGS,
    plant: { kind: 'emulator', name: 'Test' },
    mode: 'dispatch',
  });
  const alarms = new Alarms(recorder, clock);
  const alarm = () => recorder.state.alarms.at(0);
  /** Reports 5 s later, and gives the alarm's state. */
  const see = (...conditions: Condition[]) => {
    clock.advance(5000);
    alarms.endExpiredShelving();
    alarms.report('test', conditions);
    return alarm()?.state ?? 'normal';
  };
  return { alarms, alarm, see };
}

describe('an alarm', () => {
  it('leaves the list once it has both returned and been acknowledged, in either order', () => {
    const { alarms, alarm, see } = alarmList();
    expect([see(hot), see()]).toEqual(['unacknowledged', 'returned-unacknowledged']);
    alarms.acknowledge(['hot'], 'A');
    expect(alarm()).toBeUndefined();
    see(hot);
    alarms.acknowledge(['hot'], 'A');
    expect([see(hot), see()]).toEqual(['acknowledged', 'normal']);
  });

  it('waits out its delay both ways, so that a passing condition neither raises nor clears it', () => {
    const { see } = alarmList();
    const slow = { ...hot, delayed: true, lingers: true };
    expect([see(slow), see(slow), see(), see(slow), see(slow)]).toEqual(Array(5).fill('normal'));
    expect([see(slow), see(), see(slow), see(), see()]).toEqual(Array(5).fill('unacknowledged'));
    expect(see()).toBe('returned-unacknowledged');
  });

  it('stays shelved through a return and a new occurrence, until its time is up', () => {
    const { alarms, alarm, see } = alarmList();
    see(hot);
    alarms.acknowledge(['hot'], 'A');
    alarms.shelve('hot', 1, 'A');
    see();
    for (let elapsedS = 10; elapsedS < 60; elapsedS += 5) see(hot);
    expect(alarm()!.shelvedUntilMs).toBe(65_000);
    expect(see(hot)).toBe('unacknowledged');
    expect(alarm()!.shelvedUntilMs).toBeUndefined();
  });

  it('is announced afresh when its priority rises, even from the shelf', () => {
    const { alarms, alarm, see } = alarmList();
    see(hot);
    alarms.acknowledge(['hot'], 'A');
    alarms.shelve('hot', 60, 'A');
    expect(see({ ...hot, priority: 'high' })).toBe('unacknowledged');
    expect(alarm()!.shelvedUntilMs).toBeUndefined();
  });
});

describe('on the plant', () => {
  it('a loading alarm has a deadband and a delay, and is immediate above the short-term limit', async () => {
    const console = await startConsole({ settings: { method: 'local-droop' } });
    const flowMw = Math.abs(console.emulator.truth().lines[0].fromMw);
    const loadTo = async (share: number, seconds: number) => {
      const override = { kind: 'line-derate', elementId: 'A1-C2', limitMw: flowMw / share } as const;
      await console.command({ type: 'set-override', override });
      await console.advance(seconds);
      return console.state().alarms.find(({ id, state }) => id === 'loading:A1-C2' && state === 'unacknowledged')
        ?.priority;
    };
    expect(await loadTo(1.04, 30)).toBeUndefined();
    expect(await loadTo(1.06, 10)).toBeUndefined();
    expect(await loadTo(1.06, 5)).toBe('medium');
    expect(await loadTo(1.04, 30)).toBe('medium');
    expect(await loadTo(1.01, 15)).toBeUndefined();
    expect(await loadTo(1.25, 5)).toBe('high');
  });

  it('a voltage alarm names the bus that leaves its limits', async () => {
    const console = await startConsole();
    await console.advance(0);
    await console.command({ type: 'set-mode', mode: 'monitor' });
    await console.inject({ kind: 'load-step', loadId: 'D-B1', stepMw: -400 });
    await console.advance(15);
    expect(console.state().alarms.find(({ id }) => id === 'voltage:B2')).toMatchObject({
      element: { kind: 'bus', id: 'B2' },
      message: expect.stringMatching(/above its limit of 402.8 kV/),
    });
  });
});
