import { canEnergise, DC_SOURCE } from '../../case/ac-areas.ts';
import type { Sources } from '../../case/case.ts';
import { dcIslandsOf, type Network, type Station } from '../../model/network.ts';
import type { Island } from './balance.ts';

/** Whether anything energises a DC island: from within, or from the other islands that its AC areas join it to. */
export function hasSource(network: Network, { terminals, nodes }: Island): boolean {
  if (terminals.some(({ station }) => !station.converter.dependentArea)) return true;
  const sources: Sources[] = [];
  const areaIds = new Set<string | undefined>();
  const add = (members: readonly number[], stations: readonly Station[]): void => {
    if (members.some((node) => network.nodes[node].injection > 0)) sources.push(DC_SOURCE);
    for (const { dependentArea } of stations.map(({ converter }) => converter)) {
      sources.push(dependentArea ?? DC_SOURCE);
      if (dependentArea) areaIds.add(dependentArea.busId);
    }
  };
  add(
    nodes,
    terminals.map(({ station }) => station),
  );

  const others = new Set(dcIslandsOf(network).filter((members) => !nodes.includes(members[0])));
  const stationsOn = (members: readonly number[]): Station[] =>
    network.stations.filter(({ node }) => members.includes(node));
  const isJoined = (members: readonly number[]): boolean =>
    stationsOn(members).some(({ converter }) => areaIds.has(converter.dependentArea?.busId));
  while (!canEnergise(sources)) {
    const next = [...others].find(isJoined);
    if (!next) return false;
    others.delete(next);
    add(next, stationsOn(next));
  }
  return true;
}
