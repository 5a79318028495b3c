// Other ways to write one grid down. None of them may change an answer.
import { type Converter, type GridCase, rebased } from '../../solver/case/case.ts';
import { seededRandom } from '../../solver/numerics/random.ts';

/** With its per-unit figures on another base. */
export function onBase(grid: GridCase, baseMva: number): GridCase {
  const ratio = baseMva / grid.baseMva;
  const withStation = ({ ac, ...converter }: Converter): Converter => {
    if (!ac) return converter;
    const { transformerRPu = 0, transformerXPu = 0, filterBPu = 0, dcResistancePu = 0 } = ac;
    const impedances = { transformerRPu: transformerRPu * ratio, transformerXPu: transformerXPu * ratio };
    return {
      ...converter,
      ac: { ...ac, ...impedances, filterBPu: filterBPu / ratio, dcResistancePu: dcResistancePu * ratio },
    };
  };
  const acBranches = grid.acBranches?.map((branch) => {
    return { ...branch, rPu: branch.rPu * ratio, xPu: branch.xPu * ratio, bPu: (branch.bPu ?? 0) / ratio };
  });
  const converters = grid.converters.map((converter) => withStation(rebased(converter, ratio)));
  return { ...grid, baseMva, converters, ...(acBranches && { acBranches }) };
}

/** With every list in another order. */
export function shuffled(grid: GridCase, seed: number): GridCase {
  const random = seededRandom(seed);
  const shuffle = (list: unknown[]): unknown[] =>
    list
      .map((element) => ({ element, rank: random() }))
      .sort((one, other) => one.rank - other.rank)
      .map(({ element }) => element);
  const lists = Object.entries(grid).flatMap(([key, value]) => (Array.isArray(value) ? [[key, shuffle(value)]] : []));
  return { ...grid, ...Object.fromEntries(lists) };
}

const ID_FIELDS = new Set(['id', 'bus', 'from', 'to', 'converter']);

/** With every id, and every reference to one, replaced. */
export function renamed(grid: GridCase, nameOf: (id: string) => string): GridCase {
  return JSON.parse(JSON.stringify(grid), (key, value) => (ID_FIELDS.has(key) ? nameOf(value) : value));
}

/** With a load and a small generator behind two transformers in a row, of which the second is wound the other way. */
export function withRadialFeeder(grid: GridCase, busId: string, [firstDeg, secondDeg]: number[]): GridCase {
  const { acBuses = [], acBranches = [], acGenerators = [], acLoads = [] } = grid;
  const transformer = { inService: true, rPu: 2e-5 * grid.baseMva, xPu: 4e-4 * grid.baseMva, limitMva: 200 };
  const unit = { inService: true, pMinMw: 0, pMaxMw: 20, qMinMvar: -20, qMaxMvar: 20, costPerMwh: 30, setPMw: 10 };
  return {
    ...grid,
    acBuses: [...acBuses, ...['MV', 'LV'].map((id) => ({ id, vMinPu: 0.9, vMaxPu: 1.1 }))],
    acBranches: [
      ...acBranches,
      { id: 'T1', from: busId, to: 'MV', ...transformer, shiftDeg: firstDeg },
      { id: 'T2', from: 'LV', to: 'MV', ...transformer, shiftDeg: secondDeg },
    ],
    acGenerators: [...acGenerators, { id: 'G-LV', bus: 'LV', ...unit }],
    acLoads: [...acLoads, { id: 'D-LV', bus: 'LV', pMw: 50, qMvar: 10 }],
  };
}

/** With a DC island that has no converter, and with AC networks also an AC island that has a load and only a grid-following generator. */
export function withDeadIslands(grid: GridCase, loadMw: number): GridCase {
  const [{ baseKv, vMinPu, vMaxPu }, ids] = [grid.buses[0], ['X', 'Y']];
  const line = { id: 'X-Y', from: 'X', to: 'Y', resistanceOhm: 2, poles: 2, closed: true, switchable: false };
  const { acBuses, acBranches = [], acGenerators = [], acLoads = [] } = grid;
  const solar = { inService: true, gridFollowing: true, pMinMw: 5, pMaxMw: 10, setPMw: 10, costPerMwh: 1 };
  return {
    ...grid,
    buses: [...ids.map((id) => ({ id, baseKv, vMinPu, vMaxPu })), ...grid.buses],
    lines: [line, ...grid.lines],
    ...(acBuses && {
      acBuses: [...ids.map((id) => ({ id: `ac${id}`, vMinPu, vMaxPu, shuntMvar: 5 })), ...acBuses],
      acBranches: [
        { id: 'acX-Y', from: 'acX', to: 'acY', inService: true, rPu: 0.01, xPu: 0.1, shiftDeg: 30 },
        ...acBranches,
      ],
      acGenerators: [{ id: 'G-Y', bus: 'acY', ...solar }, ...acGenerators],
      acLoads: [{ id: 'D-X', bus: 'acX', pMw: loadMw }, ...acLoads],
    }),
  };
}
