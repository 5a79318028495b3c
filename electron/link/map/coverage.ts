import { acNodesOf, rangeMw } from '../../../solver/case/ac-node.ts';
import type { DcLayer } from '../../../solver/case/forms.ts';
import { indexById, islandsOf } from '../../../solver/case/topology.ts';
import { quote } from '../../../solver/case/wording.ts';
import type { Kind } from './kinds.ts';
import { type EndpointMap, findSignal } from './signal-map.ts';

/** What a map leaves out that can neither be derived nor done without. */
export function* coverageGaps(maps: readonly EndpointMap[], grid: DcLayer): Generator<string> {
  const has = (kind: Kind, index: number): boolean => findSignal(maps, kind, index) !== undefined;
  const busIndex = indexById(grid.buses);

  for (const buses of islandsOf(
    grid,
    grid.lines.map(() => true),
  )) {
    if (!buses.some((bus) => has('bus-voltage', bus))) {
      yield `no bus-voltage is mapped in the DC grid of bus ${quote(grid.buses[buses[0]].id)}`;
    }
  }

  // A bus's power balance yields one unknown.
  const unknownAt = grid.buses.map(({ id }, bus) => (has('bus-voltage', bus) ? undefined : `bus-voltage ${id}`));
  for (const [index, { id, bus }] of grid.converters.entries()) {
    if (has('converter-power', index)) continue;
    const other = unknownAt[busIndex(bus)];
    if (other) yield `${other} and converter-power ${id} are both left out, and only one a bus can be derived`;
    unknownAt[busIndex(bus)] = `converter-power ${id}`;
  }

  for (const [index, { id }] of grid.lines.entries()) {
    if (has('open-command', index) && !has('breaker-closed', index) && !has('breaker-open', index)) {
      yield `line ${quote(id)} has breaker commands, so it needs breaker-closed to read its position back`;
    }
  }

  for (const [index, { id }] of grid.loads.entries()) {
    if (has('set-shed', index) && !has('load', index))
      yield `load ${quote(id)} can be shed, so it needs load to see what is left of it`;
  }

  if (!maps.some((map) => map.ofKind('set-power').length > 0)) return;
  for (const [index, node] of acNodesOf(grid).entries()) {
    const { id, inService } = grid.converters[index];
    if (inService && rangeMw(node) > 0 && !has('set-power', index)) {
      yield `converter ${quote(id)} follows set-points, so it needs set-voltage and set-power like the others`;
    }
  }
}
