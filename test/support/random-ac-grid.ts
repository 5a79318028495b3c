import type { GridCase } from '../../solver/case/case.ts';
import { seededRandom } from '../../solver/numerics/random.ts';
import { randomGrid } from './random-grid.ts';

/** A random DC mesh over a weak ring of AC buses. Each bus has a load and a generator, at prices that make transfers pay. */
export function randomAcDcGrid(size: number, seed: number): GridCase {
  const dc = randomGrid(size, seed);
  const random = seededRandom(seed + 1);
  const ids = dc.converters.map(({ bus }) => `ac${bus}`);
  return {
    ...dc,
    lines: dc.lines.map((line) => ({ ...line, limitMw: Math.round(80 + 200 * random()) })),
    converters: dc.converters.map((converter, index) => ({
      ...converter,
      rPu: 0.001,
      xPu: 0.08,
      lossBPu: 0.002,
      lossCPu: 0.006,
      vConvMaxPu: 1.15,
      ac: {
        bus: ids[index],
        tap: 0.98 + 0.04 * random(),
        transformerRPu: 0.002,
        transformerXPu: 0.1,
        filterBPu: 0.05 * random(),
      },
    })),
    generators: [],
    loads: [],
    acBuses: ids.map((id, index) => ({ id, vMinPu: 0.94, vMaxPu: 1.06, reference: index === 0 })),
    acBranches: ids.map((from, index) => {
      const to = ids[(index + 1) % ids.length];
      return {
        id: `${from}-${to}`,
        from,
        to,
        inService: true,
        rPu: 0.03,
        xPu: 0.2 + 0.2 * random(),
        bPu: 0.02,
        limitMva: 120,
      };
    }),
    acGenerators: ids.map((bus) => {
      const costs = { costPerMwh: Math.round(10 + 60 * random()), costPerMw2h: 0.01 };
      return { id: `G${bus}`, bus, inService: true, pMinMw: 0, pMaxMw: 1200, qMinMvar: -300, qMaxMvar: 300, ...costs };
    }),
    acLoads: ids.map((bus) => ({ id: `D${bus}`, bus, pMw: Math.round(300 + 400 * random()), qMvar: 80 })),
  };
}
