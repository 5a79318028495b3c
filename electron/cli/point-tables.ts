import {
  type Contingency,
  describeEffect,
  describeOutage,
  isWithstood,
  rankContingencies,
} from '../../solver/analysis/contingency/contingencies.ts';
import { lineOutagesIn, worstOutage } from '../../solver/analysis/contingency/line-outages.ts';
import type { GridCase } from '../../solver/case/case.ts';
import type { Economics, OperatingPoint, Violation } from '../../solver/case/operating-point.ts';
import {
  currencyUnits,
  figureIn,
  fixed,
  moneyIn,
  PER_HOUR,
  PER_MWH,
  percent,
  scaleOf,
  STORED_UNITS,
} from '../../solver/case/units.ts';
import { nameSome } from '../../solver/case/wording.ts';
import { carriedMva } from '../../solver/model/elements/ac-branch.ts';
import { carriedMw, lineLimitsMw } from '../../solver/model/elements/line.ts';
import { describeViolation, worstFirst } from '../../solver/model/limits.ts';
import { type Table, tableText } from './output.ts';

export function caseHeading({ name, note }: GridCase): string {
  return note ? `${name}\n${note}` : name;
}

/** `solve` and `flow` print the units of the case file, whatever the grid's size. */
const UNITS = STORED_UNITS;

export function powerText(mw: number | undefined, digits: number): string {
  return `${figureIn(UNITS, mw, 'MW', digits)} ${scaleOf(UNITS, 'MW').unit}`;
}

export function costText({ currency }: GridCase, perH: number): string {
  return moneyIn(currencyUnits(currency), perH, PER_HOUR);
}

/** Buses, lines, converters and generators, and then any AC networks. */
export function pointTables(grid: GridCase, point: OperatingPoint): Table[] {
  const [mw, mvar, kv, ka] = ['MW', 'Mvar', 'kV', 'kA'].map((unit) => scaleOf(UNITS, unit).unit);
  const power = (value: number | undefined, digits = 2): string => figureIn(UNITS, value, 'MW', digits);
  const buses = point.buses.map(({ id, vPu }, index) =>
    vPu === 0 ? [id, '-', '-'] : [id, fixed(vPu, 5), figureIn(UNITS, vPu * grid.buses[index].baseKv, 'kV', 2)],
  );
  const limitsMw = lineLimitsMw(grid, point.buses, 'continuous');
  const lines = point.lines.map((line, index) => {
    const { id, closed, fromMw, toMw } = line;
    if (!closed) return [id, 'open', '-', '-', '-', '-'];
    const loading = percent(limitsMw[index] < Infinity ? carriedMw(line) / limitsMw[index] : undefined);
    return [id, 'closed', power(fromMw), power(toMw), power(fromMw + toMw, 3), loading];
  });
  const converters = point.converters.map(({ id, pDcMw, pAcMw, qAcMvar, vConvPu }) =>
    vConvPu === 0 ? [id, '-', '-', '-', '-'] : [id, power(pDcMw), power(pAcMw), power(qAcMvar), fixed(vConvPu, 4)],
  );
  const generators = point.generators.map(({ id, pMw, qMvar }) => [
    id,
    power(pMw),
    ...(point.acBuses ? [power(qMvar)] : []),
  ]);
  const acBuses = (point.acBuses ?? []).map(({ id, vPu, angleDeg, pricePerMwh }, index) => {
    if (vPu === 0) return [id, '-', '-', '-', '-'];
    const baseKv = grid.acBuses?.[index].baseKv;
    return [id, fixed(vPu, 5), fixed(angleDeg, 3), fixed(pricePerMwh, 3), fixed(baseKv ? vPu * baseKv : undefined, 2)];
  });
  const acBranches = (point.acBranches ?? []).map((branch, index) => {
    const { id, fromMw, fromMvar, toMw, toMvar } = branch;
    const limitMva = grid.acBranches?.[index].limitMva;
    return [
      id,
      ...[fromMw, fromMvar, toMw, toMvar].map((each) => power(each)),
      percent(limitMva && carriedMva(branch) / limitMva),
    ];
  });
  const levelsKv = new Map(grid.singleLine?.buses.map(({ id, baseKv }) => [id, baseKv]));
  const neutrals = (point.neutrals ?? []).map(({ id, vPu }) => [
    id,
    figureIn(UNITS, vPu * (levelsKv.get(id) ?? NaN), 'kV', 3),
  ]);
  const returns = (point.returns ?? []).map(({ id, ka: currentKa }) => [id, figureIn(UNITS, currentKa, 'kA', 4)]);
  const tables: Table[] = [
    { name: 'buses', header: ['Bus', 'pu', kv], rows: buses },
    { name: 'lines', header: ['Line', 'State', `From ${mw}`, `To ${mw}`, `Loss ${mw}`, 'Loading'], rows: lines },
    { name: 'neutrals', header: ['Neutral', kv], rows: neutrals },
    { name: 'returns', header: ['Return', ka], rows: returns },
    { name: 'converters', header: ['Converter', `DC ${mw}`, `AC ${mw}`, `AC ${mvar}`, 'AC pu'], rows: converters },
    { name: 'generators', header: ['Generator', mw, ...(point.acBuses ? [mvar] : [])], rows: generators },
    {
      name: 'ac-buses',
      header: ['AC bus', 'pu', 'Angle °', 'Price', kv],
      titles: { Price: `Price ${scaleOf(currencyUnits(grid.currency), PER_MWH).unit}` },
      rows: acBuses,
    },
    {
      name: 'ac-branches',
      header: ['AC branch', `From ${mw}`, `From ${mvar}`, `To ${mw}`, `To ${mvar}`, 'Loading'],
      rows: acBranches,
    },
  ];
  return tables.filter(({ rows }) => rows.length > 0);
}

