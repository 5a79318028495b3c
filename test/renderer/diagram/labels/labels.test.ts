import { describe, expect, it } from 'vitest';
import type { ProposalOption } from '../../../../electron/protocol/records.ts';
import type { ConsoleState } from '../../../../electron/protocol/state.ts';
import { conditionsOf, loadingStep } from '../../../../renderer/diagram/conditions.ts';
import { FONT_SIZE, requestOf, stillServes } from '../../../../renderer/diagram/labels/label.ts';
import { legibilityAt, sheetOf } from '../../../../renderer/diagram/labels/legibility.ts';
import { shortened } from '../../../../renderer/diagram/labels/names.ts';
import { groundOf, placeAroundHomes, placeLabels } from '../../../../renderer/diagram/labels/place-labels.ts';
import { labelsOf } from '../../../../renderer/diagram/labels/label-text.ts';
import type { Drawing } from '../../../../renderer/diagram/layout/drawing.ts';
import { contains, overlap } from '../../../../renderer/diagram/layout/geometry.ts';
import { withOperations } from '../../../../solver/case/topology.ts';
import { loadCase } from '../../../support/cases.ts';
import { alarmed, lostReading, opening, reading, stateAfter, tripped } from '../../../support/staged-events.ts';
import { draw, oddGrid, overlappingPairs, symbolsOf } from '../support.ts';

const b4 = loadCase('b4-modified');
const measure = (text: string) => 7.4 * text.length;

function layOut(drawing: Drawing, state: ConsoleState, zoom: number, preview?: ProposalOption) {
  const { textScale, detail } = legibilityAt(zoom);
  const requests = labelsOf(state.grid, conditionsOf(state, false, preview), detail).map((label) =>
    requestOf(label, measure, textScale),
  );
  const sheet = sheetOf(drawing, textScale);
  return { requests, sheet, placed: placeLabels(groundOf(drawing), sheet, requests) };
}

function said(
  state: ConsoleState,
  key: string,
  { stale = false, preview = undefined as ProposalOption | undefined } = {},
) {
  const label = labelsOf(state.grid, conditionsOf(state, stale, preview), 'full').find((one) => one.key === key)!;
  const spans = label.forms.at(-1)!.flat();
  const text = spans
    .map((span) => span.text)
    .join(' ')
    .replaceAll('\u00a0', ' ');
  return { text, tone: spans.at(-1)!.tone, marks: label.marks };
}

const withFlow = (flowMw: number) => reading(b4, 1, { lineMw: b4.lines.map(() => flowMw) });

