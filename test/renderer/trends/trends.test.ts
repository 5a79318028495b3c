import { describe, expect, it } from 'vitest';
import type { ConsoleEvent } from '../../../electron/protocol/events.ts';
import { sampleAfter } from '../../../electron/protocol/trends.ts';
import { knownAt, samplesIn } from '../../../renderer/trends/history.ts';
import { loadingPanel } from '../../../renderer/trends/loading-panel.ts';
import { lossPanel, powerPanel, voltagePanel } from '../../../renderer/trends/panels.ts';
import { statusPanel } from '../../../renderer/trends/status-panel.ts';
import { pannedTime, timeTicks, windowOf, zoomedTime } from '../../../renderer/trends/time-window.ts';
import { spreadApart, valueAxis } from '../../../renderer/trends/value-axis.ts';
import type { GridCase } from '../../../solver/case/case.ts';
import { withOperations } from '../../../solver/case/topology.ts';
import { loadCase } from '../../support/cases.ts';
import { dispatched, lostReading, reading, stateAfter } from '../../support/staged-events.ts';

const b4 = loadCase('b4-modified');
const mesh = loadCase('mesh-100');
const MINUTE = 60_000;

/** One sample a second, from 4 s on. */
function inputs(grid: GridCase, ...events: ConsoleEvent[]) {
  const samples = events.map((event, index) => {
    const state = stateAfter(grid, ...dispatched(grid), ...events.slice(0, index + 1));
    return sampleAfter({ ...state.at, event }, state)!;
  });
  return { grid, samples, window: { fromMs: 0, toMs: MINUTE }, textRows: 11 };
}

const opened = (grid: GridCase, lineId: string) => reading(withOperations(grid, [{ lineId, action: 'open' }]));

describe('the panels', () => {
  it('name the most loaded lines and the selected one, against the limit that was in force', () => {
    const flows = reading(b4, 1, { lineMw: b4.lines.map((_, line) => -30 * line) });
    const override = { kind: 'line-derate', elementId: 'C2-D1', limitMw: 20, operator: 'Trainee' } as const;
    const given = inputs(b4, flows, { type: 'override-set', override }, flows, lostReading(b4));
    const samples = given.samples.filter(Boolean);
    const panel = loadingPanel({ ...given, samples, selected: { kind: 'line', id: 'D1-E1' } });
    expect(panel.readingsAt(samples[1]).map(({ name, text }) => `${name} ${text}`)).toEqual([
      'D1-E1 20%',
      'C2-D1 150%',
      'B4-B2b 90%',
      'B4-B2a 80%',
    ]);
    expect(panel.curves.find(({ name }) => name === 'C2-D1')!.dots.map(([, value]) => value)).toEqual([10, 150, NaN]);
    expect(new Set(panel.readingsAt(samples[1]).map(({ colour }) => colour)).size).toBe(4);
  });

  it('break every curve at a bad reading and at missed cycles', () => {
    const given = inputs(
      b4,
      reading(b4),
      lostReading(b4),
      reading(b4),
      { type: 'cycles-missed', count: 3 },
      reading(b4),
    );
    const curves = [voltagePanel, powerPanel, lossPanel]
      .flatMap((panel) => panel(given).curves)
      .filter(({ name }) => name !== 'Limit');
    expect(curves).toHaveLength(7 + 6 + 2);
    for (const { dots } of curves)
      expect(dots.map(([, value]) => Number.isNaN(value))).toEqual([false, true, false, true, false]);
  });

  it('show voltages with the limit that they are nearer to, unflattened by a dead bus', () => {
    const panel = voltagePanel(inputs(b4, reading(b4, 1, { busPu: [1.05, 1.04, 0, 1.04, 1.04, 1.04, 1.04] })));
    expect(panel.curves.filter(({ name }) => name === 'Limit').map(({ dots }) => dots[0][1])).toEqual([1.06 * 380]);
    expect(panel.least).toBeGreaterThan(390);
  });

  it('use per unit where the grid has two voltage levels', () => {
    const grid = loadCase('cigre-b4');
    expect(voltagePanel(inputs(grid, reading(grid))).note).toMatch(/^pu/);
  });

  it('draw 100 buses by their extremes and the selected one, and name the extremes at the cursor', () => {
    const busPu = mesh.buses.map((_, bus) => (bus === 41 ? 1.055 : bus === 7 ? 0.99 : 1));
    const given = { ...inputs(mesh, reading(mesh, 1, { busPu })), selected: { kind: 'converter', id: 'C1' } as const };
    const panel = voltagePanel(given);
    expect(panel.curves.flatMap(({ name }) => name ?? [])).toEqual(['Limit', 'Max', 'Min', '1']);
    expect(panel.readingsAt(given.samples[0]).map(({ name }) => name)).toEqual(['Highest: 42', 'Lowest: 8', '1']);
  });

  it('draw a line as open from the reading that finds it so to the one that finds it closed, and not through a gap', () => {
    const open = opened(b4, 'C2-D1');
    const { curves, ticks } = statusPanel(inputs(b4, reading(b4), open, open, lostReading(b4), open, reading(b4)));
    const bars = curves[1].dots.filter(([, lane]) => !Number.isNaN(lane));
    expect(bars.map(([elapsedMs]) => elapsedMs)).toEqual([5000, 6000, 8000, 9000]);
    expect(new Set(bars.map(([, lane]) => ticks.get(lane)))).toEqual(new Set(['C2-D1']));
  });

  it('show a line that has only just opened', () => {
    const [[fromMs], [toMs]] = statusPanel(inputs(b4, reading(b4), opened(b4, 'C2-D1'))).curves[1].dots;
    expect(toMs - fromMs).toBeGreaterThan(MINUTE / 100);
  });

  it('give a lane of its own, among 150 lines, to one that was open', () => {
    expect([...statusPanel(inputs(mesh, opened(mesh, '1-41'), reading(mesh))).ticks.values()]).toEqual([
      '1-41',
      '149 more',
    ]);
  });

  it('are drawn with no samples at all', () => {
    for (const panel of [voltagePanel, powerPanel, statusPanel, lossPanel]) {
      const { least, most } = panel(inputs(b4));
      expect(most - least).toBeGreaterThan(0);
    }
  });
});

