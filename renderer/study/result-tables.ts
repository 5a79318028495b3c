import { isInsecure } from '../../electron/protocol/security.ts';
import type { Contingency } from '../../solver/analysis/contingency/contingencies.ts';
import type { GridCase } from '../../solver/case/case.ts';
import type { Quantity } from '../../solver/case/quantities.ts';
import { PER_HOUR, PER_MWH } from '../../solver/case/units.ts';
import { capitalised } from '../../solver/case/wording.ts';
import { carriedMw, lineLimitsMw } from '../../solver/model/elements/line.ts';
import type { WhatIfState } from '../../solver/study/what-if.ts';
import { CONTROL_NAMES, titleOf } from '../captions.ts';
import { CONSEQUENCE_COLUMNS, VERDICT_NAMES, verdictOf } from '../contingencies/contingency-rows.ts';
import { inKv } from '../format.ts';
import type { Column } from '../ui/columns.ts';
import { elementsOf } from './edits.ts';
import { FORMS, type List } from './fields.ts';
import type { MethodRow } from './results-store.ts';
import { insecureCount, isWithinLimits, statusText, switchesBetween } from './verdict.ts';

const inPercent = (share?: number): number | undefined => (share === undefined ? undefined : 100 * share);

export function switchesText({ answer, stale }: MethodRow): string | undefined {
  return answer?.state && !stale ? titleOf(switchesBetween(answer.grid, answer.state.layer)) : undefined;
}

/** The paper's Table I, for one loading. */
export function methodColumns(priced: boolean): Column<MethodRow>[] {
  const figure = (
    title: string,
    unit: string,
    digits: number,
    of: (state: WhatIfState) => number | undefined,
  ): Column<MethodRow> => ({
    title,
    unit,
    digits,
    value: ({ answer, stale }) => (answer?.state && !stale ? of(answer.state) : undefined),
  });
  return [
    { title: 'Method', tight: true, value: ({ name }) => name },
    {
      title: 'Result',
      tight: true,
      value: ({ answer, stale }) => (answer && !stale ? statusText(answer) : 'Waiting…'),
      abnormal: ({ answer, stale }) => !!answer && !stale && !isWithinLimits(answer),
    },
    ...(priced
      ? [
          figure('Cost', PER_HOUR, 0, ({ costPerH }) => costPerH),
          figure('Curtailed', 'MW', 1, ({ curtailedMw }) => curtailedMw),
        ]
      : []),
    figure('Loss', 'MW', 3, ({ point }) => point.lossMw),
    figure('Loading', '%', 0, ({ highestLoading }) => inPercent(highestLoading?.share)),
    figure('Vmin', 'kV', 1, ({ lowestVoltage }) => inKv(lowestVoltage)),
    figure('Vmax', 'kV', 1, ({ highestVoltage }) => inKv(highestVoltage)),
    figure('Margin', '%', 0, ({ heldBand }) => inPercent(heldBand)),
    figure('N-1 violations', '', 0, insecureCount),
    { title: 'Switches', value: switchesText },
  ];
}

export const CONTINGENCY_COLUMNS: Column<Contingency>[] = [
  { title: 'Contingency', value: ({ outage }) => `${capitalised(outage.kind)} ${outage.id}` },
  {
    title: 'Verdict',
    value: (each) => VERDICT_NAMES[verdictOf(each)],
    abnormal: isInsecure,
  },
  ...CONSEQUENCE_COLUMNS,
  { title: 'Cut off', unit: 'MW', digits: 1, measured: true, value: ({ cutOffMw }) => cutOffMw },
  { title: 'Vmin', unit: 'kV', digits: 1, measured: true, value: ({ lowestVoltage }) => inKv(lowestVoltage) },
  { title: 'Vmax', unit: 'kV', digits: 1, measured: true, value: ({ highestVoltage }) => inKv(highestVoltage) },
];

