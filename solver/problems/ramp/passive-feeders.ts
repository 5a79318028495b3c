import { droopFlow } from '../../analysis/power-flow/droop-flow.ts';
import { acAreasOf } from '../../case/ac-areas.ts';
import type { ConductorCase, EstimatedPlant } from '../../case/forms.ts';
import type { SetPoint } from '../../case/operating-point.ts';
import { equivalentId } from '../../model/dc-layer.ts';

/**
 * The only converter that feeds an AC island with no generator carries that island's load, or nothing. So on a ramp from
 * one dispatch of the DC layer to another, its AC equivalent is fixed like a load: it has no ramp to go through.
 */
export function withPassiveFeedersAsLoads<Ends extends Record<'from' | 'to', SetPoint[]>>(
  whole: ConductorCase | undefined,
  layer: EstimatedPlant,
  redispatch: Ends,
): { grid: EstimatedPlant; redispatch: Ends } {
  const { from, to } = redispatch;
  const runsIn = (setPoints: SetPoint[], converterId: string): boolean =>
    setPoints.some(({ id, control }) => id === converterId && control !== 'off');
  const feederIds = (whole ? acAreasOf(whole) : []).flatMap(({ generators, converters }) => {
    const running = converters.map(({ id }) => id).filter((id) => runsIn(from, id) || runsIn(to, id));
    return generators.length === 0 && running.length === 1 ? running : [];
  });
  if (feederIds.length === 0) return { grid: layer, redispatch };

  const [before, after] = [from, to].map((setPoints) => droopFlow(layer, setPoints));
  const generators = layer.generators.map((generator, index) => {
    const { id, converter } = generator;
    if (id !== equivalentId(converter) || !feederIds.includes(converter)) return generator;
    const { pMw } = (runsIn(to, converter) ? after : before).generators[index];
    return { ...generator, pMinMw: pMw, pMaxMw: pMw };
  });
  const staysOn = (id: string): boolean => feederIds.includes(id) && runsIn(from, id) && runsIn(to, id);
  const start = from.map((setPoint, index) => (staysOn(setPoint.id) ? to[index] : setPoint));
  return { grid: { ...layer, generators }, redispatch: { ...redispatch, from: start } };
}
