import { dcIslandsOf } from '../../model/network.ts';
import { NodalBalance } from './balance.ts';
import type { FlowSolution } from './droop-flow.ts';
import type { Terminal } from './terminal.ts';

/**
 * How a solved grid answers, to first order, when one terminal gives a unit of power more than its characteristic asks for
 * and none changes its regime: the change of each voltage. The answer is valid until the next is asked for.
 */
export function responseOf({ network, v, terminals }: FlowSolution): (terminal: Terminal) => Float64Array {
  const { nodes, branches, returns, wiring } = network;
  const whole = {
    nodes: [...nodes.keys()].filter((node) => v[node] > 0),
    branches: [...branches.keys()].filter((branch) => branches[branch].closed && v[branches[branch].from] > 0),
    terminals,
    fromOthers: new Float64Array(v.length),
    parts: returns && dcIslandsOf(network).map((island) => terminals.filter(({ node }) => island.includes(node))),
  };
  new NodalBalance(network, whole).linearise(v);
  wiring.matrix.factorise();
  const solveInPlace = wiring.matrix.keepFactors();
  const change = new Float64Array(wiring.matrix.size);
  return (terminal) => {
    const { node, far } = terminal;
    const current = 1 / terminal.voltageIn(v);
    change.fill(0);
    change[node] = (far?.own ?? 1) * current;
    if (far) change[far.node] = far.weight * current;
    solveInPlace(change);
    return change;
  };
}
