// What the operator is told of a bipole: a return or a neutral beyond its limit, and what went with a pole.
import type { Converter, GridCase } from '../../../solver/case/case.ts';
import { ratingMw } from '../../../solver/case/grid-size.ts';
import { amountIn, unitsOf } from '../../../solver/case/units.ts';
import { nameSome } from '../../../solver/case/wording.ts';
import { type Limited, measuredReturnPath, shareOfLimit } from '../../../solver/model/pole-readings.ts';
import type { ElementRef } from '../../protocol/elements.ts';
import type { Snapshot } from '../../protocol/plant.ts';
import type { Condition } from './alarms.ts';

const ADVICE = 'Check that set-points are being sent. Otherwise bring the powers of the two poles closer together.';

/** `alarmShare` gives the share of its limit beyond which an alarm stands. Each is marked on the element's first pole. */
export function returnConditions(
  grid: GridCase,
  values: Snapshot,
  alarmShare: (alarmId: string) => number,
): [source: string, conditions: Condition[]][] {
  if (!grid.singleLine || values.converterMw.includes(null)) return [];
  const { neutrals, returns } = measuredReturnPath(grid, values);
  const shortTerm = measuredReturnPath(grid, values, 'short-term').returns;
  const units = unitsOf(grid);
  const firstPole = (kind: 'bus' | 'line', { id }: Limited): ElementRef | undefined => {
    const pole = grid[kind === 'bus' ? 'buses' : 'lines'].find(({ poleOf }) => poleOf?.id === id);
    return pole && { kind, id: pole.id };
  };
  const beyond = (what: string, { value, limit }: Limited, unit: 'kV' | 'kA'): string =>
    `${what} reached ${amountIn(units, Math.abs(value), unit, 2)}, above its limit of ${amountIn(units, limit, unit, 2)}.`;
  const ifBeyond = (reading: Limited, condition: Omit<Condition, 'advice'>): [string, Condition[]] => [
    condition.id,
    shareOfLimit(reading) > alarmShare(condition.id) ? [{ ...condition, lingers: true, advice: ADVICE }] : [],
  ];
  return [
    ...neutrals.map((neutral) =>
      ifBeyond(neutral, {
        id: `neutral:${neutral.id}`,
        kind: 'voltage',
        priority: 'high',
        element: firstPole('bus', neutral),
        message: beyond(`The neutral at ${neutral.id}`, neutral, 'kV'),
      }),
    ),
    ...returns.map((conductor, index) => {
      const severe = shareOfLimit(shortTerm[index]) > 1;
      return ifBeyond(conductor, {
        id: `return:${conductor.id}`,
        kind: 'loading',
        priority: severe ? 'high' : 'medium',
        delayed: !severe,
        element: firstPole('line', conductor),
        message: beyond(`The return of ${conductor.id}`, conductor, 'kA'),
      });
    }),
  ];
}

/** What its station has lost with a pole converter, and what is left. Nothing for any other converter. */
export function poleLoss(grid: GridCase, { converterAvailable }: Snapshot, lost: Converter): string {
  const stationOf = ({ bus }: Converter): string | undefined => grid.buses.find(({ id }) => id === bus)?.poleOf?.id;
  if (!lost.pole) return '';
  const station = stationOf(lost);
  const left = grid.converters.filter(
    (each, index) => each.inService && converterAvailable[index] !== false && stationOf(each) === station,
  );
  const loss = ` ${station} has lost ${amountIn(unitsOf(grid), ratingMw(lost), 'MW', 0)} of capacity on its ${lost.pole} pole.`;
  if (!left.some(({ pole }) => pole && pole !== lost.pole)) return loss;
  return `${loss} It goes on with ${nameSome(left.map(({ id }) => id))}, as far as the returns and neutrals allow.`;
}
