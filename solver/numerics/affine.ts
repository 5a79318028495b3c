/** A constant plus weighted variables. A variable may occur more than once. */
export interface Affine {
  readonly constant: number;
  readonly terms: readonly Term[];
}

export interface Term {
  readonly index: number;
  readonly weight: number;
}

export interface Variable extends Affine {
  readonly index: number;
}

export type Operand = Affine | number;

export function sum(...operands: Operand[]): Affine {
  return total(operands);
}

export function total(operands: readonly Operand[]): Affine {
  let constant = 0;
  const terms: Term[] = [];
  for (const operand of operands) {
    if (typeof operand === 'number') {
      constant += operand;
    } else {
      constant += operand.constant;
      for (const term of operand.terms) terms.push(term);
    }
  }
  return { constant, terms };
}

export function times(factor: number, operand: Operand): Affine {
  if (typeof operand === 'number') return { constant: factor * operand, terms: [] };
  const terms = factor === 0 ? [] : operand.terms.map(({ index, weight }) => ({ index, weight: factor * weight }));
  return { constant: factor * operand.constant, terms };
}

export function minus(one: Operand, other: Operand): Affine {
  return sum(one, times(-1, other));
}

export function valueAt(x: ArrayLike<number>, { constant, terms }: Affine): number {
  let value = constant;
  for (const { index, weight } of terms) value += weight * x[index];
  return value;
}

/** Each variable once, in order, with no zero weight. */
export function collected({ terms }: Affine): readonly Term[] {
  if (terms.length === 1 && terms[0].weight !== 0) return terms;
  const merged: Term[] = [];
  for (const term of terms.toSorted((one, other) => one.index - other.index)) {
    const last = merged.length - 1;
    if (last >= 0 && merged[last].index === term.index) {
      merged[last] = { index: term.index, weight: merged[last].weight + term.weight };
    } else {
      merged.push(term);
    }
  }
  return merged.filter(({ weight }) => weight !== 0);
}

/** Undefined if it has a variable. */
export function fixedValueOf(operand: Operand): number | undefined {
  return typeof operand === 'number' ? operand : operand.terms.length === 0 ? operand.constant : undefined;
}
