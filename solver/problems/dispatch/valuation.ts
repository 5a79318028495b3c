import type { AcGenerator } from '../../case/ac-case.ts';
import type { Generator } from '../../case/case.ts';
import { ratingMw } from '../../case/grid-size.ts';
import type { OperatingPoint } from '../../case/operating-point.ts';
import {
  costAt,
  costCurveOf,
  economicsOf,
  hasCosts,
  kinkCost,
  meritOrder,
  outputAt,
  slopeAt,
} from '../../model/elements/generator.ts';
import type { Network, Station } from '../../model/network.ts';
import { type Affine, minus, type Operand, sum, times, total } from '../../numerics/affine.ts';
import type { Program } from '../../numerics/conic/program.ts';
import { polynomial, scaled } from '../../numerics/nonlinear/expression.ts';
import type { NonlinearProgram } from '../../numerics/nonlinear/program.ts';

type Valued = Network & { valuation?: Valuation };

/**
 * How costs are weighed. A cost can be negative or near zero, so no gap or threshold is a share of it. The optimisers work
 * on what a dispatch costs beyond a grid with no losses and no limits, in MW of loss at `lossPricePerMwh`. With one price
 * everywhere that is the loss itself.
 */
export interface Valuation {
  /** What load would pay on that ideal grid, or 0 where that is negative. */
  systemPricePerMwh: number;
  /** Always above zero. */
  lossPricePerMwh: number;
  /** Below the cost of every dispatch. */
  floorPerH: number;
  /** What the generators behind converters that are out of service cost at no output. */
  idlePerH: number;
  /** The loads less the DC injections. */
  demandMw: number;
}

/** Where the system price is lower, a loss is valued at this share of the generators' median price. */
const LEAST_PRICE_SHARE = 0.1;
/** The objective then keeps the size of a loss of this share of the base power. */
const USUAL_LOSS_SHARE = 0.01;

/** Undefined for a case with no costs. */
export function valuationOf({ grid, baseMw, nodes, stations }: Network): Valuation | undefined {
  if (!hasCosts(grid)) return undefined;
  const running = new Set(stations.flatMap(({ generators }) => generators));
  const units = [
    ...grid.generators.filter((_, index) => running.has(index)),
    ...(grid.acGenerators ?? []).filter(({ inService }) => inService),
  ];
  const demandMw =
    baseMw *
      (stations.reduce((sum, { load }) => sum + load, 0) - nodes.reduce((sum, { injection }) => sum + injection, 0)) +
    (grid.acLoads ?? []).reduce((sum, { pMw }) => sum + pMw, 0);
  const systemPricePerMwh = units.length > 0 ? Math.max(meritOrder(units, demandMw).pricePerMwh, 0) : 0;

  const curves = units.map(costCurveOf);
  // A limit such as 1e9 MW stands for none, and the price there says nothing.
  const reachMw = grid.converters.reduce((sum, converter) => sum + ratingMw(converter), Math.abs(demandMw));
  const priceAt = (at: number, pMw: number): number =>
    Math.abs(slopeAt(curves[at], Math.min(Math.max(pMw, -reachMw), reachMw)));
  const prices = units
    .map(({ pMinMw, pMaxMw }, at) => Math.max(priceAt(at, pMinMw), priceAt(at, pMaxMw)))
    .filter((price) => price > 0)
    .sort((one, other) => one - other);
  const lossPricePerMwh = Math.max(systemPricePerMwh, LEAST_PRICE_SHARE * (prices[prices.length >> 1] ?? 1));

  const idealPerH = units.reduce((sum, unit, at) => {
    const pMw = outputAt(unit, curves[at], systemPricePerMwh);
    return sum + costAt(curves[at], pMw) - systemPricePerMwh * pMw;
  }, systemPricePerMwh * demandMw);
  const idlePerH = grid.generators.reduce(
    (sum, unit, at) => (running.has(at) ? sum : sum + costAt(costCurveOf(unit), 0)),
    0,
  );
  const allowancePerH = USUAL_LOSS_SHARE * baseMw * (lossPricePerMwh - systemPricePerMwh);
  return {
    systemPricePerMwh,
    lossPricePerMwh,
    floorPerH: idealPerH + idlePerH - allowancePerH,
    idlePerH,
    demandMw,
  };
}

/** What the optimisers minimise. */
export function objectiveMwOf({ grid, valuation }: Valued, point: OperatingPoint): number {
  const economics = valuation && economicsOf(grid, point.generators);
  return economics ? (economics.costPerH - valuation.floorPerH) / valuation.lossPricePerMwh : point.lossMw;
}

export function costPerHAt({ floorPerH, lossPricePerMwh }: Valuation, objectiveMw: number): number {
  return floorPerH + lossPricePerMwh * objectiveMw;
}

/** The outputs of a station's generators, which add up to `net` and its load. */
export function addOutputs(
  program: Pick<Program, 'variable'>,
  { grid, baseMw }: Network,
  station: Station,
  net: Affine,
): { unit: Generator; p: Affine }[] {
  const units = station.generators.map((index) => grid.generators[index]);
  const others = units
    .slice(1)
    .map((unit) => ({ unit, p: program.variable(unit.pMinMw / baseMw, unit.pMaxMw / baseMw) }));
  const first = minus(sum(net, station.load), total(others.map(({ p }) => p)));
  return units.length > 0 ? [{ unit: units[0], p: first }, ...others] : [];
}

/** The objective of a cone program, given its losses and what each station takes from its AC node. */
export function addConicObjective(program: Program, problem: Valued, loss: Affine, net: readonly Affine[]): void {
  const { baseMw, valuation } = problem;
  if (!valuation) return program.addCost(times(baseMw, loss));
  const { systemPricePerMwh, lossPricePerMwh, floorPerH, idlePerH, demandMw } = valuation;
  // Generation is demand and loss. So the loss can bear the system price, and each generator only what it differs by.
  const costs: Operand[] = [times(systemPricePerMwh, sum(times(baseMw, loss), demandMw)), idlePerH - floorPerH];
  problem.stations.forEach((station, index) => {
    for (const { unit, p } of addOutputs(program, problem, station, net[index])) {
      const curve = costCurveOf(unit);
      const [fixed, linear, square] = curve.polynomial;
      program.between(unit.pMinMw / baseMw, p, unit.pMaxMw / baseMw);
      costs.push(fixed, times((linear - systemPricePerMwh) * baseMw, p), kinkCost(program, curve, unit, p, baseMw));
      if (square === 0) continue;
      const squared = program.variable(0, 2 * Math.max(...program.range(p).map((end) => end * end)) + 1);
      program.squaresAtMost([p], squared, 1);
      costs.push(times(square * baseMw ** 2, squared));
    }
  });
  program.addCost(times(1 / lossPricePerMwh, total(costs)));
}

/** A generator's part of a nonlinear program's objective, which is per unit on the base power. */
export function addGeneratorCost(
  program: NonlinearProgram,
  problem: Valued,
  unit: Generator | AcGenerator,
  p: Affine,
): void {
  const { baseMw, valuation } = problem;
  if (!valuation) return program.addCost([p]);
  const curve = costCurveOf(unit);
  const factors = curve.polynomial.map((factor, power) => (power > 0 ? factor * baseMw ** power : 0));
  const costPerH = [...polynomial(factors, p), kinkCost(program, curve, unit, p, baseMw)];
  program.addCost(scaled(1 / (valuation.lossPricePerMwh * baseMw), costPerH));
}
