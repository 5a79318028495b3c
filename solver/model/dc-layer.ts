// A grid with AC networks is run in two layers. The AC/DC optimum gives each converter a schedule and a price, off the
// cycle. The cycle itself works on the DC layer, in which a generator stands in for the AC network behind each converter.
import { dependentAreasOf, dependentLoadsOf, passiveFeederIds } from '../case/ac-areas.ts';
import { type Converter, type Generator, type GridCase, hasAcNetwork, type Rating } from '../case/case.ts';
import type { ConductorCase, DcLayer } from '../case/forms.ts';
import type { OperatingPoint } from '../case/operating-point.ts';
import { conductorCaseOf } from '../case/poles.ts';
import { topologyOf, withTopology } from '../case/topology.ts';
import { acNetworkOf } from './ac-network.ts';
import { networkOf } from './compile.ts';
import { rangeOf, stationGiving, voltageCapPu } from './elements/station.ts';
import type { Network } from './network.ts';

/** What the AC/DC optimum asks of one converter, as the fields of its AC equivalent. */
export type Transfer = Required<
  Pick<Generator, 'id' | 'pMinMw' | 'pMaxMw' | 'scheduleMw' | 'costPerMwh' | 'deviationCostPerMwh' | 'intermittent'>
>;

/**
 * The AC network's price holds only near the schedule. So a deviation costs this share of the highest price, which is more than
 * the losses that it could save, and each AC equivalent keeps to its schedule unless a constraint binds.
 */
const DEVIATION_SHARE = 0.25;

/** Of its converter's rating: a passive area takes at least this, so that a DC island with no other source is de-energised. */
const LEAST_LOAD_SHARE = 1e-4;

export function equivalentId(converterId: string): string {
  return `AC-${converterId}`;
}

/** The DC grid as a case of its own, conductor by conductor, with each AC equivalent free over its converter's rating. */
export function dcLayerOf(given: GridCase): DcLayer {
  const grid = conductorCaseOf(given) as DcLayer;
  if (!hasAcNetwork(grid)) return grid;
  const { acBuses, acBranches, acGenerators, acLoads, enforceQLimits, ...dc } = grid;
  const passive = passiveFeederIds(grid);
  const equivalents = grid.converters.flatMap((converter): Generator[] => {
    if (!converter.ac) return [];
    const { pMinMw, pMaxMw } = reachOf(converter);
    const mostMw = passive.has(converter.id) ? Math.min(pMaxMw, LEAST_LOAD_SHARE * pMinMw) : pMaxMw;
    return [
      {
        id: equivalentId(converter.id),
        converter: converter.id,
        pMinMw,
        pMaxMw: Math.max(mostMw, pMinMw),
        intermittent: false,
      },
    ];
  });
  const dependentLoads = dependentLoadsOf(grid);
  const dependentAreas = dependentAreasOf(grid);
  return {
    ...dc,
    ...(dependentLoads.length > 0 && { dependentLoads }),
    converters: grid.converters.map((each) => ({
      ...behindOwnNode(each, grid.baseMva),
      ...(dependentAreas.has(each.id) && { dependentArea: dependentAreas.get(each.id) }),
    })),
    generators: [...grid.generators, ...equivalents],
  };
}

/** The whole case with the DC grid as a layer has it now: its positions, ratings, loads and converters in service. */
export function withLayer(whole: ConductorCase, layer: DcLayer): ConductorCase {
  return {
    ...whole,
    buses: layer.buses,
    lines: layer.lines,
    converters: whole.converters.map((converter, index) =>
      converter.ac ? { ...converter, inService: layer.converters[index].inService } : layer.converters[index],
    ),
    generators: layer.generators.slice(0, whole.generators.length),
    loads: layer.loads,
    dcInjections: layer.dcInjections,
  };
}

/** A layer with its AC equivalents on these transfers. */
export function withTransfers(layer: DcLayer, transfers: readonly Transfer[]): DcLayer {
  const byId = new Map(transfers.map((transfer) => [transfer.id, transfer]));
  return { ...layer, generators: layer.generators.map((generator) => ({ ...generator, ...byId.get(generator.id) })) };
}

/**
 * The transfers that give the layer the DC powers of `point`. An AC equivalent may deviate only by its share of what the generators
 * of its AC island have in reserve, so every island stays balanced, and one that only converters feed gets exactly its load.
 */
