import { type Converter, type GridCase, type Line, POLES, rebased } from '../../solver/case/case.ts';
import { poleId } from '../../solver/case/poles.ts';
import { seededRandom } from '../../solver/numerics/random.ts';
import { randomGrid } from './random-grid.ts';

/** The same grid with each station as two like poles, a return beside each line, and an earth at the first bus. */
export function asBipole(grid: GridCase, isSplit: (converter: Converter) => boolean = () => true): GridCase {
  const split = new Set(grid.converters.filter(isSplit).map(({ id }) => id));
  const halves = <Element extends { id: string; converter: string }>(element: Element, half: Partial<Element>) =>
    split.has(element.converter)
      ? POLES.map((pole) => ({
          ...element,
          ...half,
          id: poleId(element.id, pole),
          converter: poleId(element.converter, pole),
        }))
      : [element];
  return {
    ...grid,
    buses: grid.buses.with(0, { ...grid.buses[0], earthOhm: 0 }),
    lines: grid.lines.map((line) => {
      const resistanceOhm = (2 / line.poles) * line.resistanceOhm;
      return { ...line, poles: 2, resistanceOhm, returnOhm: 1.2 * resistanceOhm };
    }),
    converters: grid.converters.flatMap((converter) => {
      if (!split.has(converter.id)) return [converter];
      const { id, pMinMw, pMaxMw, qMinMvar, qMaxMvar, setPDcMw } = converter;
      const limits = { pMinMw: pMinMw / 2, pMaxMw: pMaxMw / 2, qMinMvar: qMinMvar / 2, qMaxMvar: qMaxMvar / 2 };
      return POLES.map((pole) => ({
        ...rebased(converter, 2),
        ...limits,
        id: poleId(id, pole),
        pole,
        setPDcMw: setPDcMw && setPDcMw / 2,
      }));
    }),
    generators: grid.generators.flatMap((unit) => halves(unit, { pMinMw: unit.pMinMw / 2, pMaxMw: unit.pMaxMw / 2 })),
    loads: grid.loads.flatMap((load) => halves(load, { pMw: load.pMw / 2 })),
  };
}

/** Unequal loads, a pole conductor out, a second earth, and sometimes stations and an injection across both poles. */
export function randomBipole(size: number, seed: number): GridCase {
  const random = seededRandom(~seed);
  const plain = randomGrid(size, seed);
  const isMixed = seed % 2 === 1;
  const grid = asBipole(plain, ({ bus }) => !isMixed || bus === '1' || random() < 0.6);
  const out = Math.floor(random() * grid.lines.length);
  const withFault = (line: Line, index: number): Line => ({
    ...line,
    limitMw: 2 * line.limitMw!,
    ...(index === out && { conductorsOut: [POLES[seed % 3 === 0 ? 0 : 1]] }),
  });
  return {
    ...grid,
    buses: grid.buses.map((bus, index) =>
      index === size - 1 && seed % 4 < 2 ? { ...bus, earthOhm: 1 + 9 * random() } : bus,
    ),
    lines: grid.lines.map(withFault),
    converters: grid.converters.map((each) =>
      each.bus === '1' && seed % 5 === 0 ? { ...each, control: 'voltage' } : each,
    ),
    loads: grid.loads.map((load) => ({ ...load, pMw: load.pMw * (0.4 + 0.7 * random()) })),
    dcInjections: isMixed ? [{ id: 'wind', bus: '2', pMw: 50 }] : [],
  };
}
