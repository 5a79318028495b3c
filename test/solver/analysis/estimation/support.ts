import { asBuilt } from '../../../../electron/emulator/as-built.ts';
import { PERFECT_PLANT } from '../../../../electron/protocol/imperfections.ts';
import { Estimator } from '../../../../solver/analysis/estimation/estimator.ts';
import { byMeter, defaultMeters, errorsOf, METER_LISTS } from '../../../../solver/analysis/estimation/meters.ts';
import type { Scan } from '../../../../solver/analysis/estimation/scan.ts';
import { caseSetPoints } from '../../../../solver/analysis/power-flow/set-points.ts';
import type { GridCase } from '../../../../solver/case/case.ts';
import { normal, randomFor } from '../../../../solver/numerics/random.ts';
import { snapshotOf } from '../../../support/snapshots.ts';

const TOLERANCE = { mw: 15, pu: 0.004 };

export function built(grid: GridCase, seed: number) {
  return asBuilt(grid, { ...PERFECT_PLANT, rSpread: 0.15, stationLoss: 0.01 }, seed);
}

/** What the meters of `plant` read, against the case `grid`. With a seed they have the errors of their class. */
export function scanned(grid: GridCase, plant = grid, { seed = 0, take = 0, setPoints = caseSetPoints(plant) } = {}) {
  const truth = snapshotOf(plant, setPoints);
  const meters = defaultMeters(grid);
  const readings = byMeter<number | undefined>(grid, (list, index) => {
    const value = truth[list][index];
    if (seed === 0) return value;
    const { gain, offset, noise } = errorsOf(meters[list][index]);
    const [lasting, passing] = [0, 1 + take].map((stream) => randomFor(seed, METER_LISTS.indexOf(list), index, stream));
    return value * (1 + gain * normal(lasting)) + offset * normal(lasting) + noise * normal(passing);
  });
  const suspect = { availableMw: new Set<number>(), dcInjections: new Set<number>() };
  const scan: Scan = { grid: { ...grid, loads: plant.loads }, readings, entered: new Set(), suspect };
  return { scan, truth };
}

export function assessed(scan: Scan, estimator = new Estimator(scan.grid, defaultMeters(scan.grid)), atS = 0) {
  return estimator.assess(scan, atS, TOLERANCE);
}

/** An estimator that has seen the plant read right, long enough ago that no change since counts as motion. */
export function afterAGoodScan(grid: GridCase, plant = grid, seed = 0) {
  const estimator = new Estimator(grid, defaultMeters(grid));
  assessed(scanned(grid, plant, { seed, take: 9 }).scan, estimator, -1000);
  return estimator;
}