export function transfersAt(grid: GridCase, point: OperatingPoint): Transfer[] {
  const [whole, layer] = [networkOf(grid), networkOf(dcLayerOf(grid))];
  const { islands, generators, stationNodes } = acNetworkOf(whole);
  const priceAt = (node: number): number => point.acBuses?.[node].pricePerMwh ?? 1;
  const highestPrice = Math.max(...stationNodes.map((node) => (node < 0 ? 0 : Math.abs(priceAt(node)))));
  const deviationCostPerMwh = DEVIATION_SHARE * (highestPrice || 1);

  return islands.flatMap((island) => {
    const members = new Set(island);
    const here = layer.stations
      .map((station, at) => ({ station, node: stationNodes[at] }))
      .filter(({ node }) => members.has(node));
    let [upMw, downMw] = [0, 0];
    for (const { index, unit } of generators.filter(({ node }) => members.has(node))) {
      const { pMw } = point.generators[grid.generators.length + index];
      upMw += Math.max(unit.pMaxMw - pMw, 0) / here.length;
      downMw += Math.max(pMw - unit.pMinMw, 0) / here.length;
    }
    return here.map(({ station, node }): Transfer => {
      const { converter, index } = station;
      const range = rangeOf(station, layer.baseMw, voltageCapPu(converter, point.buses[station.node].vPu));
      const pDc = point.converters[index].pDcMw / layer.baseMw;
      const scheduleMw = stationGiving(converter, layer.baseMw, range, pDc).pNode * layer.baseMw;
      // The whole station loses more than the layer's, by its reactive current, which takes that much off its reach.
      const shiftMw = scheduleMw + point.converters[index].pAcMw;
      const { pMinMw, pMaxMw } = grid.converters[index];
      return {
        id: equivalentId(converter.id),
        pMinMw: Math.min(Math.max(scheduleMw - downMw, pMinMw + shiftMw), scheduleMw),
        pMaxMw: Math.max(Math.min(scheduleMw + upMw, pMaxMw + shiftMw), scheduleMw),
        scheduleMw,
        costPerMwh: priceAt(node),
        deviationCostPerMwh,
        intermittent: upMw + downMw === 0,
      };
    });
  });
}

/** The layer as it stands at an AC/DC optimum: what holds its set-points through an outage or a change of load. */
export function dcLayerAt<Grid extends GridCase>(grid: Grid, point: OperatingPoint): Grid | DcLayer {
  return hasAcNetwork(grid) ? withTransfers(dcLayerOf(grid), transfersAt(grid, point)) : grid;
}

/** That layer as a network, on the point's topology and the same base. */
export function heldNetworkAt({ grid, baseMw }: Network, point: OperatingPoint, rating: Rating): Network {
  return networkOf(withTopology(dcLayerAt(grid, point), topologyOf(point)), rating, baseMw);
}

/** Room in the layer for what the station loses, since the case limits the converter's AC terminal alone. */
const LOSS_ROOM = 0.05;

function reachOf({ pMinMw, pMaxMw }: Converter): Pick<Generator, 'pMinMw' | 'pMaxMw'> {
  const roomMw = (LOSS_ROOM * (pMaxMw - pMinMw)) / 2;
  return { pMinMw: pMinMw - roomMw, pMaxMw: pMaxMw + roomMw };
}

/**
 * Transformer and reactor as one resistance, at unity power factor. The limits on the AC side are the other layer's to keep,
 * so here they never bind.
 */
function behindOwnNode(converter: Converter, baseMva: number): Converter {
  const { ac, ...own } = converter;
  if (!ac) return converter;
  const reach = reachOf(converter);
  const mostMw = (1 + LOSS_ROOM) * Math.max(reach.pMaxMw, -reach.pMinMw);
  return {
    ...own,
    pMinMw: -mostMw,
    pMaxMw: mostMw,
    qMinMvar: Math.min(own.qMinMvar, 0),
    qMaxMvar: Math.max(own.qMaxMvar, 0),
    iMaxPu: Math.max(own.iMaxPu, mostMw / baseMva / own.vAcMinPu),
    rPu: own.rPu + (ac.transformerRPu ?? 0),
    xPu: 0,
    // At unity power factor and 1 pu, the DC current is the AC one.
    lossCPu: own.lossCPu + (ac.dcResistancePu ?? 0),
  };
}
