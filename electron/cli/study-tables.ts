import { nameOf, type SteadyResult, type StudiedStretch, type Study } from '../../solver/study/result.ts';
import { fixed } from '../protocol/figures.ts';
import { amountIn, figureIn, moneyText, scaleOf, type Units } from '../protocol/units.ts';
import { formatTable } from './output.ts';
import { percent } from './point-tables.ts';

export function studyTables({ stretches, closedLoop }: Study, units: Units): string {
  return [
    ...stretches.map((stretch) => stretchTable(stretch, units)),
    ...(closedLoop ? [loopTable(closedLoop, units)] : []),
  ].join('\n\n');
}

const money = (amount: number | undefined): string => (amount === undefined ? '-' : moneyText(amount));

function stretchTable({ fromS, toS, loadMw, methods }: StudiedStretch, units: Units): string {
  const { unit } = scaleOf(units, 'MW');
  const isPriced = methods.some(({ costPerH }) => costPerH !== undefined);
  const table = formatTable(
    [
      'Method',
      `Loss ${unit}`,
      ...(isPriced ? ['Cost an hour', `Curtailed ${unit}`, `Off schedule ${unit}`] : []),
      'Converters',
      'Highest loading',
      'Open lines',
      'Remark',
    ],
    methods.map((result) => [
      nameOf(result),
      figureIn(units, result.lossMw, 'MW', 4),
      ...(isPriced
        ? [
            money(result.costPerH),
            figureIn(units, result.curtailedMw, 'MW', 1),
            figureIn(units, result.deviationMw, 'MW', 1),
          ]
        : []),
      percent(result.converterShare),
      percent(result.highestLoading?.share),
      result.openLineIds?.join(', ') || '-',
      remarkOn(result),
    ]),
  );
  return `${toS > fromS ? `From ${fromS} to ${toS}` : `At ${fromS}`} s, load ${amountIn(units, loadMw, 'MW', 1)}\n${table}`;
}

function remarkOn({ method, status, violations = [], heldBand = 1 }: SteadyResult): string {
  if (status === 'infeasible') return 'infeasible';
  if (status === 'not-found') return method === 'local-droop' ? 'no steady state' : 'no dispatch found';
  if (violations.length > 0) return `past the limit of ${violations.map(({ elementId }) => elementId).join(', ')}`;
  const unproven = status === 'feasible' && method !== 'local-droop';
  return [unproven && 'not proven best', heldBand < 1 && `holds ${percent(heldBand)} of the load band`]
    .filter(Boolean)
    .join('; ');
}

function loopTable({ durationS, noise, methods }: NonNullable<Study['closedLoop']>, units: Units): string {
  const { unit } = scaleOf(units, 'MWh');
  const isPriced = methods.some(({ cost }) => cost !== undefined);
  const table = formatTable(
    [
      'Method',
      `Loss ${unit}`,
      ...(isPriced ? ['Cost', `Curtailed ${unit}`, `Off schedule ${unit}`] : []),
      'Switchings',
      'Highest pu',
      'Outside voltage s',
      'Highest loading',
      'Overloaded s',
    ],
    methods.map((result) => [
      nameOf(result),
      figureIn(units, result.lossMwh, 'MWh', 4),
      ...(isPriced
        ? [
            money(result.cost),
            figureIn(units, result.curtailedMwh, 'MWh', 2),
            figureIn(units, result.deviationMwh, 'MWh', 2),
          ]
        : []),
      String(result.switchings),
      fixed(result.maxVPu, 4),
      fixed(result.outsideVoltageS, 1),
      percent(result.maxLineLoading),
      fixed(result.overloadedS, 1),
    ]),
  );
  return `Closed loop over ${durationS} s, loads wandering by ±${percent(noise)}\n${table}`;
}
