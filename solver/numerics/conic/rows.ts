import type { Operand } from '../affine.ts';

/** Affine rows in compressed form, written a part at a time. In each, a variable occurs once, in order, with no zero weight. */
export class Rows {
  readonly ends: number[] = [];
  readonly constant: number[] = [];
  readonly column: number[] = [];
  readonly weight: number[] = [];
  #first = 0;
  #constant = 0;

  /** To the row being written. */
  add(factor: number, operand: Operand): this {
    if (typeof operand === 'number') {
      this.#constant += factor * operand;
      return this;
    }
    const { column, weight } = this;
    this.#constant += factor * operand.constant;
    for (const term of operand.terms) {
      let place = column.length;
      while (place > this.#first && column[place - 1] > term.index) place--;
      if (place > this.#first && column[place - 1] === term.index) {
        weight[place - 1] += factor * term.weight;
        continue;
      }
      for (let later = column.length; later > place; later--) {
        column[later] = column[later - 1];
        weight[later] = weight[later - 1];
      }
      column[place] = term.index;
      weight[place] = factor * term.weight;
    }
    return this;
  }

  endRow(): void {
    const { column, weight } = this;
    let end = this.#first;
    for (let entry = end; entry < column.length; entry++) {
      if (weight[entry] === 0) continue;
      column[end] = column[entry];
      weight[end++] = weight[entry];
    }
    if (end < column.length) column.length = weight.length = end;
    this.ends.push((this.#first = end));
    this.constant.push(this.#constant);
    this.#constant = 0;
  }
}
