import { currentIn } from '../../elements/line.ts';
import { heldAt, type Network } from '../../network/network.ts';
import { Rules } from '../search/decisions.ts';
import type { Band } from './band.ts';
import { Sensitivities } from './sensitivities.ts';

/** A line binds if its worst corner takes it to this share of its limit. */
const BINDING_SHARE = 0.99;

/** The lines whose operation would narrow the swings on those that bind. The most relief for the flow moved comes first. */
export function linesByRelief({ network, nodes, centre, envelope }: Band, rules: Rules): number[] {
  const closed = network.branches.map((branch) => branch.closed);
  const binding = envelope.branchesPast(BINDING_SHARE);
  const swingOn = (switched: Network): number => {
    const sensitivities = new Sensitivities({ network: switched, nodes });
    return binding
      .flatMap((line) => sensitivities.factorsAt(centre, line).map((factor, at) => Math.abs(factor) * nodes[at].reach))
      .reduce((sum, part) => sum + part, 0);
  };
  const now = swingOn(network);
  return closed
    .map((isClosed, line) => ({ line, switched: closed.with(line, !isClosed) }))
    .filter(({ line, switched }) => !binding.includes(line) && rules.allows(switched))
    .map(({ line, switched }) => ({
      line,
      relief:
        (now - swingOn(heldAt(network, switched))) /
        (now / binding.length + Math.abs(currentIn(network.branches[line], centre.v))),
    }))
    .filter(({ relief }) => relief > 0)
    .sort((one, other) => other.relief - one.relief)
    .map(({ line }) => line);
}
