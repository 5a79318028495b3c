import type { AcGenerator } from '../../ac-case.ts';
import type { Costs } from '../../costs.ts';
import { type CostPoint, lowerHull } from '../cost-points.ts';
import { formatCount, LIMITS } from '../limits.ts';
import type { Notes } from '../notes.ts';
import type { Row } from './row.ts';
import type { AcTables } from './tables.ts';

type AcCosts = Costs & Pick<AcGenerator, 'higherCostTerms'>;

const PIECEWISE = 1;
const POLYNOMIAL = 2;

/** Whether the cost depends on the power. */
export function isPriced({ costPerMwh, costPerMw2h, costPoints, higherCostTerms }: AcCosts): boolean {
  return Boolean(costPerMwh || costPerMw2h || costPoints || higherCostTerms);
}

/** Gives the costs of a row of `gen`; none without a `gencost` table. */
export function acGeneratorCosts({ gen, gencost }: AcTables, notes: Notes): (row: Row, id: string) => AcCosts {
  if (gencost.length === 0) return () => ({});
  if (gencost.length < gen.length) {
    const cause = `the table ends here, but there are ${gen.length} generators`;
    throw gencost[gencost.length - 1].refusal('model', cause);
  }
  if (gencost.length === 2 * gen.length) notes.warnings.leftOut('the costs of reactive power');
  else if (gencost.length > gen.length) notes.warnings.leftOut(`the rows of gencost after the first ${gen.length}`);
  return ({ number }, id) => costsOf(gencost[number - 1], id, notes);
}

export function dcGeneratorCostsOf(row: Row): Costs {
  return polynomial([row.value('idle_cost', 0), row.value('linear_cost', 0), row.notNegative('quadratic_cost', 0)]);
}

function costsOf(row: Row, id: string, notes: Notes): AcCosts {
  const model = row.oneOf('model', [PIECEWISE, POLYNOMIAL]);
  const count = row.notNegative('n');
  if (!Number.isInteger(count) || count > LIMITS.termsOfOneCost) {
    throw row.refusal('n', `must be a whole number up to ${formatCount(LIMITS.termsOfOneCost)}, but is ${count}`);
  }
  if (row.value('startup') !== 0 || row.value('shutdown') !== 0) {
    notes.routine.leftOut('the costs of starting and stopping a generator');
  }
  if (model === POLYNOMIAL) return polynomial(row.valuesAfter('n', count).reverse());

  const points = pointsOf(row, count);
  if (points.length < 2) return polynomial(points.map(({ costPerH }) => costPerH));
  const costPoints = lowerHull(points);
  if (costPoints.length < points.length) {
    notes.warnings.assumed('a piecewise cost that is not convex is replaced by its lower convex hull', id);
  }
  return { costPoints };
}

/** The factors of 1, p, p² and so on. */
function polynomial([fixed = 0, linear = 0, square = 0, ...higher]: number[]): AcCosts {
  const higherCostTerms = higher.slice(0, higher.findLastIndex(Boolean) + 1);
  return {
    fixedCostPerH: fixed || undefined,
    costPerMwh: linear,
    costPerMw2h: square || undefined,
    higherCostTerms: higherCostTerms.length > 0 ? higherCostTerms : undefined,
  };
}

/** Files pad a short curve by repeating a point. */
function pointsOf(row: Row, count: number): CostPoint[] {
  const values = row.valuesAfter('n', 2 * count);
  const points: CostPoint[] = [];
  for (let place = 0; place < count; place++) {
    const [pMw, costPerH] = values.slice(2 * place, 2 * place + 2);
    const last = points.at(-1);
    if (last?.pMw === pMw && last.costPerH === costPerH) continue;
    if (last && pMw <= last.pMw)
      throw row.refusal('n', `the points must rise in power, but ${pMw} follows ${last.pMw}`);
    points.push({ pMw, costPerH });
  }
  return points;
}
