import type { DependentLoad, GridCase } from './case.ts';
import { indexById } from './topology.ts';

/** The generators and loads behind one converter, summed. */
export interface AcNode {
  loadMw: number;
  leastGenerationMw: number;
  mostGenerationMw: number;
  /** Among the case's generators. */
  generators: number[];
}

/** In the order of the converters. */
export function acNodesOf(grid: GridCase): AcNode[] {
  const converterIndex = indexById(grid.converters);
  const nodes = grid.converters.map((): AcNode => ({
    loadMw: 0,
    leastGenerationMw: 0,
    mostGenerationMw: 0,
    generators: [],
  }));
  for (const load of grid.loads) nodes[converterIndex(load.converter)].loadMw += load.pMw;
  for (const [index, generator] of grid.generators.entries()) {
    const node = nodes[converterIndex(generator.converter)];
    node.leastGenerationMw += generator.pMinMw;
    node.mostGenerationMw += generator.pMaxMw;
    node.generators.push(index);
  }
  return nodes;
}

/** The AC loads that are left with none of their converters. `isRunning` takes a converter's place in the case. */
export function cutOffDependentLoads(
  { converters, dependentLoads = [] }: Pick<GridCase, 'converters' | 'dependentLoads'>,
  isRunning: (converter: number) => boolean,
): DependentLoad[] {
  if (dependentLoads.length === 0) return [];
  const running = new Set(converters.flatMap(({ id }, index) => (isRunning(index) ? [id] : [])));
  return dependentLoads.filter(({ converterIds }) => !converterIds.some((id) => running.has(id)));
}

/** Only a converter whose generators have a range can follow a set-point. */
export function rangeMw(node: AcNode): number {
  return node.mostGenerationMw - node.leastGenerationMw;
}