describe('placed labels', () => {
  it('overlap no other label and no symbol, and stay on the sheet, on any grid at any zoom', () => {
    for (const grid of [b4, loadCase('mesh-25'), ...[1, 2, 3, 4, 5, 6].map(oddGrid)]) {
      const drawing = draw(grid);
      const alarms = grid.buses.slice(0, 3).map(({ id }) => alarmed({ kind: 'bus', id }, 'high'));
      const state = stateAfter(grid, reading(grid), ...alarms);
      for (const zoom of [0.15, 0.4, 0.55, 0.7, 1]) {
        const { placed, sheet } = layOut(drawing, state, zoom);
        const boxes = [...placed.values()].map(({ box }) => box);
        expect(boxes.length).toBeGreaterThan(1);
        expect(overlappingPairs(boxes)).toEqual([]);
        expect(symbolsOf(drawing).filter((symbol) => boxes.some((box) => overlap(box, symbol)))).toEqual([]);
        expect(boxes.filter((box) => !contains(sheet, box))).toEqual([]);
      }
    }
  });

  it('say all there is to say of b4-modified at normal zoom, with C2-D1 closed or open', () => {
    for (const grid of [b4, withOperations(b4, [{ lineId: 'C2-D1', action: 'open' }])]) {
      const { requests, placed } = layOut(draw(b4), stateAfter(b4, reading(grid)), 1);
      expect(requests.filter(({ key, sizes }) => placed.get(key)?.form !== sizes.length - 1)).toEqual([]);
    }
  });

  it('keep most names of lines and converters when the details take a third of a small screen', () => {
    const { requests, placed } = layOut(draw(b4), stateAfter(b4, reading(b4)), 0.54);
    const labels = labelsOf(b4, conditionsOf(stateAfter(b4, reading(b4)), false), legibilityAt(0.54).detail);
    const named = labels.filter(({ key, forms }) => forms[placed.get(key)?.form ?? 0].flat()[0].tone === 'name');
    expect(placed.size).toBe(requests.length);
    expect(named.length).toBeGreaterThan((b4.lines.length + b4.converters.length) / 2);
  });

  it('grow fewer as the drawing shrinks, but keep every alarm', () => {
    const grid = loadCase('mesh-25');
    const drawing = draw(grid);
    const alarmedLines = grid.lines.filter((_, index) => index % 6 === 0);
    const state = stateAfter(
      grid,
      reading(grid),
      ...alarmedLines.map(({ id }) => alarmed({ kind: 'line', id }, 'low')),
    );
    const [near, middle, far] = [1, 0.5, 0.2].map((zoom) => layOut(drawing, state, zoom).placed);
    expect(near.size).toBeGreaterThan(middle.size);
    expect(middle.size).toBeGreaterThan(far.size);
    expect(alarmedLines.filter(({ id }) => !far.has(`line:${id}`))).toEqual([]);
  });

  it('ask for the same room whatever their figures, so they do not move from one reading to the next', () => {
    const drawing = draw(b4);
    const [light, heavy] = [3, 290].map((flowMw) => layOut(drawing, stateAfter(b4, withFlow(flowMw)), 1).requests);
    expect(light).toEqual(heavy);
  });

  it('are placed anew when a figure outgrows its room, but not when it shrinks again', () => {
    const drawing = draw(b4);
    const [usual, huge] = [200, 1200].map((flowMw) => layOut(drawing, stateAfter(b4, withFlow(flowMw)), 1).requests[7]);
    expect([stillServes(usual, huge), stillServes(huge, usual)]).toEqual([false, true]);
  });

  it('leave out nothing of a grid that has the room', () => {
    for (const grid of ['cigre-b4', 'mesh-12', 'mesh-25'].map((name) => loadCase(name))) {
      const { requests, placed } = layOut(draw(grid), stateAfter(grid, reading(grid)), 1);
      expect(requests.filter(({ key }) => !placed.has(key))).toEqual([]);
    }
  });

  it.each([1, 0.55, 0.4])('stand still around a line that opens in alarm, at zoom %s', (zoom) => {
    const grid = loadCase('mesh-25');
    const drawing = draw(grid);
    const ground = groundOf(drawing);
    const usual = layOut(drawing, stateAfter(grid, reading(grid)), zoom);
    const moves = grid.lines.map(({ id }, line) => {
      const breakers = grid.lines.map((_, index) => (index === line ? 'open' : 'closed'));
      const state = stateAfter(grid, reading(grid, 1, { breakers }), alarmed({ kind: 'line', id }, 'high'));
      const { requests } = layOut(drawing, state, zoom);
      const placed = placeAroundHomes(ground, usual.sheet, requests, usual.requests, usual.placed);
      expect(placed.has(`line:${id}`)).toBe(true);
      expect(overlappingPairs([...placed.values()].map(({ box }) => box))).toEqual([]);
      const keys = requests.map(({ key }) => key).filter((key) => key !== `line:${id}`);
      return keys.filter((key) => placed.get(key) !== usual.placed.get(key)).length;
    });
    // Only the neighbours whose room it needs.
    expect(Math.max(...moves)).toBeLessThanOrEqual(3);
    expect(moves.filter((count) => count > 0).length).toBeLessThan(grid.lines.length / 3);
  });

  it('are never smaller than 10.5 pixels', () => {
    for (let zoom = 0.03; zoom < 4; zoom *= 1.07)
      expect(FONT_SIZE * zoom * legibilityAt(zoom).textScale).toBeGreaterThanOrEqual(10.5);
  });
});

