import { currentIn } from '../../model/elements/line.ts';
import { heldAt, type Network, positionsOf } from '../../model/network.ts';
import type { Deadline } from '../../numerics/deadline.ts';
import type { Rules } from '../switching/decisions.ts';
import type { Band } from './band.ts';
import { Sensitivities } from './sensitivities.ts';

/** A line binds if its worst corner takes it to this share of its limit. */
const BINDING_SHARE = 0.99;

/** The lines whose operation would narrow the swings on those that bind. The most relief for the flow moved comes first. */
export function linesByRelief({ network, nodes, centre, envelope }: Band, rules: Rules, deadline: Deadline): number[] {
  const closed = positionsOf(network);
  const binding = envelope.branchesPast(BINDING_SHARE);
  if (binding.length === 0) return [];
  const swingOn = (switched: Network): number => {
    const response = new Sensitivities({ network: switched, nodes }).at(centre);
    let swing = 0;
    for (const line of binding)
      response.factorsOf(line).forEach((factor, at) => (swing += Math.abs(factor) * nodes[at].reach));
    return swing;
  };
  const now = swingOn(network);
  const ranked: { line: number; merit: number }[] = [];
  for (let line = 0; line < closed.length && !deadline.hasPassed; line++) {
    const switched = closed.with(line, !closed[line]);
    if (binding.includes(line) || !rules.allows(switched)) continue;
    const moved = Math.abs(currentIn(network.branches[line], centre.v));
    const merit = (now - swingOn(heldAt(network, switched))) / (now / binding.length + moved);
    if (merit > 0) ranked.push({ line, merit });
  }
  return ranked.sort((one, other) => other.merit - one.merit).map(({ line }) => line);
}
