import { z } from 'zod';
import type { Costs } from '../../costs.ts';
import { type CostPoint, lowerHull } from '../cost-points.ts';
import type { Notes } from '../notes.ts';
import { byIndex, type Net, type Row } from './net.ts';

const REACTIVE_TERMS = ['cq0_eur', 'cq1_eur_per_mvar', 'cq2_eur_per_mvar2'];
const REACTIVE_COSTS = 'the costs of reactive power';
/** From, to and price. */
const segmentsSchema = z.array(z.tuple([z.number(), z.number(), z.number()])).min(1);

/** Those of `poly_cost` and `pwl_cost`, by the row of their generator. */
export function readCosts(net: Net, generatorTables: readonly string[], notes: Notes): Map<Row, Costs> {
  const tables = new Map<unknown, Map<string, Row>>(generatorTables.map((name) => [name, byIndex(net.rows(name))]));
  const costs = new Map<Row, Costs>();
  for (const row of [...net.rows('poly_cost'), ...net.rows('pwl_cost')]) {
    const units = tables.get(row.raw('et'));
    if (!units) {
      notes.warnings.leftOut('the costs of anything but generators and external grids', row.label);
    } else if (row.table === 'pwl_cost' && row.oneOf('power_type', ['p', 'q']) === 'q') {
      notes.warnings.leftOut(REACTIVE_COSTS, row.label);
    } else {
      const unit = row.target('element', String(row.raw('et')), units);
      if (costs.has(unit)) throw row.refusal('element', `${unit.label} has a cost already`);
      costs.set(unit, row.table === 'pwl_cost' ? piecewiseCost(row, notes) : polynomialCost(row, notes));
    }
  }
  if (costs.size === 0) notes.routine.assumed('no generator has a cost, so the least loss is sought');
  return costs;
}

function polynomialCost(row: Row, notes: Notes): Costs {
  if (REACTIVE_TERMS.some((column) => row.value(column, 0) !== 0)) notes.warnings.leftOut(REACTIVE_COSTS, row.label);
  return {
    fixedCostPerH: row.value('cp0_eur', 0) || undefined,
    costPerMwh: row.value('cp1_eur_per_mw', 0),
    costPerMw2h: row.value('cp2_eur_per_mw2', 0) || undefined,
  };
}

/** The line of the first segment passes through the origin. */
function piecewiseCost(row: Row, notes: Notes): Costs {
  const segments = segmentsSchema.safeParse(row.raw('points')).data;
  if (!segments) throw row.refusal('points', 'must be a list of [from, to, price]');
  const [[firstMw, , firstPrice]] = segments;
  const points: CostPoint[] = [{ pMw: firstMw, costPerH: firstMw * firstPrice }];
  for (const [fromMw, toMw, price] of segments) {
    const last = points[points.length - 1];
    if (fromMw !== last.pMw || toMw < fromMw)
      throw row.refusal('points', 'each segment must rise, and start where the one before ends');
    if (toMw > fromMw) points.push({ pMw: toMw, costPerH: last.costPerH + price * (toMw - fromMw) });
  }
  if (points.length === 1) return { costPerMwh: firstPrice };
  const costPoints = lowerHull(points);
  if (costPoints.length < points.length)
    notes.warnings.assumed('a cost that is not convex is replaced by its lower convex hull', row.label);
  return { costPoints };
}
