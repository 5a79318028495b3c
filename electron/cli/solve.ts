import { type Command, Option } from 'commander';
import { screenOutages, worstOutage } from '../../solver/flow/outages.ts';
import type { Outage } from '../../solver/flow/result.ts';
import type { GridCase } from '../../solver/grid/case.ts';
import { describeOperations, operationsTo, topologyOf, withTopology } from '../../solver/grid/topology.ts';
import { formatLp } from '../../solver/opf/export/lp-format.ts';
import { mixedIntegerProgram } from '../../solver/opf/export/mixed-integer.ts';
import { type Obstacles, obstaclesOf } from '../../solver/opf/obstacles.ts';
import {
  type Dispatch,
  type Formulation,
  FORMULATIONS,
  hasDispatch,
  type Margin,
  MARGINS,
  type NoDispatch,
} from '../../solver/opf/result.ts';
import { DEFAULT_TIME_LIMIT_S, solve } from '../../solver/opf/solve.ts';
import { writeFileAtomically } from '../files/write-file.ts';
import { fixed } from '../protocol/figures.ts';
import { positiveNumber, wholeNumber } from './arguments.ts';
import { dcOnlyOption, readCommandCase, type CaseFlags } from './case-inputs.ts';
import { printJson } from './output.ts';
import { caseHeading, outageTable, percent, pointTables, violationList } from './point-tables.ts';

interface Flags extends CaseFlags {
  static?: boolean;
  margin: Margin;
  formulation: Formulation;
  maxOperations?: number;
  timeLimit: number;
  writeLp?: string;
  outages?: boolean;
  json?: boolean;
}

export function register(program: Command): void {
  program
    .command('solve')
    .description('find the dispatch and the topology that lose least')
    .argument('<case>', 'the case file')
    .addOption(dcOnlyOption())
    .option('--static', "keep the case's topology")
    .addOption(
      new Option('--margin <margin>', 'the room left for load to fluctuate').choices(MARGINS).default('verified'),
    )
    .addOption(
      new Option('--formulation <name>', 'the relaxation to solve').choices(FORMULATIONS).default('branch-flow'),
    )
    .option('--max-operations <count>', 'open or close at most this many lines', wholeNumber)
    .option('--time-limit <seconds>', 'stop with the best dispatch so far', positiveNumber, DEFAULT_TIME_LIMIT_S)
    .option('--write-lp <file>', 'also write the mixed-integer cone program, for another solver')
    .option('--outages', 'also the state after each closed line is lost')
    .option('--json', 'print the result as JSON')
    .action(run);
}

function run(casePath: string, flags: Flags): void {
  const grid = readCommandCase(casePath, flags);
  const { margin, formulation, maxOperations, timeLimit: timeLimitS } = flags;
  const options = { static: flags.static, margin, formulation, maxOperations, timeLimitS };
  if (flags.writeLp !== undefined) writeFileAtomically(flags.writeLp, formatLp(mixedIntegerProgram(grid, options)));
  const result = solve(grid, options);

  if (hasDispatch(result)) {
    const outages = flags.outages ? screenOutages(withTopology(grid, topologyOf(result)), result.setPoints) : undefined;
    if (flags.json) printJson({ ...result, ...(outages && { outages, worstOutage: worstOutage(outages) }) });
    else console.log(dispatchReport(grid, result, flags, outages));
  } else {
    const obstacles = obstaclesOf(grid, timeLimitS);
    if (flags.json) printJson({ ...result, ...obstacles });
    else console.log(obstacleReport(grid, result, obstacles));
    process.exitCode = 1;
  }
}

function dispatchReport(grid: GridCase, result: Dispatch, { margin }: Flags, outages: Outage[] = []): string {
  const { status, lossMw, lowerBoundMw, heldBand, solveMs } = result;
  const operations = operationsTo(grid, topologyOf(result));
  const gap = lossMw > 0 ? `, ${fixed(100 * (1 - lowerBoundMw / lossMw), 3)}% below` : '';
  const worst = worstOutage(outages);
  const summary = [
    `Status     ${status === 'optimal' ? status : 'feasible: checked, but not proven to be the best'}`,
    `Loss       ${fixed(lossMw, 4)} MW`,
    `Bound      ${fixed(lowerBoundMw, 4)} MW${gap}${margin === 'verified' ? ' (with no margin)' : ''}`,
    `Margin     ${margin}${heldBand === undefined ? '' : `, holding ${percent(heldBand)} of the load band`}`,
    `Switching  ${describeOperations(operations) || 'none'}`,
    `Time       ${fixed(solveMs, 0)} ms`,
  ];
  return [
    caseHeading(grid),
    summary.join('\n'),
    pointTables(grid, result),
    ...(worst ? [outageTable(outages), `The worst outage is that of ${worst.lineId}.`] : []),
  ].join('\n\n');
}

function obstacleReport(
  grid: GridCase,
  { status }: NoDispatch,
  { violations, reliefMw, relief = [] }: Obstacles,
): string {
  const changes = relief.map(({ elementId, loadMw }) =>
    loadMw < 0
      ? `  shed ${fixed(-loadMw, 1)} MW of load at ${elementId}`
      : `  add ${fixed(loadMw, 1)} MW of load at ${elementId}, or curtail generation there`,
  );
  return [
    caseHeading(grid),
    status === 'infeasible'
      ? 'Infeasible: no dispatch keeps every limit.'
      : 'No dispatch was found. That is no proof that there is none.',
    violations.length > 0 && `In the way, on the case's own topology:\n${violationList(violations)}`,
    changes.length > 0 && `Least relief, ${fixed(reliefMw, 1)} MW:\n${changes.join('\n')}`,
    reliefMw === 0 && "With --margin none, the case's own topology has a dispatch.",
    reliefMw === undefined && 'No change of load was found that would give one.',
  ]
    .filter(Boolean)
    .join('\n\n');
}