/** The columns of a list of elements. A row is an element's place in the list. */
export function elementColumns(
  list: List,
  grid: GridCase,
  { point, violations, setPoints }: WhatIfState,
): Column<number>[] {
  const elements = elementsOf(grid, list);
  const figure = (
    title: string,
    unit: string,
    digits: number,
    value: (row: number) => number | undefined,
    limit?: Quantity,
  ): Column<number> => ({
    title,
    unit,
    digits,
    value,
    measured: true,
    abnormal: (row) =>
      violations.some(({ quantity, elementId }) => quantity === limit && elementId === elements[row].id),
  });
  const { buses, lines, converters, generators, acBuses = [], acBranches = [] } = point;
  const limitsMw = lineLimitsMw(grid, buses, 'continuous').map((limitMw) => (limitMw < Infinity ? limitMw : undefined));
  const loading = (carried: number, limit?: number): number | undefined => limit && inPercent(carried / limit);
  const carriedMva = (row: number): number =>
    Math.max(
      Math.hypot(acBranches[row].fromMw, acBranches[row].fromMvar),
      Math.hypot(acBranches[row].toMw, acBranches[row].toMvar),
    );
  const neutralKv = (row: number): number | undefined => {
    const { poleOf, baseKv } = grid.buses[row];
    const neutral = point.neutrals?.find(({ id }) => id === poleOf?.id);
    return neutral && neutral.vPu * baseKv;
  };
  const returnKa = (row: number): number | undefined =>
    point.returns?.find(({ id }) => id === grid.lines[row].poleOf?.id)?.ka;
  const outputs = (units: readonly { pMaxMw: number; costPerMwh?: number }[], first: number): Column<number>[] => [
    figure('Output', 'MW', 1, (row) => generators[first + row].pMw, 'generator-power'),
    figure('Available', 'MW', 1, (row) => units[row].pMaxMw),
    figure('Price', PER_MWH, 2, (row) => units[row].costPerMwh),
  ];

  const columns: Partial<Record<List, Column<number>[]>> = {
    buses: [
      figure('Voltage', 'kV', 1, (row) => buses[row].vPu * grid.buses[row].baseKv, 'bus-voltage'),
      figure('Per unit', '', 4, (row) => buses[row].vPu),
      ...(point.neutrals ? [figure('Neutral', 'kV', 2, neutralKv)] : []),
      figure('Lower limit', 'kV', 1, (row) => grid.buses[row].vMinPu * grid.buses[row].baseKv),
      figure('Upper limit', 'kV', 1, (row) => grid.buses[row].vMaxPu * grid.buses[row].baseKv),
    ],
    lines: [
      { title: 'From', value: (row) => grid.lines[row].from },
      { title: 'To', value: (row) => grid.lines[row].to },
      { title: 'Position', value: (row) => (lines[row].closed ? 'Closed' : 'Open') },
      figure('Flow', 'MW', 1, (row) => lines[row].fromMw),
      figure('Rating', 'MW', 0, (row) => limitsMw[row]),
      figure('Loading', '%', 1, (row) => loading(carriedMw(lines[row]), limitsMw[row]), 'line-flow'),
      ...(point.returns ? [figure('Return', 'kA', 3, returnKa)] : []),
      figure('Loss', 'MW', 3, (row) => lines[row].fromMw + lines[row].toMw),
    ],
    converters: [
      { title: 'Control', value: (row) => CONTROL_NAMES[setPoints[row].control] },
      figure('Into DC', 'MW', 1, (row) => converters[row].pDcMw, 'converter-power'),
      figure('Into AC', 'MW', 1, (row) => converters[row].pAcMw, 'converter-current'),
      figure('Reactive', 'Mvar', 1, (row) => converters[row].qAcMvar, 'converter-reactive-power'),
      figure('Set voltage', 'kV', 1, (row) => inKv({ busId: grid.converters[row].bus, vPu: setPoints[row].vPu })),
      figure('Set power', 'MW', 1, (row) => setPoints[row].pDcMw),
    ],
    generators: outputs(grid.generators, 0),
    acBuses: [
      figure('Voltage', 'kV', 1, (row) => acBuses[row].vPu * (grid.acBuses?.[row].baseKv || NaN), 'ac-voltage'),
      figure('Per unit', '', 4, (row) => acBuses[row].vPu, 'ac-voltage'),
      figure('Angle', '°', 2, (row) => acBuses[row].angleDeg),
      figure('Price', PER_MWH, 2, (row) => acBuses[row].pricePerMwh),
    ],
    acBranches: [
      figure('Flow', 'MW', 1, (row) => acBranches[row].fromMw),
      figure('Reactive', 'Mvar', 1, (row) => acBranches[row].fromMvar),
      figure('Loading', '%', 1, (row) => loading(carriedMva(row), grid.acBranches?.[row].limitMva), 'ac-branch-flow'),
    ],
    acGenerators: [
      ...outputs(grid.acGenerators ?? [], grid.generators.length),
      figure(
        'Reactive',
        'Mvar',
        1,
        (row) => generators[grid.generators.length + row].qMvar,
        'generator-reactive-power',
      ),
    ],
  };
  return [{ title: FORMS[list].name, value: (row) => elements[row].id }, ...(columns[list] ?? [])];
}

export const RESULT_LISTS: List[] = [
  'buses',
  'lines',
  'converters',
  'generators',
  'acBuses',
  'acBranches',
  'acGenerators',
];
