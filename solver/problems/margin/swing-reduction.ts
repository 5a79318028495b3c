import { currentIn } from '../../model/elements/line.ts';
import { heldAt, type Network, positionsOf } from '../../model/network.ts';
import type { Deadline } from '../../numerics/deadline.ts';
import type { SwitchingRules } from '../switching/decisions.ts';
import type { DisturbanceSet } from './disturbance-set.ts';
import { lineariserOf } from './sensitivities.ts';
import { MARGIN_TUNING } from './tuning.ts';

/** The lines whose operation would reduce the swings on binding lines, ranked by that reduction per unit of flow displaced. */
export function linesBySwingReduction(
  { network, nodes, centre, envelope }: DisturbanceSet,
  rules: SwitchingRules,
  deadline: Deadline,
): number[] {
  const closed = positionsOf(network);
  const binding = envelope.branchesPast(MARGIN_TUNING.descent.bindingShare);
  if (binding.length === 0) return [];
  const swingOn = (switched: Network): number => {
    const linearisation = lineariserOf({ network: switched, nodes })(centre);
    let swing = 0;
    for (const line of binding)
      linearisation.factorsOf(line).forEach((factor, at) => (swing += Math.abs(factor) * nodes[at].amplitude));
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
