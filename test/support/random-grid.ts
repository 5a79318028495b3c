import { droopFlow } from '../../solver/analysis/power-flow/droop-flow.ts';
import { caseSetPoints } from '../../solver/analysis/power-flow/set-points.ts';
import { type Converter, type Generator, type GridCase, type Line } from '../../solver/case/case.ts';
import { carriedMw } from '../../solver/model/elements/line.ts';
import { seededRandom } from '../../solver/numerics/random.ts';
import { onBase } from './equivalent-grids.ts';

const PAPER_CONVERTER = {
  inService: true,
  pMinMw: -1200,
  pMaxMw: 1200,
  qMinMvar: -720,
  qMaxMvar: 720,
  iMaxPu: 1.0526,
  rPu: 2.5e-6,
  xPu: 4e-4,
  lossAPu: 2.65e-5,
  lossBPu: 3.7e-5,
  lossCPu: 3.6e-5,
  vAcMinPu: 0.95,
  vAcMaxPu: 1.05,
  vConvMaxPu: 1.05,
  modulationMax: 1,
  droopPu: 0.05,
  fluctuation: 0.1,
};
const LINES_PER_BUS = 1.5;
const RATING_STEP_MW = 300;

/**
 * A meshed grid with lines between near neighbours, a generator at every third bus and a load at every second. Lines
 * are rated just above their flow when the generators share the load, so there is usually a dispatch, and some limits bind.
 */
export function randomGrid(size: number, seed: number): GridCase {
  const random = seededRandom(seed);
  const ids = Array.from({ length: size }, (_, bus) => String(bus + 1));
  const generating = ids.filter((_, bus) => bus % 3 === 0);
  const loaded = ids.filter((_, bus) => bus % 6 === 1 || bus % 6 === 2 || bus % 6 === 4);
  const grid: GridCase = {
    format: 1,
    name: `Random mesh, ${size} buses, seed ${seed}`,
    baseMva: 1000,
    buses: ids.map((id) => ({ id, baseKv: 380, vMinPu: 0.94, vMaxPu: 1.06 })),
    lines: randomLines(ids, random),
    converters: [...generating, ...loaded].map((bus) => ({ id: `C${bus}`, bus, ...PAPER_CONVERTER })),
    generators: generating.map((bus) => ({ id: `G${bus}`, converter: `C${bus}`, pMinMw: 0, pMaxMw: 1000 })),
    loads: loaded.map((bus) => ({ id: `D${bus}`, converter: `C${bus}`, pMw: Math.round(150 + 300 * random()) })),
    dcInjections: [],
  };
  const flow = droopFlow(grid, caseSetPoints(grid));
  const lines = grid.lines.map((line, index) => ({
    ...line,
    limitMw: RATING_STEP_MW * Math.ceil((carriedMw(flow.lines[index]) + 5) / RATING_STEP_MW),
  }));
  return { ...grid, lines };
}

/** The shortest spanning tree of random points, and then the shortest other links, with some luck in what is short. */
function randomLines(ids: readonly string[], random: () => number): Line[] {
  const points = ids.map(() => [random(), random()].map((share) => share * Math.sqrt(ids.length)));
  const links = ids.flatMap((_, to) =>
    ids.slice(0, to).map((__, from) => {
      const length = Math.hypot(points[from][0] - points[to][0], points[from][1] - points[to][1]);
      return { from, to, length, rank: length * (1 + 2 * random()) };
    }),
  );
  let spare = Math.round(LINES_PER_BUS * ids.length) - ids.length + 1;
  let part = ids.map((_, bus) => bus);
  const chosen = links
    .sort((one, other) => one.rank - other.rank)
    .filter(({ from, to }) => {
      if (part[from] === part[to]) return spare-- > 0;
      part = part.map((label, _, labels) => (label === labels[from] ? labels[to] : label));
      return true;
    });
  return chosen.map(({ from, to, length }) => ({
    id: `${ids[from]}-${ids[to]}`,
    from: ids[from],
    to: ids[to],
    resistanceOhm: Number((0.8 + 2 * length).toFixed(3)),
    poles: 1,
    closed: true,
    switchable: true,
  }));
}

const CONVERTER_ODDITIES: Partial<Converter>[] = [
  { rPu: 0, xPu: 0 },
  { lossAPu: 0, lossBPu: 0, lossCPu: 0 },
  { rPu: 0, xPu: 0, lossAPu: 0, lossBPu: 0, lossCPu: 0 },
  { rPu: 0.002, xPu: 0.15, lossAPu: 0.0011, lossBPu: 0.0015, lossCPu: 0.008, vConvMaxPu: 1.1 },
  { rPu: 0.002, xPu: 0.15, lossBPu: 0.0015, lossCPu: 0.008, vAcMinPu: 0.9, vAcMaxPu: 1.1 },
  { pMinMw: -600, pMaxMw: 600 },
  { droopPu: 0 },
];
const LINE_ODDITIES: Partial<Line>[] = [
  { closed: false },
  { switchable: false },
  { limitMw: undefined },
  { poles: 2 },
  { resistanceOhm: 1e-3 },
];

/** The same with what real files have. It may be split, and it may have no dispatch. */
export function awkwardGrid(size: number, seed: number): GridCase {
  const grid = randomGrid(size, seed);
  const random = seededRandom(~seed);
  const pick = <T>(items: readonly T[]): T => items[Math.floor(random() * items.length)];
  const sometimes = <T>(oddities: readonly Partial<T>[]): ((item: T) => T) => {
    return (item) => (random() < 0.4 ? { ...item, ...pick(oddities) } : item);
  };
  const extra = { ...PAPER_CONVERTER, id: 'extra', bus: pick(grid.buses).id, inService: random() < 0.7 };
  const awkward: GridCase = {
    ...grid,
    lines: [...grid.lines, { ...pick(grid.lines), id: 'parallel' }].map(sometimes(LINE_ODDITIES)),
    converters: [...grid.converters, extra].map(sometimes(CONVERTER_ODDITIES)),
    generators: [
      ...grid.generators.map(sometimes<Generator>([{ pMinMw: -200 }, { pMinMw: 100 }])),
      { id: 'pinned', converter: pick([extra, ...grid.converters]).id, pMinMw: 60, pMaxMw: 60 },
    ],
    loads: [...grid.loads, { id: 'extra', converter: pick([extra, ...grid.converters]).id, pMw: 40 }],
    dcInjections: [{ id: 'wind', bus: pick(grid.buses).id, pMw: Math.round(100 * random() - 30) }],
  };
  return random() < 0.5 ? onBase(awkward, 100) : awkward;
}
