import type { AcGenerator } from '../../case/ac-case.ts';

type Range = Pick<AcGenerator, 'qMinMvar' | 'qMaxMvar'>;

/**
 * The shares of generators that hold one bus's voltage, by MATPOWER's rule: each stands at the same fraction of its range
 * above its Qmin. So none violates a limit unless all do.
 */
export function shareReactivePower(units: readonly Range[], totalMvar: number): number[] {
  const sum = (values: number[]): number => values.reduce((total, value) => total + value, 0);
  // Stands in for a missing limit: enough to take the total and all that the others can give or take.
  const ampleMvar =
    Math.abs(totalMvar) + sum(units.map(({ qMinMvar = 0, qMaxMvar = 0 }) => Math.abs(qMinMvar) + Math.abs(qMaxMvar)));
  const floors = units.map(({ qMinMvar = -ampleMvar }) => qMinMvar);
  const ranges = units.map(({ qMaxMvar = ampleMvar }, at) => qMaxMvar - floors[at]);
  const [aboveMvar, rangeMvar] = [totalMvar - sum(floors), sum(ranges)];
  return floors.map((floor, at) => floor + aboveMvar * (rangeMvar > 0 ? ranges[at] / rangeMvar : 1 / units.length));
}
