import { measuredConverterPu } from '../../solver/model/measured-state.ts';
import type { Network } from '../../solver/model/network.ts';
import { type Port, portOf, voltageAcross } from '../../solver/model/returns.ts';

export interface Inflows {
  /** Into each bus, but for what a converter that is not measured gives to its own. */
  knownMw: number[];
  /** Of each converter's power, the share that enters its own bus. */
  ownShares: number[];
}

/**
 * A converter of a bipole gives its power between two terminals, which share it by their voltages. Those are taken
 * from a `guess`, as are the powers that are not measured. On any other grid the guess plays no part.
 */
export function inflowsOf(
  network: Network,
  measuredMw: readonly (number | null | undefined)[],
  guess: { busPu: number[]; converterMw: number[] },
): Inflows {
  const { grid } = network;
  const knownMw = grid.buses.map(() => 0);
  const give = ({ node, far }: Port, acrossPu: number, powerMw: number, isKnown: boolean): number => {
    const shareAt = (bus: number, weight: number): number =>
      acrossPu === 0 ? weight : (weight * guess.busPu[bus]) / acrossPu;
    const ownShare = far ? shareAt(node, far.own) : 1;
    if (isKnown) knownMw[node] += ownShare * powerMw;
    if (far && !far.isNeutral) knownMw[far.node] += shareAt(far.node, far.weight) * powerMw;
    return ownShare;
  };
  for (const injection of grid.dcInjections) {
    const port = portOf(network, injection);
    give(port, voltageAcross(port, guess.busPu), injection.pMw, true);
  }
  const acrossPu = measuredConverterPu(grid, guess);
  const ownShares = grid.converters.map((converter, index) => {
    const isKnown = measuredMw[index] !== undefined;
    const powerMw = isKnown ? (measuredMw[index] ?? NaN) : guess.converterMw[index];
    return give(portOf(network, converter), acrossPu[index], powerMw, isKnown);
  });
  return { knownMw, ownShares };
}
