import type { GridCase } from '../../solver/case/case.ts';
import {
  amountIn,
  commonVoltageUnit,
  figureIn,
  fixed,
  MONEY,
  moneyText,
  PER_HOUR,
  percent,
  scaleOf,
  type Units,
  unitsOf,
} from '../../solver/case/units.ts';
import { worstFirst } from '../../solver/model/limits.ts';
import { nameOf, type SteadyResult, type StudiedStretch, type Study } from '../../solver/study/result.ts';
import { type Table, tableText } from './output.ts';

export function studyReport({ stretches, closedLoop }: Study, grid: GridCase): string {
  const units = unitsOf(grid);
  const parts = stretches.map((stretch) => {
    const { fromS, toS, loadMw } = stretch;
    const span = toS > fromS ? `From ${fromS} to ${toS}` : `At ${fromS}`;
    const heading = `${span} s, load ${amountIn(units, loadMw, 'MW', 1)}`;
    return [heading, tableText(steadyTable([stretch], units)), ...diagnosesOf(stretch)].join('\n');
  });
  if (closedLoop) {
    const heading = `Closed loop over ${closedLoop.durationS} s, load noise ±${percent(closedLoop.noise)}`;
    parts.push(`${heading}\n${tableText(loopTable(closedLoop, grid))}`);
  }
  return parts.join('\n\n');
}

/** Each once, after the first method that it applies to. */
function diagnosesOf({ methods }: StudiedStretch): string[] {
  const isFirst = ({ diagnosis }: SteadyResult, at: number): boolean =>
    methods.findIndex((other) => other.diagnosis?.message === diagnosis?.message) === at;
  return methods
    .filter(isFirst)
    .flatMap((each) => (each.diagnosis ? `${nameOf(each)}: ${each.diagnosis.message}` : []));
}

/** For saving: all stretches in one table, each row with the times and the load of its own. */
export function studyTables({ stretches, closedLoop }: Study, grid: GridCase): Table[] {
  const units = unitsOf(grid);
  const { name, header, rows } = steadyTable(stretches, units);
  const spans = stretches.flatMap(({ fromS, toS, loadMw, methods }) =>
    methods.map(() => [String(fromS), String(toS), figureIn(units, loadMw, 'MW', 1)]),
  );
  const steady = {
    name,
    header: ['From s', 'To s', `Load ${scaleOf(units, 'MW').unit}`, ...header],
    rows: rows.map((row, at) => [...spans[at], ...row]),
  };
  return closedLoop ? [steady, loopTable(closedLoop, grid)] : [steady];
}

function steadyTable(stretches: readonly StudiedStretch[], units: Units): Table {
  const methods = stretches.flatMap((stretch) => stretch.methods);
  const { unit } = scaleOf(units, 'MW');
  const isPriced = methods.some(({ costPerH }) => costPerH !== undefined);
  return {
    name: 'steady',
    titles: { 'Cost an hour': `Cost ${scaleOf(units, PER_HOUR).unit}` },
    header: [
      'Method',
      `Loss ${unit}`,
      ...(isPriced ? ['Cost an hour', `Curtailed ${unit}`, `Off schedule ${unit}`] : []),
      'Converters',
      'Highest loading',
      'Open lines',
      'Remark',
    ],
    rows: methods.map((result) => [
      nameOf(result),
      figureIn(units, result.lossMw, 'MW', 4),
      ...(isPriced
        ? [
            moneyText(result.costPerH),
            figureIn(units, result.curtailedMw, 'MW', 1),
            figureIn(units, result.deviationMw, 'MW', 1),
          ]
        : []),
      percent(result.converterShare),
      percent(result.highestLoading?.share),
      result.openLineIds?.join(', ') || '-',
      remarkOn(result),
    ]),
  };
}

function remarkOn({ method, status, violations = [], heldBand = 1 }: SteadyResult): string {
  if (status === 'infeasible') return 'infeasible';
  if (status === 'not-found') return method === 'local-droop' ? 'no steady state' : 'no dispatch found';
  if (violations.length > 0) {
    const clause = (title: string, isUnserved: boolean): string[] => {
      const named = worstFirst(violations).filter(({ quantity }) => (quantity === 'unserved-load') === isUnserved);
      return named.length > 0 ? [`${title} ${named.map(({ elementId }) => elementId).join(', ')}`] : [];
    };
    return [...clause('violation at', false), ...clause('not served:', true)].join('; ');
  }
  const unproven = status === 'feasible' && method !== 'local-droop';
  return [unproven && 'not proven best', heldBand < 1 && `disturbance margin ${percent(heldBand)}`]
    .filter(Boolean)
    .join('; ');
}

function loopTable({ methods }: NonNullable<Study['closedLoop']>, grid: GridCase): Table {
  const units = unitsOf(grid);
  const voltage = commonVoltageUnit(grid.buses);
  const isInKv = voltage.unit === 'kV';
  const { unit } = scaleOf(units, 'MWh');
  const isPriced = methods.some(({ cost }) => cost !== undefined);
  return {
    name: 'closed-loop',
    titles: { Cost: `Cost ${scaleOf(units, MONEY).unit}`.trimEnd() },
    header: [
      'Method',
      `Loss ${unit}`,
      ...(isPriced ? ['Cost', `Curtailed ${unit}`, `Off schedule ${unit}`] : []),
      'Switchings',
      'Highest pu',
      'Outside voltage s',
      'Highest loading',
      'Overloaded s',
      ...(isInKv ? [`Highest ${scaleOf(units, 'kV').unit}`] : []),
    ],
    savedOnly: isInKv ? ['Highest pu'] : [],
    rows: methods.map((result) => [
      nameOf(result),
      figureIn(units, result.lossMwh, 'MWh', 4),
      ...(isPriced
        ? [
            moneyText(result.cost),
            figureIn(units, result.curtailedMwh, 'MWh', 2),
            figureIn(units, result.deviationMwh, 'MWh', 2),
          ]
        : []),
      String(result.switchings),
      fixed(result.maxVPu, 4),
      fixed(result.outsideVoltageS, 1),
      percent(result.maxLineLoading),
      fixed(result.overloadedS, 1),
      ...(isInKv ? [figureIn(units, result.maxVPu * voltage.scale, 'kV', voltage.digits)] : []),
    ]),
  };
}
