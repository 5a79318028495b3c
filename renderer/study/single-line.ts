// The solver answers conductor by conductor. A study draws a bipole as a case describes it.
import type { GridCase } from '../../solver/case/case.ts';
import type { OperatingPoint } from '../../solver/case/operating-point.ts';
import { conductorCaseOf, describesBipoles } from '../../solver/case/poles.ts';
import { singleLinePoint } from '../../solver/case/single-line.ts';

/** A state of the grid's conductor case, in the order of the grid's own lists. */
export function pointOn(grid: GridCase, point: OperatingPoint): OperatingPoint {
  return describesBipoles(grid) ? singleLinePoint(grid, point) : point;
}

/** The bus or line of which this is one pole; otherwise the same id. */
export function wholeId(grid: GridCase, list: 'buses' | 'lines', id: string): string {
  return conductorCaseOf(grid)[list].find((element) => element.id === id)?.poleOf?.id ?? id;
}
