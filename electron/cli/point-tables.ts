import { carriedMw, lineLimitsMw } from '../../solver/elements/line.ts';
import type { Outage } from '../../solver/flow/result.ts';
import type { GridCase } from '../../solver/grid/case.ts';
import type { OperatingPoint, Violation } from '../../solver/grid/operating-point.ts';
import { describeViolation } from '../../solver/limits.ts';
import { fixed } from '../protocol/figures.ts';
import { formatTable } from './output.ts';

export function percent(share: number | undefined): string {
  return share === undefined ? '-' : `${fixed(100 * share, 1)}%`;
}

export function caseHeading({ name, note }: GridCase): string {
  return note ? `${name}\n${note}` : name;
}

/** Buses, lines, converters and generators. */
export function pointTables(grid: GridCase, point: OperatingPoint): string {
  const buses = point.buses.map(({ id, vPu }, index) =>
    vPu === 0 ? [id, '-', '-'] : [id, fixed(vPu, 5), fixed(vPu * grid.buses[index].baseKv, 2)],
  );
  const limitsMw = lineLimitsMw(grid, point.buses, 'continuous');
  const lines = point.lines.map((line, index) => {
    const { id, closed, fromMw, toMw } = line;
    const limitMw = limitsMw[index];
    if (!closed) return [id, 'open', '-', '-', '-', '-'];
    const loading = percent(limitMw === Infinity ? undefined : carriedMw(line) / limitMw);
    return [id, 'closed', fixed(fromMw, 2), fixed(toMw, 2), fixed(fromMw + toMw, 3), loading];
  });
  const converters = point.converters.map(({ id, pDcMw, pAcMw, qAcMvar, vConvPu }) =>
    vConvPu === 0
      ? [id, '-', '-', '-', '-']
      : [id, fixed(pDcMw, 2), fixed(pAcMw, 2), fixed(qAcMvar, 2), fixed(vConvPu, 4)],
  );
  const generators = point.generators.map(({ id, pMw }) => [id, fixed(pMw, 2)]);
  const tables: [string[], string[][]][] = [
    [['Bus', 'pu', 'kV'], buses],
    [['Line', 'State', 'From MW', 'To MW', 'Loss MW', 'Loading'], lines],
    [['Converter', 'DC MW', 'AC MW', 'AC Mvar', 'AC pu'], converters],
    [['Generator', 'MW'], generators],
  ];
  return tables.flatMap(([header, rows]) => (rows.length > 0 ? [formatTable(header, rows)] : [])).join('\n\n');
}

export function violationList(violations: readonly Violation[]): string {
  return violations.map((violation) => `  ${describeViolation(violation)}`).join('\n');
}

export function outageTable(outages: readonly Outage[]): string {
  return formatTable(
    ['Line lost', 'Highest loading', 'On', 'Lowest pu', 'Highest pu', 'Cut off MW'],
    outages.map(({ lineId, highestLoading, lowestVoltage, highestVoltage, cutOffMw }) => [
      lineId,
      percent(highestLoading?.share),
      highestLoading?.lineId ?? '-',
      fixed(lowestVoltage?.vPu, 4),
      fixed(highestVoltage?.vPu, 4),
      fixed(cutOffMw, 1),
    ]),
  );
}
