import { Ldl } from '../ldl.ts';
import type { Cones } from './cones.ts';
import type { StandardForm } from './standard-form.ts';

/** Keeps the matrix regular where equalities depend on one another. */
const REGULARISATION = 1e-13;

/**
 * The matrix [H Aᵀ; A 0] of an interior-point step, over the variables and then the equalities A. H = Gᵀ·W⁻²·G gathers
 * the inequalities and cones G. Its pattern is the same at every step of every node.
 */
export class NewtonSystem {
  readonly #form: StandardForm;
  readonly #ldl: Ldl;
  /** The equalities' part, which never changes. */
  readonly #template: Float64Array;
  readonly #diagonalSlot: Int32Array;
  /** The variables of each block, and for each pair of them its slot and its entry of −GᵀJG. */
  readonly #memberStart: Int32Array;
  readonly #member: Int32Array;
  readonly #pairStart: Int32Array;
  readonly #pairSlot: Int32Array;
  readonly #pairConstant: Float64Array;
  readonly #gradient: Float64Array;

  constructor(form: StandardForm) {
    const { cost, equalities, rowStart, column, weight, blockStart, guard } = form;
    const size = cost.length;
    const adjacent = Array.from({ length: size + equalities }, () => new Set<number>());
    const members = Array.from(guard, (_, block) => {
      const variables: number[] = [];
      for (let entry = rowStart[blockStart[block]]; entry < rowStart[blockStart[block + 1]]; entry++) {
        if (!variables.includes(column[entry])) variables.push(column[entry]);
      }
      for (const one of variables) for (const other of variables) if (one !== other) adjacent[one].add(other);
      return variables;
    });
    for (let row = 0; row < equalities; row++) {
      for (let entry = rowStart[row]; entry < rowStart[row + 1]; entry++) {
        adjacent[size + row].add(column[entry]);
        adjacent[column[entry]].add(size + row);
      }
    }
    const ldl = (this.#ldl = new Ldl(adjacent, size));

    this.#form = form;
    this.#gradient = new Float64Array(size);
    this.#diagonalSlot = new Int32Array(size).map((_, variable) => ldl.slotOf(variable, variable));
    this.#template = ldl.values.slice();
    for (let row = 0; row < equalities; row++) {
      this.#template[ldl.slotOf(size + row, size + row)] = -REGULARISATION;
      for (let entry = rowStart[row]; entry < rowStart[row + 1]; entry++) {
        this.#template[ldl.slotOf(size + row, column[entry])] = weight[entry];
      }
    }

    const [memberStart, member, pairStart, pairSlot, pairConstant]: number[][] = [[0], [], [0], [], []];
    members.forEach((variables, block) => {
      variables.forEach((one, place) => {
        for (let other = 0; other <= place; other++) {
          pairSlot.push(ldl.slotOf(one, variables[other]));
          pairConstant.push(constantPart(form, block, one, variables[other]));
        }
      });
      memberStart.push(member.push(...variables));
      pairStart.push(pairSlot.length);
    });
    this.#memberStart = new Int32Array(memberStart);
    this.#member = new Int32Array(member);
    this.#pairStart = new Int32Array(pairStart);
    this.#pairSlot = new Int32Array(pairSlot);
    this.#pairConstant = new Float64Array(pairConstant);
  }

  /** `diagonal` is by variable, ∞ for one that is fixed; `ratio` is z/s by row, for the inequalities in `rows`. */
  factorise(diagonal: Float64Array, rows: readonly number[], ratio: Float64Array, cones: Cones): void {
    const { values } = this.#ldl;
    const { equalities } = this.#form;
    const pairStart = this.#pairStart;
    const pairSlot = this.#pairSlot;
    const pairConstant = this.#pairConstant;
    values.set(this.#template);
    for (let variable = 0; variable < diagonal.length; variable++)
      values[this.#diagonalSlot[variable]] = diagonal[variable];
    for (let at = 0; at < rows.length; at++) {
      const block = rows[at] - equalities;
      const factor = ratio[rows[at]];
      for (let pair = pairStart[block]; pair < pairStart[block + 1]; pair++) {
        values[pairSlot[pair]] -= factor * pairConstant[pair];
      }
    }
    for (let at = 0; at < cones.active.length; at++) this.#addCone(cones.active[at], cones);
    this.#ldl.factorise();
  }

  solveInPlace(vector: Float64Array): void {
    this.#ldl.solveInPlace(vector);
  }

  /** Gᵀ·W⁻²·G = (2·g·gᵀ − GᵀJG) / η², with g = Gᵀ·J·w. */
  #addCone(block: number, { w, eta }: Cones): void {
    const { rowStart, column, weight, blockStart } = this.#form;
    const { values } = this.#ldl;
    const gradient = this.#gradient;
    const member = this.#member;
    const first = this.#memberStart[block];
    const end = this.#memberStart[block + 1];
    for (let one = first; one < end; one++) gradient[member[one]] = 0;
    for (let row = blockStart[block]; row < blockStart[block + 1]; row++) {
      const along = row === blockStart[block] ? w[row] : -w[row];
      for (let entry = rowStart[row]; entry < rowStart[row + 1]; entry++)
        gradient[column[entry]] += along * weight[entry];
    }
    const factor = 1 / (eta[block] * eta[block]);
    for (let one = first, pair = this.#pairStart[block]; one < end; one++) {
      const twice = 2 * gradient[member[one]];
      for (let other = first; other <= one; other++, pair++) {
        values[this.#pairSlot[pair]] += factor * (twice * gradient[member[other]] + this.#pairConstant[pair]);
      }
    }
  }
}

/** The entry of a block's −GᵀJG for two variables. */
function constantPart(
  { rowStart, column, weight, blockStart }: StandardForm,
  block: number,
  one: number,
  other: number,
): number {
  let entry = 0;
  for (let row = blockStart[block]; row < blockStart[block + 1]; row++) {
    let [first, second] = [0, 0];
    for (let at = rowStart[row]; at < rowStart[row + 1]; at++) {
      if (column[at] === one) first = weight[at];
      if (column[at] === other) second = weight[at];
    }
    entry += (row === blockStart[block] ? -1 : 1) * first * second;
  }
  return entry;
}
