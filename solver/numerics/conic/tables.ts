import { emptyGraph, join, LdlPattern } from '../ldl-pattern.ts';
import type { StandardForm } from './standard-form.ts';

/** What the kernel is given, by the names in kernel/tables.ts. */
export type Tables = Record<string, number | Int32Array | Float64Array>;

/** All that follows from which entries a program has, whatever their values. */
interface Structure {
  /** By entry: its row, and its variable's rank. */
  entryRow: Int32Array;
  entryRank: Int32Array;
  /** For an entry of an equality, its slot in the matrix. */
  entrySlot: Int32Array;
  /** The members of a block are the variables that occur in it. They are numbered through all blocks in turn. */
  entryMember: Int32Array;
  members: number;
  /** Each pair of members of one block, those of the inequalities first: the block's first row, the slot, and the two. */
  pairs: number;
  linearPairs: number;
  pairRow: Int32Array;
  pairSlot: Int32Array;
  pairOne: Int32Array;
  pairOther: Int32Array;
  /** These are those of `LdlPattern`. */
  rank: Int32Array;
  sign: Int32Array;
  columnStart: Int32Array;
  slotRow: Int32Array;
  slotColumn: Int32Array;
  target: Int32Array;
}

/** Cycle after cycle, and round after round of tightening, programs differ in their numbers alone. */
const CACHE_SIZE = 4;
/** Of the products in one factorisation. A larger structure is not worth its memory. */
const LARGEST_CACHED = 1e6;
const cache: { form: StandardForm; structure: Structure }[] = [];

export function tablesOf(form: StandardForm): Tables {
  const { box, ...program } = form;
  const structure = cache.find((each) => hasSamePattern(each.form, form))?.structure ?? cached(form, analyse(form));
  const counts = { variables: box.lower.length, blocks: form.guard.length, rows: form.constant.length };
  return { ...program, ...counts, ...structure, pairConstant: pairConstants(form, structure) };
}

function cached(form: StandardForm, structure: Structure): Structure {
  if (structure.target.length <= LARGEST_CACHED) cache.unshift({ form, structure });
  cache.splice(CACHE_SIZE);
  return structure;
}

export function hasSamePattern(one: StandardForm, other: StandardForm): boolean {
  const isSame = (first: Int32Array, second: Int32Array): boolean => {
    let at = 0;
    while (at < first.length && first[at] === second[at]) at++;
    return at === first.length && at === second.length;
  };
  return (
    one.cost.length === other.cost.length &&
    isSame(one.blockStart, other.blockStart) &&
    isSame(one.rowStart, other.rowStart) &&
    isSame(one.column, other.column)
  );
}

function analyse({ cost, equalities, inequalities, rowStart, column, blockStart }: StandardForm): Structure {
  const graph = emptyGraph(cost.length + equalities);
  const [entryRow, entryMember] = [new Int32Array(column.length), new Int32Array(column.length)];
  for (let row = 0; row + 1 < rowStart.length; row++) {
    for (let entry = rowStart[row]; entry < rowStart[row + 1]; entry++) {
      entryRow[entry] = row;
      if (row < equalities) join(graph, cost.length + row, column[entry]);
    }
  }

  const [variableOf, pairRow, pairOne, pairOther]: number[][] = [[], [], [], []];
  let linearPairs = 0;
  for (let block = 0; block + 1 < blockStart.length; block++) {
    const first = variableOf.length;
    for (let entry = rowStart[blockStart[block]]; entry < rowStart[blockStart[block + 1]]; entry++) {
      entryMember[entry] = variableOf.indexOf(column[entry], first);
      if (entryMember[entry] >= 0) continue;
      const member = (entryMember[entry] = variableOf.push(column[entry]) - 1);
      for (let other = first; other <= member; other++) {
        join(graph, column[entry], variableOf[other]);
        pairRow.push(blockStart[block]);
        pairOne.push(member);
        pairOther.push(other);
      }
    }
    if (block < inequalities) linearPairs = pairRow.length;
  }

  const pattern = new LdlPattern(graph, cost.length);
  const { rank, sign, columnStart, target } = pattern;
  return {
    entryRow,
    entryRank: column.map((variable) => rank[variable]),
    entrySlot: column
      .slice(0, rowStart[equalities])
      .map((variable, entry) => pattern.slotOf(cost.length + entryRow[entry], variable)),
    entryMember,
    members: variableOf.length,
    pairs: pairRow.length,
    linearPairs,
    pairRow: new Int32Array(pairRow),
    pairSlot: new Int32Array(pairOne.map((one, pair) => pattern.slotOf(variableOf[one], variableOf[pairOther[pair]]))),
    pairOne: new Int32Array(pairOne),
    pairOther: new Int32Array(pairOther),
    rank,
    sign,
    columnStart,
    slotRow: pattern.row,
    slotColumn: pattern.column,
    target,
  };
}

/** Each pair's entry of GᵀG for an inequality G, and of −GᵀJG for a cone, where J = diag(1, −1, …, −1). */
function pairConstants(
  { inequalities, rowStart, weight, blockStart }: StandardForm,
  structure: Structure,
): Float64Array {
  const { entryMember, members, pairs, pairRow, pairOne, pairOther } = structure;
  const constants = new Float64Array(pairs);
  const weightOf = new Float64Array(members);
  for (let block = 0, firstPair = 0, endPair = 0; block + 1 < blockStart.length; block++, firstPair = endPair) {
    while (endPair < pairs && pairRow[endPair] === blockStart[block]) endPair++;
    for (let row = blockStart[block]; row < blockStart[block + 1]; row++) {
      const turn = row === blockStart[block] && block >= inequalities ? -1 : 1;
      for (let entry = rowStart[row]; entry < rowStart[row + 1]; entry++) weightOf[entryMember[entry]] = weight[entry];
      for (let pair = firstPair; pair < endPair; pair++)
        constants[pair] += turn * weightOf[pairOne[pair]] * weightOf[pairOther[pair]];
      for (let entry = rowStart[row]; entry < rowStart[row + 1]; entry++) weightOf[entryMember[entry]] = 0;
    }
  }
  return constants;
}
