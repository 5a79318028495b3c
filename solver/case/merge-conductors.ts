// The way back from a conductor case to the case that describes it, as a study edits it and the diagram draws it.
import { type GridCase, type Line, POLES } from './case.ts';
import { conductorCaseOf } from './poles.ts';

/** A conductor case as the case that it came from, with the positions, ratings and resistances that it has now. */
export function asSingleLine({ singleLine, ...grid }: GridCase): GridCase {
  if (!singleLine) return grid;
  const wholeBus = new Map(grid.buses.map(({ id, poleOf }) => [id, poleOf?.id]));
  const atWholeBus = <Element extends { bus: string }>(element: Element): Element => ({
    ...element,
    bus: wholeBus.get(element.bus) ?? element.bus,
  });
  const conductorsOf = (line: Line): Line[] => grid.lines.filter(({ id, poleOf }) => (poleOf?.id ?? id) === line.id);
  return {
    ...grid,
    buses: singleLine.buses,
    lines: singleLine.lines.map((line) => madeOf(line, conductorsOf(line))),
    converters: grid.converters.map(atWholeBus),
    dcInjections: grid.dcInjections.map(atWholeBus),
  };
}

function madeOf(line: Line, conductors: Line[]): Line {
  if (!conductors[0]?.poleOf) return conductors[0] ?? line;
  const least = (key: 'limitMw' | 'shortTermLimitMw'): number | undefined => {
    const mw = Math.min(...conductors.map((conductor) => conductor[key] ?? Infinity));
    return mw < Infinity ? line.poles * mw : undefined;
  };
  const open = conductors.flatMap(({ closed, poleOf }) => (closed || !poleOf ? [] : poleOf.pole));
  // The poles' breakers leave a metallic return in service.
  const closed = open.length < conductors.length || (line.closed && line.returnOhm !== undefined);
  return {
    ...line,
    closed,
    ...(closed && open.length > 0 && { conductorsOut: [...(line.conductorsOut ?? []), ...open] }),
    switchable: conductors.every(({ switchable }) => switchable),
    ...resistancesOf(line, conductors),
    limitMw: least('limitMw'),
    shortTermLimitMw: least('shortTermLimitMw'),
  };
}

/** The bus or line of which this is one pole; otherwise the same id. */
export function wholeId(grid: GridCase, list: 'buses' | 'lines', id: string): string {
  return conductorCaseOf(grid)[list].find((element) => element.id === id)?.poleOf?.id ?? id;
}

/** Poles that the case has alike stay alike. */
function resistancesOf(line: Line, conductors: Line[]): Pick<Line, 'resistanceOhm' | 'negativeOhm'> {
  if (line.negativeOhm === undefined) {
    return { resistanceOhm: conductors.reduce((sum, { resistanceOhm }) => sum + resistanceOhm, 0) / conductors.length };
  }
  const [resistanceOhm = line.resistanceOhm, negativeOhm = line.negativeOhm] = POLES.map(
    (pole) => conductors.find(({ poleOf }) => poleOf?.pole === pole)?.resistanceOhm,
  );
  return { resistanceOhm, negativeOhm };
}
