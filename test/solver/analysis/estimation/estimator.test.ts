import { describe, expect, it } from 'vitest';
import { Estimator } from '../../../../solver/analysis/estimation/estimator.ts';
import { combined, LeastSquares } from '../../../../solver/analysis/estimation/least-squares.ts';
import { defaultMeters, METER_LISTS } from '../../../../solver/analysis/estimation/meters.ts';
import { BOUNDS, withModel } from '../../../../solver/analysis/estimation/plant-model.ts';
import { caseSetPoints } from '../../../../solver/analysis/power-flow/set-points.ts';
import type { GridCase } from '../../../../solver/case/case.ts';
import { withOperations } from '../../../../solver/case/topology.ts';
import { ratedLossMw } from '../../../../solver/model/elements/station-loss.ts';
import { seededRandom } from '../../../../solver/numerics/random.ts';
import { loadCase, withLoads } from '../../../support/cases.ts';
import { afterAGoodScan, assessed, built, scanned } from './support.ts';

const b4 = loadCase('b4-modified');
const rms = (values: number[]) => Math.hypot(...values) / Math.sqrt(values.length);
const scaled = (grid: GridCase, factor: (id: string) => number) => ({
  ...grid,
  lines: grid.lines.map((line) => ({ ...line, resistanceOhm: factor(line.id) * line.resistanceOhm })),
});

it('least squares gives the weighted mean, with its deviation and the residuals of the textbook', () => {
  const fit = new LeastSquares();
  const root = fit.unknown(1, 100);
  const square = combined([root], (value) => value ** 2);
  fit.require(square, 10, 1);
  fit.require(square, 20, 2);
  expect(fit.solve()).toBe(true);
  expect(fit.valueOf(square)).toBeCloseTo(12, 6);
  expect(fit.deviationOf(square)).toBeCloseTo(Math.sqrt(0.8), 4);
  expect(fit.chiSquared).toBeCloseTo(20, 4);
  for (const row of [0, 1]) expect(fit.normalisedResidual(row)).toBeCloseTo(10 / Math.sqrt(5), 3);
  const random = seededRandom(1);
  expect(rms(Array.from({ length: 2000 }, () => square.at(fit.draw(random)) - 12))).toBeCloseTo(Math.sqrt(0.8), 1);
});

describe('the estimate', () => {
  it.each(['b4-modified', 'real-stations', 'mesh-25', 'cigre-b4', 'microgrid'])('of a faithful %s is exact', (name) => {
    expect(assessed(scanned(loadCase(name)).scan)).toMatchObject({ isExact: true, noiseScale: 0, bad: [] });
  });

  it.each(['b4-modified', 'cigre-b4'])('of an ordinary %s beats the meters, and knows by how much', (name) => {
    const grid = loadCase(name);
    const [read, estimated, inDeviations]: number[][] = [[], [], []];
    for (let seed = 1; seed <= 12; seed++) {
      const { scan, truth } = scanned(grid, built(grid, seed), { seed });
      const { estimate, inconsistency, bad } = assessed(scan);
      expect([inconsistency, bad]).toEqual([undefined, []]);
      truth.lineMw.forEach((trueMw, index) => {
        const errorMw = estimate.valueOf({ list: 'lineMw', index }) - trueMw;
        read.push(scan.readings.lineMw[index]! - trueMw);
        estimated.push(errorMw);
        inDeviations.push(errorMw / estimate.deviationOf({ list: 'lineMw', index }));
      });
    }
    expect(rms(estimated)).toBeLessThan(0.9 * rms(read));
    expect(rms(inDeviations)).toSatisfy((value: number) => value > 0.75 && value < 1.25);
  });

  it('bears a meter that reads a little on a blocked converter', () => {
    const converters = b4.converters.map((each) => ({ ...each, inService: each.id !== 'Cb-E1' }));
    const { scan } = scanned(b4, { ...b4, converters });
    scan.readings.converterMw[5] = 0.05;
    const { inconsistency, bad } = assessed(scan);
    expect([inconsistency, bad]).toEqual([undefined, []]);
  });

  it('says what too few signals leave open', () => {
    const { scan } = scanned(b4);
    scan.readings.lineMw.fill(undefined);
    expect(assessed(scan).inconsistency).toBeUndefined();
    scan.readings.busPu.fill(undefined);
    expect(assessed(scan).inconsistency).toMatchObject({ kind: 'unobservable' });
  });
});