export function violationList(violations: readonly Violation[]): string {
  return worstFirst(violations)
    .map((violation) => `  ${describeViolation(violation)}`)
    .join('\n');
}

/** None for a case with no costs. */
export function economicsLines(
  grid: GridCase,
  { costPerH, curtailedMw = 0, deviationMw = 0 }: Partial<Economics>,
): string[] {
  if (costPerH === undefined) return [];
  const [curtailed, deviation] = [curtailedMw, deviationMw].map((mw) => powerText(mw, 1));
  return [`Cost       ${costText(grid, costPerH)}, with ${curtailed} curtailed and ${deviation} off schedule`];
}

/** What `--outages` adds to a JSON result. `outages` and `worstOutage` are of lines alone. */
export function outageFields(contingencies: readonly Contingency[]): object {
  const outages = lineOutagesIn(contingencies);
  return { outages, worstOutage: worstOutage(outages), contingencies: rankContingencies(contingencies) };
}

export function outageTable(grid: GridCase, contingencies: readonly Contingency[]): Table {
  const { unit } = scaleOf(UNITS, 'MW');
  const baseKv = new Map(grid.buses.map((bus) => [bus.id, bus.baseKv]));
  const inKv = (at: Contingency['lowestVoltage']): string => fixed(at && at.vPu * (baseKv.get(at.busId) ?? NaN), 1);
  return {
    name: 'outages',
    header: [
      'Lost',
      'Kind',
      'Highest loading',
      'On',
      'Lowest pu',
      'Highest pu',
      `Cut off ${unit}`,
      'Withstood',
      `Lost infeed ${unit}`,
      'Islanded',
      'Lowest kV',
      'Highest kV',
    ],
    titles: { Lost: 'Contingency', Withstood: 'N-1 secure' },
    savedOnly: ['Lowest pu', 'Highest pu'],
    rows: rankContingencies(contingencies).map((contingency) => {
      const { outage, highestLoading, lowestVoltage, highestVoltage, cutOffMw } = contingency;
      return [
        outage.id,
        outage.kind,
        percent(highestLoading?.share),
        highestLoading?.lineId ?? '-',
        fixed(lowestVoltage?.vPu, 4),
        fixed(highestVoltage?.vPu, 4),
        figureIn(UNITS, cutOffMw, 'MW', 1),
        isWithstood(contingency) ? 'yes' : 'NO',
        figureIn(UNITS, contingency.lostInfeedMw, 'MW', 1),
        nameSome(contingency.islandedBusIds ?? []) || '-',
        inKv(lowestVoltage),
        inKv(highestVoltage),
      ];
    }),
  };
}

export function outageReport(grid: GridCase, contingencies: readonly Contingency[]): string {
  const worst = rankContingencies(contingencies).at(0);
  return worst
    ? `${tableText(outageTable(grid, contingencies))}\n\nThe worst contingency is ${describeOutage(worst.outage)}: ${describeEffect(worst)}.`
    : 'No line is closed and no converter runs, so there is no contingency.';
}
