import type { AcGenerator } from '../../case/ac-case.ts';
import type { Generator, GridCase } from '../../case/case.ts';
import type { Costs } from '../../case/costs.ts';
import { energisedPart } from '../../case/energisation.ts';
import type { Economics } from '../../case/operating-point.ts';
import { type Affine, minus, times, total } from '../../numerics/affine.ts';
import type { Program } from '../../numerics/conic/program.ts';

type Unit = Generator | AcGenerator;

/** Σ polynomial[k]·pᵏ + Σ rise·max(p − atMw, 0), in money an hour: every kind of cost that a case can give. */
export interface CostCurve {
  polynomial: number[];
  /** In rising order. */
  kinks: { atMw: number; rise: number }[];
}

/** A generator that only produces, at no more than this share of the dearest price, is taken for wind or sun. */
const INTERMITTENT_PRICE_SHARE = 0.1;

export function costCurveOf(costs: Costs & Pick<AcGenerator, 'higherCostTerms'>): CostCurve {
  const { fixedCostPerH = 0, costPerMwh = 0, costPerMw2h = 0, higherCostTerms = [], costPoints = [] } = costs;
  const { scheduleMw, deviationCostPerMwh = 0 } = costs;
  const polynomial = [fixedCostPerH, costPerMwh, costPerMw2h, ...higherCostTerms];
  const kinks: CostCurve['kinks'] = [];
  const addLine = (slope: number, pMw: number, costPerH: number): void => {
    polynomial[0] += costPerH - slope * pMw;
    polynomial[1] += slope;
  };
  if (scheduleMw !== undefined && deviationCostPerMwh > 0) {
    addLine(-deviationCostPerMwh, scheduleMw, 0);
    kinks.push({ atMw: scheduleMw, rise: 2 * deviationCostPerMwh });
  }
  const slopes = costPoints
    .slice(1)
    .map(({ pMw, costPerH }, at) => (costPerH - costPoints[at].costPerH) / (pMw - costPoints[at].pMw));
  slopes.forEach((slope, at) => {
    if (at === 0) addLine(slope, costPoints[0].pMw, costPoints[0].costPerH);
    else if (slope > slopes[at - 1]) kinks.push({ atMw: costPoints[at].pMw, rise: slope - slopes[at - 1] });
  });
  return { polynomial, kinks: kinks.sort((one, other) => one.atMw - other.atMw) };
}

export function costAt({ polynomial, kinks }: CostCurve, pMw: number): number {
  const smooth = polynomial.reduceRight((sum, factor) => sum * pMw + factor, 0);
  return kinks.reduce((sum, { atMw, rise }) => sum + rise * Math.max(pMw - atMw, 0), smooth);
}

/** The kinks' part of a cost in any kind of program, with `p` per unit on `baseMw`. */
export function kinkCost(
  program: Pick<Program, 'variable' | 'atMost'>,
  { kinks }: CostCurve,
  { pMinMw, pMaxMw }: Unit,
  p: Affine,
  baseMw: number,
): Affine {
  const parts = kinks.map(({ atMw, rise }) => {
    if (atMw >= pMaxMw) return 0;
    if (atMw <= pMinMw) return times(rise * baseMw, minus(p, atMw / baseMw));
    const beyond = program.variable(0, (2 * (pMaxMw - atMw)) / baseMw);
    program.atMost(minus(p, atMw / baseMw), beyond);
    return times(rise * baseMw, beyond);
  });
  return total(parts);
}

/** Whether any generator's cost depends on its output. If none does, the least loss is sought. */
export function hasCosts({ generators, acGenerators = [] }: GridCase): boolean {
  const isPriced = (unit: Costs & Pick<AcGenerator, 'higherCostTerms'>): boolean =>
    !!(unit.costPerMwh || unit.costPerMw2h || unit.costPoints?.length || unit.higherCostTerms?.some(Boolean)) ||
    (unit.scheduleMw !== undefined && !!unit.deviationCostPerMwh);
  return generators.some(isPriced) || acGenerators.some(isPriced);
}

export function withoutCosts(grid: GridCase): GridCase {
  const generators = grid.generators.map(({ id, converter, pMinMw, pMaxMw }) => ({ id, converter, pMinMw, pMaxMw }));
  return { ...grid, generators };
}

