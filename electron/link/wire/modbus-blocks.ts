import { type Table, TABLES } from '../map/schema.ts';
import { bytesPerAddress, endOf, type Signal } from '../map/signal.ts';

/** What one request covers. */
export interface Block {
  table: Table;
  address: number;
  count: number;
  signals: Signal[];
}

/** The fewest requests that touch only these signals' addresses and split no value. */
export function blocksOf(signals: readonly Signal[], mostAddresses: Record<Table, number>): Block[] {
  const blocks: Block[] = [];
  for (const table of TABLES) {
    const size = bytesPerAddress(table);
    let block: Block | undefined;
    for (const signal of signals.filter(({ area }) => area === table).sort((one, other) => one.offset - other.offset)) {
      const [address, end] = [signal.offset / size, endOf(signal) / size];
      if (!block || address !== block.address + block.count || end - block.address > mostAddresses[table]) {
        blocks.push((block = { table, address, count: 0, signals: [] }));
      }
      block.count = end - block.address;
      block.signals.push(signal);
    }
  }
  return blocks;
}

/** In addresses: the shortest request that splits no value. */
export function widestValue(signals: readonly Signal[]): number {
  return signals.reduce((most, each) => Math.max(most, (endOf(each) - each.offset) / bytesPerAddress(each.area)), 1);
}
