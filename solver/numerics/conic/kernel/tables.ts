// What the host hands to each instance. ../tables.ts works it out, and says what each table holds.
import { Floats, floats, Indices, indices } from './arrays';

export declare const variables: i32;
export declare const equalities: i32;
export declare const inequalities: i32;
export declare const blocks: i32;
export declare const rows: i32;
export declare const constantCost: f64;
export const cost = floatTable('cost');
export const constant = floatTable('constant');
export const rowStart = indexTable('rowStart');
export const column = indexTable('column');
export const weight = floatTable('weight');
export const blockStart = indexTable('blockStart');
export const guard = indexTable('guard');

export const entryRow = indexTable('entryRow');
export const entryRank = indexTable('entryRank');
export const entrySlot = indexTable('entrySlot');
export const entryMember = indexTable('entryMember');
export declare const members: i32;
export declare const linearPairs: i32;
export declare const pairs: i32;
export const pairRow = indexTable('pairRow');
export const pairSlot = indexTable('pairSlot');
export const pairOne = indexTable('pairOne');
export const pairOther = indexTable('pairOther');
export const pairConstant = floatTable('pairConstant');

export const rank = indexTable('rank');
export const sign = indexTable('sign');
export const columnStart = indexTable('columnStart');
export const slotRow = indexTable('slotRow');
export const slotColumn = indexTable('slotColumn');
export const target = indexTable('target');

declare function lengthOf(name: string): i32;
declare function copyTable(name: string, address: usize): void;

function floatTable(name: string): Floats {
  const table = floats(lengthOf(name));
  copyTable(name, changetype<usize>(table));
  return table;
}

function indexTable(name: string): Indices {
  const table = indices(lengthOf(name));
  copyTable(name, changetype<usize>(table));
  return table;
}