describe('history', () => {
  const { samples } = inputs(b4, ...Array.from({ length: 6 }, () => reading(b4)));

  it('is cut to the window and one sample either side', () => {
    expect(samplesIn(samples, { fromMs: 5500, toMs: 7500 }).map(({ elapsedMs }) => elapsedMs)).toEqual([
      5000, 6000, 7000, 8000,
    ]);
  });

  it('holds nothing from after the state on show', () => {
    const state = stateAfter(b4, ...dispatched(b4), reading(b4), reading(b4));
    const marker = (seq: number) => ({ seq, elapsedMs: 5000, utcMs: 0, kind: 'approved', label: '' }) as const;
    expect(knownAt({ samples, markers: [marker(6), marker(7)] }, state)).toEqual({
      samples: samples.slice(0, 2),
      markers: [marker(6)],
    });
  });
});

describe('the time window', () => {
  const nowMs = 60 * MINUTE;
  const window = windowOf({ spanMs: 10 * MINUTE }, nowMs);

  it('follows the present, and never reaches past it when a replay goes back', () => {
    expect(window).toEqual({ fromMs: 50 * MINUTE, toMs: nowMs });
    expect(windowOf({ spanMs: 2 * MINUTE, endMs: nowMs }, 5 * MINUTE)).toEqual({
      fromMs: 3 * MINUTE,
      toMs: 5 * MINUTE,
    });
    expect(windowOf({ spanMs: Infinity }, 2000)).toEqual({ fromMs: 0, toMs: MINUTE });
  });

  it('zooms about the cursor, and out as far as the whole session', () => {
    expect(windowOf(zoomedTime(window, 2, 0.5, nowMs), nowMs)).toEqual({ fromMs: 52.5 * MINUTE, toMs: 57.5 * MINUTE });
    expect(zoomedTime(window, 0.1, 0.5, nowMs)).toEqual({ spanMs: Infinity });
  });

  it('stops following when panned back, and follows again at the present', () => {
    expect(pannedTime(window, -99, nowMs)).toEqual({ spanMs: 10 * MINUTE, endMs: 10 * MINUTE });
    expect(pannedTime(window, 0.1, nowMs)).toEqual({ spanMs: 10 * MINUTE });
  });

  it('has ticks at round times of day', () => {
    const ticks = timeTicks(window, Date.UTC(2025, 0, 1, 8, 1, 30), 150);
    expect([...ticks]).toEqual([
      [53.5 * MINUTE, '08:55'],
      [58.5 * MINUTE, '09:00'],
    ]);
  });
});

describe('an axis', () => {
  it('holds its values between round ticks, even when they are all the same', () => {
    expect([...valueAxis([-480, 520], 10, 5).ticks.values()]).toEqual(['−500', '0', '500']);
    const { least, most } = valueAxis([3, 3], 0.1, 5);
    expect([least < 3, most > 3]).toEqual([true, true]);
  });

  it('has its curves’ names moved apart, in order and within its height', () => {
    expect(spreadApart([99, 10, 98, 12], 10, 100)).toEqual([100, 10, 90, 20]);
  });
});
