import { describe, expect, it, vi } from 'vitest';
import { drawGrid, type Drawing } from '../../../../renderer/diagram/layout/drawing.ts';
import { boxOf, grown, overlap, segmentsOf, sizeOf } from '../../../../renderer/diagram/layout/geometry.ts';
import { withBusAt } from '../../../../renderer/diagram/layout/place-buses.ts';
import { runInSlices, type Work } from '../../../../renderer/diagram/layout/work.ts';
import { indexById } from '../../../../solver/case/topology.ts';
import { loadCase } from '../../../support/cases.ts';
import { centresOf, draw, meetingsOf, oddGrid, offBusbars, overlappingPairs, symbolsOf } from '../support.ts';

const b4 = loadCase('b4-modified');
const nowhere = b4.buses.map(() => undefined);

function expectSound(drawing: Drawing) {
  const { grid, buses, lines } = drawing;
  const symbols = symbolsOf(drawing);
  expect(overlappingPairs(symbols)).toEqual([]);
  expect(meetingsOf(drawing).shared).toBe(0);
  const busIndex = indexById(grid.buses);
  lines.forEach(({ points }, index) => {
    const { from, to } = grid.lines[index];
    expect(overlap(buses[busIndex(from)].bar, boxOf([points[0]]))).toBe(true);
    expect(overlap(buses[busIndex(to)].bar, boxOf([points.at(-1)!]))).toBe(true);
    for (const [a, b] of segmentsOf(offBusbars(points))) {
      expect(a.x === b.x || a.y === b.y).toBe(true);
      expect(symbols.filter((symbol) => overlap(symbol, grown(boxOf([a, b]), 1)))).toEqual([]);
    }
  });
}

describe('a drawing', () => {
  it.each(['b4-modified', 'cigre-b4', 'mesh-12', 'mesh-25', 'mesh-50'])(
    'of %s joins its busbars by right-angled lines that touch no symbol and share no track',
    (name) => {
      const drawing = draw(loadCase(name));
      expectSound(drawing);
      expect(meetingsOf(drawing).crossings).toBeLessThanOrEqual(drawing.lines.length / 15);
    },
  );

  it('is as sound with several grids, lone buses, parallel circuits and any number of stations on a bus', () => {
    for (let seed = 1; seed <= 25; seed++) expectSound(draw(oddGrid(seed)));
  });

  it('gives each of twelve parallel circuits a track of its own', () => {
    const lines = Array.from({ length: 12 }, (_, index) => ({ ...b4.lines[4], id: `circuit ${index}` }));
    expectSound(draw({ ...b4, lines }));
  });

  it('shows b4-modified where its case file says, with generators on top and no crossing', () => {
    const drawing = draw(b4);
    expect(centresOf(drawing)).toEqual(b4.buses.map(({ position }) => position));
    expect(meetingsOf(drawing).crossings).toBe(0);
    const units = drawing.buses.flatMap(({ bays }) =>
      bays.flatMap(({ side, units }) => units.map(({ kind }) => `${kind} ${side}`)),
    );
    expect(new Set(units)).toEqual(new Set(['generator -1', 'load 1']));
  });

  it('does not change when a line is open', () => {
    const opened = { ...b4, lines: b4.lines.map((line, index) => ({ ...line, closed: index !== 1 })) };
    expect({ ...draw(opened, nowhere), grid: b4 }).toEqual(draw(b4, nowhere));
  });
});

describe('positions', () => {
  it('are wider than high when found automatically, and give the same drawing when saved and read back', () => {
    const grid = loadCase('mesh-25');
    const drawing = draw(grid);
    expect(sizeOf(drawing.bounds).width).toBeGreaterThan(1.5 * sizeOf(drawing.bounds).height);
    expect(draw(grid, centresOf(drawing))).toEqual(drawing);
  });

  it('that are given stay, while the other buses find room beside them', () => {
    const given = b4.buses.map(({ position }, index) =>
      index % 2 === 0 ? { x: position!.x + 4000, y: position!.y } : undefined,
    );
    const drawing = draw(b4, given);
    expectSound(drawing);
    expect(centresOf(drawing).filter((_, index) => given[index])).toEqual(given.filter(Boolean));
    expect(sizeOf(drawing.bounds).width).toBeLessThan(1800);
  });

  it.each([1e-3, 1e4])('in a unit %d times ours keep their arrangement', (unit) => {
    const given = b4.buses.map(({ position }) => ({ x: (position!.x + 9000) * unit, y: position!.y * unit }));
    const drawing = draw(b4, given);
    const leftToRight = (points: { x: number }[]) => [...points.keys()].sort((a, b) => points[a].x - points[b].x);
    expectSound(drawing);
    expect(leftToRight(centresOf(drawing))).toEqual(leftToRight(given));
    expect(sizeOf(drawing.bounds).width).toBeLessThan(1500);
  });

  it('that coincide, or lie absurdly far off, still give a sound drawing', () => {
    expectSound(
      draw(
        b4,
        b4.buses.map(() => ({ x: 5, y: 5 })),
      ),
    );
    expectSound(
      draw(
        b4,
        b4.buses.map(({ position }, index) => (index === 2 ? { x: 1e300, y: -1e300 } : position)),
      ),
    );
  });

  it('change for the dragged bus alone, even when it is dropped on another', () => {
    const { buses } = draw(b4);
    const before = buses.map(({ centre }) => centre);
    const after = withBusAt(
      before,
      buses.map(({ halfWidth }) => halfWidth),
      0,
      before[1],
    );
    expect(after.slice(1)).toEqual(before.slice(1));
    expect(after[0]).not.toEqual(before[0]);
    const drawing = draw(b4, after);
    expect(centresOf(drawing)).toEqual(after);
    expectSound(drawing);
  });
});

describe('work in slices', () => {
  function* slow(steps: number): Work<string> {
    for (let step = 0; step < steps; step++) yield void vi.advanceTimersByTime(15);
    return 'done';
  }

  it('is delivered at once when short, later when long, and never once abandoned', () => {
    vi.useFakeTimers();
    const [short, long, abandoned] = [vi.fn(), vi.fn(), vi.fn()];
    runInSlices(slow(1), short);
    expect(short).toHaveBeenCalledWith('done');
    runInSlices(slow(9), abandoned)();
    runInSlices(slow(9), long);
    expect(long).not.toHaveBeenCalled();
    vi.runAllTimers();
    vi.useRealTimers();
    expect(long).toHaveBeenCalledWith('done');
    expect(abandoned).not.toHaveBeenCalled();
  });

  it('can pause a drawing at least once for every line', () => {
    expect([...drawGrid(b4, centresOf(draw(b4)))].length).toBeGreaterThanOrEqual(b4.lines.length);
  });
});
