import {
  type Contingency,
  describeEffect,
  isWithstood,
  rankContingencies,
} from '../../solver/analysis/contingency/contingencies.ts';
import { lineOutagesIn, worstOutage } from '../../solver/analysis/contingency/outages.ts';
import type { GridCase } from '../../solver/case/case.ts';
import type { Economics, OperatingPoint, Violation } from '../../solver/case/operating-point.ts';
import { carriedMva } from '../../solver/model/elements/ac-branch.ts';
import { carriedMw, lineLimitsMw } from '../../solver/model/elements/line.ts';
import { describeViolation } from '../../solver/model/limits.ts';
import { fixed } from '../protocol/figures.ts';
import { type Table, tableText } from './output.ts';

export function percent(share: number | undefined): string {
  return share === undefined ? '-' : `${fixed(100 * share, 1)}%`;
}

export function caseHeading({ name, note }: GridCase): string {
  return note ? `${name}\n${note}` : name;
}

/** Buses, lines, converters and generators, and then any AC networks. */
export function pointTables(grid: GridCase, point: OperatingPoint): Table[] {
  const buses = point.buses.map(({ id, vPu }, index) =>
    vPu === 0 ? [id, '-', '-'] : [id, fixed(vPu, 5), fixed(vPu * grid.buses[index].baseKv, 2)],
  );
  const limitsMw = lineLimitsMw(grid, point.buses, 'continuous');
  const lines = point.lines.map((line, index) => {
    const { id, closed, fromMw, toMw } = line;
    if (!closed) return [id, 'open', '-', '-', '-', '-'];
    const loading = percent(limitsMw[index] < Infinity ? carriedMw(line) / limitsMw[index] : undefined);
    return [id, 'closed', fixed(fromMw, 2), fixed(toMw, 2), fixed(fromMw + toMw, 3), loading];
  });
  const converters = point.converters.map(({ id, pDcMw, pAcMw, qAcMvar, vConvPu }) =>
    vConvPu === 0
      ? [id, '-', '-', '-', '-']
      : [id, fixed(pDcMw, 2), fixed(pAcMw, 2), fixed(qAcMvar, 2), fixed(vConvPu, 4)],
  );
  const generators = point.generators.map(({ id, pMw, qMvar }) => [
    id,
    fixed(pMw, 2),
    ...(point.acBuses ? [fixed(qMvar, 2)] : []),
  ]);
  const acBuses = (point.acBuses ?? []).map(({ id, vPu, angleDeg, pricePerMwh }) =>
    vPu === 0 ? [id, '-', '-', '-'] : [id, fixed(vPu, 5), fixed(angleDeg, 3), fixed(pricePerMwh, 3)],
  );
  const acBranches = (point.acBranches ?? []).map((branch, index) => {
    const { id, fromMw, fromMvar, toMw, toMvar } = branch;
    const limitMva = grid.acBranches?.[index].limitMva;
    return [
      id,
      ...[fromMw, fromMvar, toMw, toMvar].map((power) => fixed(power, 2)),
      percent(limitMva && carriedMva(branch) / limitMva),
    ];
  });
  const levelsKv = new Map(grid.singleLine?.buses.map(({ id, baseKv }) => [id, baseKv]));
  const neutrals = (point.neutrals ?? []).map(({ id, vPu }) => [id, fixed(vPu * (levelsKv.get(id) ?? NaN), 3)]);
  const returns = (point.returns ?? []).map(({ id, ka }) => [id, fixed(ka, 4)]);
  const tables: Table[] = [
    { name: 'buses', header: ['Bus', 'pu', 'kV'], rows: buses },
    { name: 'lines', header: ['Line', 'State', 'From MW', 'To MW', 'Loss MW', 'Loading'], rows: lines },
    { name: 'neutrals', header: ['Neutral', 'kV'], rows: neutrals },
    { name: 'returns', header: ['Return', 'kA'], rows: returns },
    { name: 'converters', header: ['Converter', 'DC MW', 'AC MW', 'AC Mvar', 'AC pu'], rows: converters },
    { name: 'generators', header: ['Generator', 'MW', ...(point.acBuses ? ['Mvar'] : [])], rows: generators },
    { name: 'ac-buses', header: ['AC bus', 'pu', 'Angle °', 'Price'], rows: acBuses },
    {
      name: 'ac-branches',
      header: ['AC branch', 'From MW', 'From Mvar', 'To MW', 'To Mvar', 'Loading'],
      rows: acBranches,
    },
  ];
  return tables.filter(({ rows }) => rows.length > 0);
}

export function violationList(violations: readonly Violation[]): string {
  return violations.map((violation) => `  ${describeViolation(violation)}`).join('\n');
}

/** None for a case with no costs. */
export function economicsLines({ costPerH, curtailedMw = 0, deviationMw = 0 }: Partial<Economics>): string[] {
  if (costPerH === undefined) return [];
  return [
    `Cost       ${fixed(costPerH, 2)} an hour, with ${fixed(curtailedMw, 1)} MW curtailed and ${fixed(deviationMw, 1)} MW off schedule`,
  ];
}

/** What `--outages` adds to a JSON result. `outages` and `worstOutage` are of lines alone. */
export function outageFields(contingencies: readonly Contingency[]): object {
  const outages = lineOutagesIn(contingencies);
  return { outages, worstOutage: worstOutage(outages), contingencies: rankContingencies(contingencies) };
}

export function outageTable(contingencies: readonly Contingency[]): Table {
  return {
    name: 'outages',
    header: ['Lost', 'Kind', 'Highest loading', 'On', 'Lowest pu', 'Highest pu', 'Cut off MW', 'Withstood'],
    rows: contingencies.map((contingency) => {
      const { outage, highestLoading, lowestVoltage, highestVoltage, cutOffMw } = contingency;
      return [
        outage.id,
        outage.kind,
        percent(highestLoading?.share),
        highestLoading?.lineId ?? '-',
        fixed(lowestVoltage?.vPu, 4),
        fixed(highestVoltage?.vPu, 4),
        fixed(cutOffMw, 1),
        isWithstood(contingency) ? 'yes' : 'NO',
      ];
    }),
  };
}

export function outageReport(contingencies: readonly Contingency[]): string {
  const worst = rankContingencies(contingencies).at(0);
  return worst
    ? `${tableText(outageTable(contingencies))}\n\nThe worst outage is that of ${worst.outage.id}: ${describeEffect(worst)}.`
    : 'No line is closed and no converter runs, so there is no outage to try.';
}