describe('bad data', () => {
  it.each(METER_LISTS)('in any one of %s is named and left out', (list) => {
    const plant = built(b4, 2);
    scanned(b4).scan.readings[list].forEach((_, index) => {
      const { scan, truth } = scanned(b4, plant, { seed: 2 });
      const error = list === 'busPu' ? 0.01 : 40;
      scan.readings[list][index]! += error;
      const { inconsistency, bad } = assessed(scan, afterAGoodScan(b4, plant, 2));
      expect(inconsistency).toBeUndefined();
      expect(bad).toMatchObject([{ source: { list, index } }]);
      expect(Math.abs(bad[0].expected - truth[list][index])).toBeLessThan(error / 4);
    });
  });

  it.each([
    ['a wrong scale', 2],
    ['kW taken for MW', 0.001],
    ['a wrong sign', -1],
  ])('from the first scan on, as with %s, is rejected', (_, factor) => {
    const { scan } = scanned(b4, built(b4, 3), { seed: 3 });
    scan.readings.lineMw[2]! *= factor;
    expect(assessed(scan).inconsistency).toMatchObject({
      kind: 'miswired',
      bad: { source: { list: 'lineMw', index: 2 } },
    });
  });

  it('is rejected where a good meter turns its sign, but not where one is dead from the start', () => {
    const { scan } = scanned(b4);
    scan.readings.lineMw[2]! *= -1;
    expect(assessed(scan, afterAGoodScan(b4)).inconsistency?.kind).toBe('miswired');
    scan.readings.lineMw[2] = 0;
    expect(assessed(scan).inconsistency).toBeUndefined();
  });

  it('in two swapped signals, or in all flows, is rejected', () => {
    const [swapped, reversed] = [scanned(b4).scan, scanned(b4).scan];
    swapped.readings.converterMw.splice(0, 2, ...swapped.readings.converterMw.slice(0, 2).reverse());
    reversed.readings.lineMw = reversed.readings.lineMw.map((mw) => -mw!);
    for (const scan of [swapped, reversed]) expect(assessed(scan).inconsistency).toBeDefined();
  });

  it('is rejected where no third signal tells which of two is wrong', () => {
    const grid = loadCase('cigre-b4');
    const { scan } = scanned(grid);
    scan.readings.busPu[0]! += 0.02;
    expect(assessed(scan).inconsistency?.kind).toBe('ambiguous');
    // Unless one of them was seen to jump.
    expect(assessed(scan, afterAGoodScan(grid)).bad).toMatchObject([{ source: { list: 'busPu', index: 0 } }]);
  });

  it('in what a generator is said to have available is rejected', () => {
    const { scan } = scanned(b4);
    scan.grid.generators = b4.generators.with(0, { ...b4.generators[0], pMaxMw: 300 });
    expect(assessed(scan).inconsistency).toMatchObject({ kind: 'ac-node', converter: 0 });
  });
});

describe.each(['D1-E1', 'A1-B1a', 'B1-B4', 'B4-B2a'])('on %s', (lineId) => {
  const line = b4.lines.findIndex(({ id }) => id === lineId);
  const open = (grid: GridCase) => withOperations(grid, [{ lineId, action: 'open' }]);
  const plant = built(b4, 4);

  it('a wrong breaker indication is named, either way', () => {
    expect(assessed(scanned(b4, open(plant), { seed: 4 }).scan).inconsistency).toEqual({ kind: 'breaker', line });
    expect(assessed(scanned(open(b4), plant, { seed: 4 }).scan).inconsistency).toEqual({ kind: 'breaker', line });
  });

  it('a meter that shows the same flow as that would is not taken for the breaker', () => {
    const dead = scanned(b4, plant, { seed: 4 }).scan;
    const ghost = scanned(open(b4), open(plant), { seed: 4 }).scan;
    [dead.readings.lineMw[line], ghost.readings.lineMw[line]] = [0, 150];
    for (const scan of [dead, ghost]) {
      const { inconsistency, bad } = assessed(scan, afterAGoodScan(b4, plant, 4));
      expect(inconsistency).toBeUndefined();
      expect(bad).toMatchObject([{ source: { list: 'lineMw', index: line } }]);
    }
  });
});

it('a resistance that the case has four times too high is rejected, and is not learned', () => {
  const estimator = new Estimator(b4, defaultMeters(b4));
  const { scan } = scanned(
    scaled(b4, (id) => (id === 'D1-E1' ? 4 : 1)),
    b4,
  );
  expect(assessed(scan, estimator).inconsistency?.kind).toBe('resistance');
  expect(estimator.learned).toBeUndefined();
});

describe('learning', () => {
  /** Loads and voltage levels differ from point to point, with a few scans at each. */
  function taught(plant: GridCase, seed: number) {
    const estimator = new Estimator(b4, defaultMeters(b4));
    const points = [
      [425, 480],
      [838, 150],
      [200, 100],
      [571, 520],
    ];
    points.forEach(([b1, e1], point) => {
      const loaded = withLoads(plant, b1, e1);
      const setPoints = caseSetPoints(loaded).map((each, index) => ({
        ...each,
        vPu: 1 + 0.004 * ((point + index) % 3),
      }));
      for (let take = 6 * point; take < 6 * point + 6; take++) {
        assessed(scanned(b4, loaded, { seed, take, setPoints }).scan, estimator, 5 * take);
      }
    });
    return estimator;
  }

  it('halves the error of the resistances, finds the stations’ losses, and forgets on request', () => {
    const plant = scaled(built(b4, 5), () => 1.2);
    const estimator = taught(plant, 5);
    const errors = ({ lines }: GridCase) =>
      lines.map(({ resistanceOhm }, index) => resistanceOhm / plant.lines[index].resistanceOhm - 1);
    const learned = withModel(b4, estimator.learned!);
    expect(rms(errors(learned))).toBeLessThan(rms(errors(b4)) / 2);
    const [lossMw, trueMw] = [learned, plant].map(({ converters }) => ratedLossMw(converters[1], b4.baseMva));
    expect(Math.abs(lossMw - trueMw)).toBeLessThan(
      Math.min(2 * 1200 * estimator.learned!.extraLoss[1].sigma, trueMw / 2),
    );
    estimator.forget();
    expect(estimator.learned).toBeUndefined();
  });

  it('leaves losses that are right as they are, whatever the meters’ errors suggest', () => {
    expect(withModel(b4, taught(b4, 7).learned!).converters).toEqual(b4.converters);
  });

  it('stays within its bounds', () => {
    const converters = b4.converters.map((each) => ({ ...each, lossAPu: 0.02 }));
    const { extraLoss } = taught({ ...b4, converters }, 6).learned!;
    expect(Math.max(...extraLoss.map(({ value }) => value))).toBe(BOUNDS.extraLoss.most);
  });
});
