import { acNodesOf } from '../case/ac-node.ts';
import { type GridCase, lineRating, type Rating, rebased, voltageLimits } from '../case/case.ts';
import { gridSizeMw, largestFixedPowerMw, largestPowerMw } from '../case/grid-size.ts';
import { conductorCaseOf } from '../case/poles.ts';
import { indexById } from '../case/topology.ts';
import { hasCosts } from './elements/generator.ts';
import type { Branch, DcNode, Network, Station } from './network.ts';
import { portOf, returnsOf } from './returns.ts';
import { wiringOf } from './wiring.ts';

/** Of the grid's size, for a case with little or no load. */
const LEAST_BASE_SHARE = 0.05;

/** The limits are those of `rating`. */
export function networkOf(given: GridCase, rating: Rating = 'continuous', baseMw = baseMwOf(given)): Network {
  const grid = conductorCaseOf(given);
  const wiring = wiringOf(grid);
  const returns = returnsOf(grid, wiring, rating, baseMw);
  const nodes = grid.buses.map((bus): DcNode => ({ ...voltageLimits(bus, rating), injection: 0 }));
  for (const injection of grid.dcInjections) {
    const { node, far } = portOf({ grid, wiring }, injection);
    nodes[node].injection += injection.pMw / baseMw;
    if (far) nodes[node].far = far;
  }

  const branches = grid.lines.map((line, index): Branch => {
    const [from, to, { closed, switchable }] = [wiring.from[index], wiring.to[index], line];
    const { baseKv } = grid.buses[from];
    const { mw, ka } = lineRating(line, rating);
    const r = (line.resistanceOhm * baseMw) / (line.poles * baseKv ** 2);
    const iMax = (ka * line.poles * baseKv) / baseMw;
    return { from, to, r, forward: mw / baseMw, backward: mw / baseMw, iMax, closed, switchable };
  });

  const stations = acNodesOf(grid).flatMap((acNode, index): Station[] => {
    const converter = grid.converters[index];
    const { node, far } = portOf({ grid, wiring }, converter);
    if (!converter.inService || (far?.isNeutral && !returns?.earthed.has(far.node))) return [];
    return [
      {
        index,
        node,
        far,
        converter: rebased(converter, baseMw / grid.baseMva),
        netMin: (acNode.leastGenerationMw - acNode.loadMw) / baseMw,
        netMax: (acNode.mostGenerationMw - acNode.loadMw) / baseMw,
        load: acNode.loadMw / baseMw,
        generators: acNode.generators,
      },
    ];
  });
  return { grid, baseMw, nodes, branches, stations, wiring, returns };
}

/** The same grid on the same base, with the limits of another rating. */
export function ratedAs({ grid, baseMw }: Network, rating: Rating): Network {
  return networkOf(grid, rating, baseMw);
}

/** The largest power that the case asks for. Where generators have prices, they may ask for all that they can do. */
function baseMwOf(grid: GridCase): number {
  const sizeMw = Math.max(largestPowerMw(grid), Math.min(grid.baseMva, gridSizeMw(grid)));
  let baseMw = Math.max(largestFixedPowerMw(grid), LEAST_BASE_SHARE * sizeMw);
  if (!hasCosts(grid)) return baseMw;
  const converterIndex = indexById(grid.converters);
  for (const { converter, pMinMw, pMaxMw } of grid.generators) {
    const rated = grid.converters[converterIndex(converter)];
    baseMw = Math.max(baseMw, Math.min(Math.max(pMaxMw, -pMinMw), rated.pMaxMw, rated.iMaxPu * grid.baseMva) / 2);
  }
  return baseMw;
}
