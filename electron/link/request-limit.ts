import { COMMANDS } from './map/kinds.ts';
import type { EndpointMap } from './map/signal-map.ts';
import { asFailure, type LinkFailure } from './wire/failure.ts';
import { type Block, blocksOf, widestValue } from './wire/modbus-blocks.ts';
import { ModbusTransport } from './wire/modbus-transport.ts';
import { limitedTo, MOST_READ } from './wire/modbus.ts';

/**
 * The longest request that a Modbus server answers, if it fails on the longer ones that this endpoint makes. Servers
 * refuse those with any exception, by hanging up or with silence, so only trying can tell. It writes nothing.
 */
export async function findRequestLimit(map: EndpointMap): Promise<number | undefined> {
  const { entry } = map;
  if (entry.protocol !== 'modbus') return undefined;
  const transport = new ModbusTransport(entry, map.timeoutMs);
  const failureOn = async (blocks: readonly Block[]): Promise<LinkFailure | undefined> => {
    const failure = await transport.read(blocks).then(() => undefined, asFailure);
    if (failure) transport.drop();
    return failure;
  };
  // A command's registers are read back once staged, and may be the longest run of all.
  const commands = Object.values(COMMANDS).map(({ staged, commit }) => map.ofKind(...staged, commit));
  const blocksWithin = (limit: number | undefined, groups = [map.fromPlant, ...commands]): Block[] =>
    groups.flatMap((signals) => blocksOf(signals, limitedTo(MOST_READ, limit)));
  const longestOf = (blocks: readonly Block[]): number => blocks.reduce((most, { count }) => Math.max(most, count), 0);
  try {
    const asked = blocksWithin(entry.maxRegistersPerRequest);
    const failure = await failureOn(asked);
    if (!failure || failure.reason === 'unreachable') return undefined;
    let [taken, refused] = [widestValue(map.signals), longestOf(asked) + 1];
    if (await failureOn(blocksWithin(taken))) return undefined;
    while (refused - taken > 1) {
      const limit = (taken + refused) >> 1;
      if (await failureOn(blocksWithin(limit))) refused = limit;
      else taken = limit;
    }
    // If the first failure did not come again, length was not its cause.
    return taken < longestOf(asked) ? longestOf(blocksWithin(taken)) : undefined;
  } finally {
    transport.close();
  }
}
