// A bipole whose poles are alike, and are run alike, sends nothing through its returns. Its positive pole is then an ordinary
// grid, which has a relaxation and so a proof.
import { droopFlow } from '../analysis/power-flow/droop-flow.ts';
import { type Converter, type GridCase, hasAcNetwork } from '../case/case.ts';
import { withTopology } from '../case/topology.ts';
import { certify } from '../certificate/certify.ts';
import { economicsOf } from '../model/elements/generator.ts';
import { stateOf } from '../model/point.ts';
import type { Dispatch } from './dispatch/result.ts';

export interface Half {
  grid: GridCase;
  /** The dispatch of the whole conductor case, if it passes the certificate. */
  mirrored(result: Dispatch): Dispatch | undefined;
}

const BALANCED =
  'The poles are alike, so they are dispatched and switched alike, and their loads fluctuate together. The bound holds among such dispatches.';

/** The positive pole of a conductor case, if the negative is its image. */
export function balancedHalf(whole: GridCase): Half | undefined {
  const { singleLine, ...plain } = whole;
  const isPositive = ({ poleOf }: { poleOf?: { pole: string } }): boolean => poleOf?.pole === 'positive';
  const [buses, lines] = [whole.buses.filter(isPositive), whole.lines.filter(isPositive)];
  const isSymmetric =
    2 * buses.length === whole.buses.length &&
    2 * lines.length === whole.lines.length &&
    lines.length === singleLine?.lines.length &&
    lines.every(({ resistanceOhm }, at) => resistanceOhm === whole.lines[2 * at + 1].resistanceOhm) &&
    whole.dcInjections.length === 0 &&
    whole.converters.every(({ pole }) => pole);
  if (!isSymmetric || hasAcNetwork(whole)) return undefined;

  const placeOf = new Map(whole.buses.map(({ id, poleOf }) => [id, poleOf?.id]));
  const signatureOf = ({ id, bus, pole, ...figures }: Converter): string => {
    const behind = [...whole.generators, ...whole.loads].filter(({ converter }) => converter === id);
    return JSON.stringify([placeOf.get(bus), figures, behind.map((each) => ({ ...each, id: '', converter: '' }))]);
  };
  const [positive, negative] = ['positive', 'negative'].map((wanted) =>
    whole.converters.filter(({ pole }) => pole === wanted),
  );
  const unmatched: (string | undefined)[] = positive.map(signatureOf);
  const twins = new Map(positive.map(({ id }, at) => [id, at]));
  for (const converter of negative) {
    const twin = unmatched.indexOf(signatureOf(converter));
    if (twin < 0) return undefined;
    twins.set(converter.id, twin);
    unmatched[twin] = undefined;
  }
  if (positive.length !== negative.length) return undefined;

  const ids = new Set(positive.map(({ id }) => id));
  const grid: GridCase = {
    ...plain,
    buses: buses.map(({ poleOf, ...bus }) => bus),
    lines,
    converters: positive.map(({ pole, ...converter }) => converter),
    generators: whole.generators.filter(({ converter }) => ids.has(converter)),
    loads: whole.loads.filter(({ converter }) => ids.has(converter)),
  };
  const mirrored: Half['mirrored'] = (result) => {
    const switched = withTopology(
      whole,
      result.lines.flatMap(({ closed }) => [closed, closed]),
    );
    const setPoints = whole.converters.map(({ id }) => ({ ...result.setPoints[twins.get(id) as number], id }));
    const point = stateOf(droopFlow(switched, setPoints));
    const { mismatches, violations } = certify(switched, point);
    if (mismatches.length + violations.length > 0) return undefined;
    const { lowerBoundMw, lowerBoundPerH, notes = [] } = result;
    return {
      ...result,
      ...point,
      ...economicsOf(whole, point.generators),
      lowerBoundMw: 2 * lowerBoundMw,
      ...(lowerBoundPerH !== undefined && { lowerBoundPerH: 2 * lowerBoundPerH }),
      notes: [...notes, BALANCED],
      setPoints,
    };
  };
  return { grid, mirrored };
}
