import { type GridCase, POLES } from '../case.ts';
import { busesJoinedTo, describesBipoles, earthBusIds, earthedBusIds, poleId, splitBusIds } from '../poles.ts';
import { quote } from '../wording.ts';
import type { Conflict } from './input-error.ts';

/** What is wrong with the bipoles of a case whose ids are all known. */
export function* poleConflicts(grid: GridCase): Generator<Conflict> {
  if (!describesBipoles(grid)) return;
  const split = splitBusIds(grid);
  for (const [index, line] of grid.lines.entries()) {
    const { id, poles, returnOhm, conductorsOut = [] } = line;
    const refusal = (field: string, cause: string): Conflict => ({
      path: ['lines', index, field],
      message: `${quote(id)} ${cause}`,
    });
    if (poles === 1 && (conductorsOut.includes('negative') || line.negativeOhm !== undefined)) {
      yield refusal(
        line.negativeOhm ? 'negativeOhm' : 'conductorsOut',
        'has no negative conductor: a line of one pole has the positive; give it "poles": 2',
      );
    }
    if (returnOhm === undefined && (conductorsOut.includes('return') || line.returnLimitKa !== undefined)) {
      yield refusal(
        line.returnLimitKa ? 'returnLimitKa' : 'conductorsOut',
        'has no return conductor; give it a returnOhm',
      );
    }
    if (line.dcDcStage && split.has(line.from))
      yield refusal('dcDcStage', 'is a DC/DC stage in a grid whose poles can differ, which is not modelled');
  }

  const [withEarth, earthed] = [busesJoinedTo(grid, earthBusIds(grid), () => true), earthedBusIds(grid)];
  for (const [index, { id, bus, pole, inService }] of grid.converters.entries()) {
    if (!pole || !inService || earthed.has(bus)) continue;
    const message = withEarth.has(bus)
      ? `${quote(id)} has no return path: no closed line with a returnOhm in service leads from ${quote(bus)} to an earthed neutral`
      : `the DC grid of ${quote(id)} has no earth; give one of its buses an earthOhm`;
    yield { path: ['converters', index, 'pole'], message };
  }

  for (const list of ['buses', 'lines'] as const) {
    const elements = grid[list].map((element) => ({
      id: element.id,
      isSplit: split.has('from' in element ? element.from : element.id),
    }));
    const taken = new Set(
      elements.filter(({ isSplit }) => isSplit).flatMap(({ id }) => POLES.map((pole) => poleId(id, pole))),
    );
    const index = elements.findIndex(({ id, isSplit }) => !isSplit && taken.has(id));
    if (index < 0) continue;
    yield {
      path: [list, index, 'id'],
      message: `${quote(elements[index].id)} is the name of one pole of ${quote(elements[index].id.slice(0, -1))}`,
    };
  }
}
