import { type Box, isDropped, type StandardForm } from './standard-form.ts';

/** A program as general conic solvers take it: b − A·x lies in the cones, with A in compressed columns and no box. */
export interface ColumnForm {
  rows: Row[];
  cones: { zero: number; nonneg: number; soc: number[] };
  columnStart: Uint32Array;
  rowIndex: Uint32Array;
  values: Float64Array;
  constants: Float64Array;
}

/** One of the program's rows, or one side of a variable's box. */
type Row = number | { variable: number; side: 1 | -1 };

/** The rows, sorted by cone. */
function layOut(form: StandardForm, box: Box): Pick<ColumnForm, 'rows' | 'cones'> {
  const zero: Row[] = Array.from({ length: form.equalities }, (_, row) => row);
  const nonnegative: Row[] = [];
  box.lower.forEach((least, variable) => {
    if (least === box.upper[variable]) zero.push({ variable, side: 1 });
    else nonnegative.push({ variable, side: 1 }, { variable, side: -1 });
  });
  const [conic, soc]: number[][] = [[], []];
  for (let block = 0; block < form.guard.length; block++) {
    if (isDropped(form, box, block)) continue;
    const [first, end] = [form.blockStart[block], form.blockStart[block + 1]];
    if (block < form.inequalities) nonnegative.push(first);
    else {
      for (let row = first; row < end; row++) conic.push(row);
      soc.push(end - first);
    }
  }
  return { rows: zero.concat(nonnegative, conic), cones: { zero: zero.length, nonneg: nonnegative.length, soc } };
}

export function columnForm(form: StandardForm, box: Box): ColumnForm {
  const { rows, cones } = layOut(form, box);
  const eachEntry = (visit: (place: number, variable: number, weight: number) => void): void =>
    rows.forEach((row, place) => {
      if (typeof row !== 'number') return visit(place, row.variable, row.side);
      for (let entry = form.rowStart[row]; entry < form.rowStart[row + 1]; entry++) {
        visit(place, form.column[entry], form.weight[entry]);
      }
    });
  const size = form.cost.length;
  const columnStart = new Uint32Array(size + 1);
  eachEntry((_, variable) => columnStart[variable + 1]++);
  for (let variable = 0; variable < size; variable++) columnStart[variable + 1] += columnStart[variable];
  const next = columnStart.slice();
  const [rowIndex, values] = [new Uint32Array(columnStart[size]), new Float64Array(columnStart[size])];
  eachEntry((place, variable, weight) => {
    rowIndex[next[variable]] = place;
    values[next[variable]++] = -weight;
  });
  const constants = rows.map((row) => {
    if (typeof row === 'number') return form.constant[row];
    return row.side > 0 ? -box.lower[row.variable] : box.upper[row.variable];
  });
  return { rows, cones, columnStart, rowIndex, values, constants: new Float64Array(constants) };
}