describe('a label', () => {
  it('gives a line its MW and loading, and is abnormal only past the limit', () => {
    expect(said(stateAfter(b4, withFlow(-300.4)), 'line:C2-D1')).toMatchObject({
      text: 'C2-D1 300 MW 100%',
      tone: 'value',
    });
    expect(said(stateAfter(b4, withFlow(330)), 'line:C2-D1')).toMatchObject({
      text: 'C2-D1 330 MW 110%',
      tone: 'abnormal',
    });
  });

  it('says by a sign which way a bus is outside its limits, but not within the deadband', () => {
    const at = (vPu: number) => said(stateAfter(b4, reading(b4, 1, { busPu: b4.buses.map(() => vPu) })), 'bus:A1');
    expect(at(1.08)).toMatchObject({ text: '▲ A1 410.4 kV', tone: 'abnormal' });
    expect(at(0.9)).toMatchObject({ text: '▼ A1 342.0 kV', tone: 'abnormal' });
    expect(at(1.06001)).toMatchObject({ text: 'A1 402.8 kV', tone: 'value' });
  });

  it('agrees with the thickness of its line about the loading', () => {
    expect([24, -89.9, 179, 269.9, 400].map((flowMw) => loadingStep(flowMw, 300))).toEqual([0, 1, 2, 3, 3]);
    expect(loadingStep(400, undefined)).toBeUndefined();
  });

  it('counts loading against a derated limit, and marks the override', () => {
    const override = { kind: 'line-derate', elementId: 'C2-D1', limitMw: 200, operator: 'Trainee' } as const;
    const state = stateAfter(b4, withFlow(100), { type: 'override-set', override });
    expect(said(state, 'line:C2-D1')).toMatchObject({ text: 'C2-D1 100 MW 50%', marks: [{ kind: 'override' }] });
  });

  it('keeps the last good value and position, as stale, when a reading is lost', () => {
    const opened = withOperations(b4, [{ lineId: 'C2-D1', action: 'open' }]);
    const state = stateAfter(b4, reading(opened, 1, { busPu: b4.buses.map(() => 1.05) }), lostReading(b4));
    expect(said(state, 'bus:A1')).toMatchObject({ text: 'A1 399.0 kV', tone: 'stale' });
    expect(said(state, 'line:C2-D1')).toMatchObject({ text: 'C2-D1 Open', tone: 'stale' });
    expect(said(stateAfter(b4, reading(b4)), 'bus:A1', { stale: true }).tone).toBe('stale');
  });

  it('calls a line tripped while it is locked out after a trip, and otherwise open', () => {
    const opened = reading(withOperations(b4, [{ lineId: 'C2-D1', action: 'open' }]));
    const trip = [opened, tripped('C2-D1')];
    expect(said(stateAfter(b4, ...trip), 'line:C2-D1')).toMatchObject({ text: 'C2-D1 Tripped', tone: 'abnormal' });
    const released = stateAfter(b4, ...trip, { type: 'line-released', lineId: 'C2-D1', operator: 'Trainee' });
    expect(said(released, 'line:C2-D1')).toMatchObject({ text: 'C2-D1 Open', tone: 'value' });
  });

  it('shows a dash, never a zero, before the first reading', () => {
    expect(said(stateAfter(b4), 'converter:Cb-A1').text).toBe('Cb-A1 –');
  });

  it('says in words that a bus is dead or a converter tripped', () => {
    const state = stateAfter(
      b4,
      reading(b4, 1, { busPu: b4.buses.map(() => 0), converterAvailable: b4.converters.map(() => false) }),
    );
    expect([said(state, 'bus:B2').text, said(state, 'converter:Cb-B2').text]).toEqual(['B2 Dead', 'Cb-B2 Tripped']);
  });

  it('calls a converter out only once it has stopped carrying power', () => {
    const override = { kind: 'converter-out', elementId: 'Cb-A1', operator: 'Trainee' } as const;
    const textAt = (powerMw: number) => {
      const read = reading(b4, 1, { converterMw: b4.converters.map(() => powerMw) });
      return said(stateAfter(b4, { type: 'override-set', override }, read), 'converter:Cb-A1').text;
    };
    expect([textAt(400), textAt(-0.03)]).toEqual(['Cb-A1 +400 MW', 'Cb-A1 Out of service']);
  });

  it('carries the most severe standing alarm of its element, and none that is shelved', () => {
    const bus = { kind: 'bus', id: 'A1' } as const;
    const others = [alarmed(bus, 'low'), alarmed(bus, 'medium', { state: 'acknowledged' })];
    for (const high of [{ shelvedUntilMs: 9e6 }, { state: 'returned-unacknowledged' }] as const) {
      const state = stateAfter(b4, alarmed(bus, 'high', high), ...others);
      expect(said(state, 'bus:A1').marks).toEqual([{ kind: 'alarm', priority: 'medium', returned: false }]);
    }
  });

  it('previews flows before and after, counted along the flow after', () => {
    const option = opening(b4);
    const flows = (studyResult: ProposalOption['before'], flowMw: number) => ({
      ...studyResult,
      lineMw: b4.lines.map(() => flowMw),
    });
    const preview = { ...option, before: flows(option.before, 30), after: flows(option.after!, -150) };
    const state = stateAfter(b4, reading(b4));
    expect(said(state, 'line:A1-C2', { preview }).text).toBe('A1-C2 −30 → 150 MW 10 → 50%');
    expect(said(state, `line:${option.operations[0].lineId}`, { preview: option }).text).toMatch(
      /^Open \S+ \d+ → 0 MW$/,
    );
  });

  it('keeps both ends of a long name', () => {
    expect(shortened('Dogger Bank converter platform 2')).toBe('Dogger Ban…latform 2');
  });
});