/** For each generator, and then each AC one, whether the weather sets what it can give. A fixed source counts as wind. */
export function intermittencyOf({ generators, acGenerators = [] }: GridCase): boolean[] {
  const units: Omit<Generator, 'converter'>[] = [...generators, ...acGenerators];
  const dearest = units.reduce((most, { costPerMwh = 0 }) => Math.max(most, costPerMwh), 0);
  return units.map((unit) => {
    const { intermittent, pMinMw, pMaxMw, costPerMwh = 0, costPerMw2h, costPoints, scheduleMw } = unit;
    if (intermittent !== undefined) return intermittent;
    if (pMinMw < 0 || scheduleMw !== undefined || costPerMw2h || costPoints) return false;
    return pMinMw === pMaxMw || (dearest > 0 && costPerMwh <= INTERMITTENT_PRICE_SHARE * dearest);
  });
}

/** What these outputs cost, curtail and leave undone. They are in the order of `OperatingPoint.generators`. */
export function economicsOf(grid: GridCase, outputs: readonly { pMw: number }[]): Economics | undefined {
  if (!hasCosts(grid)) return undefined;
  const intermittent = intermittencyOf(grid);
  const economics = { costPerH: 0, curtailedMw: 0, deviationMw: 0 };
  [...grid.generators, ...(energisedPart(grid).acGenerators ?? [])].forEach((unit, index) => {
    if ('inService' in unit && !unit.inService) return;
    const { pMw } = outputs[index];
    economics.costPerH += costAt(costCurveOf(unit), pMw);
    if (intermittent[index]) economics.curtailedMw += Math.max(unit.pMaxMw - pMw, 0);
    if (unit.scheduleMw !== undefined) economics.deviationMw += Math.abs(pMw - unit.scheduleMw);
  });
  return economics;
}

const PRICE_STEPS = 64;

/**
 * The cheapest way for some generators to give `totalMw` together, or the nearest to it, and the price of one MWh more.
 * Those that tie all stand at the same share of their range.
 */
export function meritOrder(units: readonly Unit[], totalMw: number): { outputsMw: number[]; pricePerMwh: number } {
  const curves = units.map(costCurveOf);
  const supplyAt = (price: number): number[] => units.map((unit, index) => outputAt(unit, curves[index], price));
  const sumOf = (outputsMw: number[]): number => outputsMw.reduce((sum, pMw) => sum + pMw, 0);
  const prices = units.flatMap(({ pMinMw, pMaxMw }, index) => [pMinMw, pMaxMw].map((p) => slopeAt(curves[index], p)));
  const [cheapest, dearest] = [Math.min(...prices), Math.max(...prices)];
  let [low, high] = [cheapest - 1, dearest + 1];
  for (let step = 0; step < PRICE_STEPS && dearest > cheapest; step++) {
    const middle = (low + high) / 2;
    if (sumOf(supplyAt(middle)) < totalMw) low = middle;
    else high = middle;
  }
  const [less, more] = [supplyAt(low), supplyAt(high)];
  const share = Math.min(Math.max((totalMw - sumOf(less)) / (sumOf(more) - sumOf(less)) || 0, 0), 1);
  return {
    outputsMw: less.map((pMw, index) => pMw + share * (more[index] - pMw)),
    pricePerMwh: Math.min(Math.max(high, cheapest), dearest),
  };
}

/** The output that pays best at a price. Terms beyond the square are left out. */
export function outputAt({ pMinMw, pMaxMw }: Unit, { polynomial, kinks }: CostCurve, price: number): number {
  const reach = (slope: number): number =>
    polynomial[2] > 0 ? (price - slope) / (2 * polynomial[2]) : price > slope ? Infinity : -Infinity;
  let slope = polynomial[1];
  let pMw = reach(slope);
  for (const { atMw, rise } of kinks) if (pMw > atMw) pMw = Math.max(atMw, reach((slope += rise)));
  return Math.min(Math.max(pMw, pMinMw), pMaxMw);
}

/** The marginal cost just below `pMw`. Terms beyond the square are left out. */
export function slopeAt({ polynomial, kinks }: CostCurve, pMw: number): number {
  return kinks.reduce(
    (sum, { atMw, rise }) => (pMw > atMw ? sum + rise : sum),
    polynomial[1] + 2 * polynomial[2] * pMw,
  );
}
