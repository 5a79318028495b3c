import { type Command, Option } from 'commander';
import {
  analyseContingencies,
  type Contingency,
  describeEffect,
  describeOutage,
} from '../../solver/analysis/contingency/contingencies.ts';
import { type GridCase, hasAcNetwork, SECURITIES, type Security } from '../../solver/case/case.ts';
import { InputError } from '../../solver/case/formats/input-error.ts';
import { conductorCaseOf, hasSeparatePoles } from '../../solver/case/poles.ts';
import { singleLinePoint } from '../../solver/case/single-line.ts';
import { nameOperations, operationsTo, topologyOf, withTopology } from '../../solver/case/topology.ts';
import { fixed, percent } from '../../solver/case/units.ts';
import { counted } from '../../solver/case/wording.ts';
import { dcLayerAt } from '../../solver/model/dc-layer.ts';
import {
  type Dispatch,
  type Formulation,
  FORMULATIONS,
  gapOf,
  hasBound,
  hasDispatch,
  type Margin,
  MARGINS,
  type NoDispatch,
  type SolveOptions,
} from '../../solver/problems/dispatch/result.ts';
import { type BindingConstraints, bindingConstraintsOf } from '../../solver/problems/emergency/binding-constraints.ts';
import { formatLp } from '../../solver/problems/export/lp-format.ts';
import { mixedIntegerProgram } from '../../solver/problems/export/mixed-integer.ts';
import { paperLeavesOut, papersProblem } from '../../solver/problems/paper/papers-problem.ts';
import { DEFAULT_TIME_LIMIT_S, solveByConductor } from '../../solver/problems/solve.ts';
import { isMatlabFile, readCaseFile } from '../files/read-case.ts';
import { writeFileAtomically } from '../files/write-file.ts';
import { positiveNumber, wholeNumber } from './arguments.ts';
import { type CaseFlags, dcOnlyOption, printWarnings, readCommandCase } from './case-inputs.ts';
import { type CsvFlag, csvOption, tableSaver } from './csv-tables.ts';
import { printJson, tableText } from './output.ts';
import {
  caseHeading,
  costText,
  economicsLines,
  outageFields,
  outageReport,
  outageTable,
  pointTables,
  powerText,
  violationList,
} from './point-tables.ts';

interface Flags extends CaseFlags, CsvFlag {
  static?: boolean;
  margin: Margin;
  security?: Security;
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
    .description('find the dispatch and the topology of minimum cost, or with no costs of minimum loss')
    .argument('<case>', 'the case file')
    .addOption(dcOnlyOption())
    .option('--static', "keep the case's topology")
    .addOption(
      new Option('--margin <margin>', 'the disturbance margin for changes of load and wind')
        .choices(MARGINS)
        .default('verified'),
    )
    .addOption(
      new Option('--security <level>', "the security criterion (default: the case's, or none)").choices(SECURITIES),
    )
    .addOption(
      new Option('--formulation <name>', 'the relaxation to solve').choices(FORMULATIONS).default('branch-flow'),
    )
    .option('--max-operations <count>', 'open or close at most this many lines', wholeNumber)
    .option('--time-limit <seconds>', 'stop with the best dispatch so far', positiveNumber, DEFAULT_TIME_LIMIT_S)
    .option('--write-lp <file>', 'also write the mixed-integer cone program, for another solver')
    .option('--outages', 'also the contingency analysis: the trip of each closed line and each converter')
    .addOption(csvOption())
    .option('--json', 'print the result as JSON')
    .action(run);
}

function run(casePath: string, flags: Flags): void {
  const { margin, security, formulation, maxOperations, timeLimit: timeLimitS } = flags;
  const { grid: given, notes: leftOut } = readProblem(casePath, flags);
  const grid = conductorCaseOf(given);
  const options = { static: flags.static, margin, security, formulation, maxOperations, timeLimitS };
  if (flags.writeLp !== undefined) writeLp(flags.writeLp, casePath, grid, options);
  const save = tableSaver('solve', flags);
  const solved = solveByConductor(given, options);
  const notes = [...leftOut, ...(solved.notes ?? [])];
  const result = { ...solved, ...(notes.length > 0 && { notes }) };
  printWarnings(notes);

  if (hasDispatch(result)) {
    const held = withTopology(dcLayerAt(grid, result), topologyOf(result));
    const contingencies = flags.outages ? analyseContingencies(held, result.setPoints) : undefined;
    if (flags.json)
      printJson({
        ...singleLinePoint(given, result),
        ...(contingencies && outageFields(contingencies)),
      });
    else console.log(dispatchReport(grid, result, margin, contingencies));
    save([...pointTables(grid, result), ...(contingencies ? [outageTable(grid, contingencies)] : [])]);
  } else {
    const { diagnosis } = result;
    // No load shedding is sought in an AC network, so there the diagnosis has all that can be said.
    const constraints =
      diagnosis?.violations.length && hasAcNetwork(grid)
        ? { violations: diagnosis.violations }
        : bindingConstraintsOf(grid, timeLimitS);
    if (flags.json) printJson({ ...result, ...constraints });
    else console.log(infeasibilityReport(grid, result, constraints));
    process.exitCode = 1;
  }
}

/** The paper's formulation has no AC network, so for it a `.m` file is read as a DC grid. */
function readProblem(casePath: string, flags: Flags): { grid: GridCase; notes: string[] } {
  const isPapers = flags.formulation === 'paper';
  if (!isMatlabFile(casePath) || !isPapers || flags.dcOnly || !hasAcNetwork(readCaseFile(casePath))) {
    const grid = readCommandCase(casePath, flags);
    return isPapers && hasAcNetwork(grid) ? papersProblem(grid) : { grid, notes: [] };
  }
  return { grid: readCommandCase(casePath, { dcOnly: true }), notes: [paperLeavesOut(['AC network', 'costs'])] };
}

function writeLp(path: string, casePath: string, grid: GridCase, options: SolveOptions): void {
  if (hasSeparatePoles(grid))
    throw new InputError(
      casePath,
      undefined,
      'a grid with pole converters is no cone program, and cannot be written as one',
    );
  const cause = 'an AC network is no cone program, and cannot be written as one';
  if (hasAcNetwork(grid) && !isMatlabFile(casePath)) throw new InputError(casePath, undefined, cause);
  if (hasAcNetwork(grid)) printWarnings([`${path} holds the problem of --dc-only: ${cause}.`]);
  else if ((options.security ?? grid.security) === 'n-1')
    printWarnings([`${path} holds the problem without security.`]);
  const written = hasAcNetwork(grid) ? readCaseFile(casePath, { dcOnly: true }) : grid;
  writeFileAtomically(path, formatLp(mixedIntegerProgram(written, options)));
}

function dispatchReport(grid: GridCase, result: Dispatch, margin: Margin, contingencies?: Contingency[]): string {
  const { status, lossMw, cutOffMw, heldBand, solveMs } = result;
  const operations = operationsTo(grid, topologyOf(result));
  const summary = [
    `Status     ${status === 'optimal' ? status : 'feasible: checked, but not proven to be the best'}`,
    ...economicsLines(grid, result),
    `Loss       ${powerText(lossMw, 4)}`,
    ...(cutOffMw ? [`Not served ${powerText(cutOffMw, 1)} of load`] : []),
    `Bound      ${boundText(grid, result, margin)}`,
    `Margin     ${margin}${heldBand === undefined ? '' : `, disturbance margin ${percent(heldBand)}`}`,
    ...securityLines(grid, result),
    `Switching  ${nameOperations(operations) || 'none'}`,
    `Time       ${fixed(solveMs, 0)} ms`,
  ];
  return [
    caseHeading(grid),
    summary.join('\n'),
    ...pointTables(grid, result).map(tableText),
    ...(contingencies ? [outageReport(grid, contingencies)] : []),
  ].join('\n\n');
}

function boundText(grid: GridCase, result: Dispatch, margin: Margin): string {
  const { lowerBoundMw, lowerBoundPerH, costPerH = 0, secure } = result;
  const gap = gapOf({ ...result, secure: undefined }) ?? 0;
  if (!hasBound(result)) return 'none: with an AC network or unequal poles this is a local optimum';
  const without = [...(margin === 'verified' ? ['margin'] : []), ...(secure === undefined ? [] : ['security'])];
  const basis = without.length > 0 ? ` (with no ${without.join(' and no ')})` : '';
  if (lowerBoundPerH === undefined) return `${powerText(lowerBoundMw, 4)}, ${percent(gap, 3)} below${basis}`;
  return `${costText(grid, lowerBoundPerH)}, ${costText(grid, costPerH - lowerBoundPerH)} below${basis}`;
}

function securityLines(
  grid: GridCase,
  { secure, insecureOutages = [], secureBand = 1, securityCostPerH, securityCostMw }: Dispatch,
): string[] {
  if (secure === undefined) return [];
  const cost =
    securityCostPerH === undefined ? `${powerText(securityCostMw, 4)} of loss` : costText(grid, securityCostPerH);
  const band = secureBand < 1 ? ` with a disturbance margin of ${percent(secureBand)}` : '';
  const scope = hasAcNetwork(grid) ? ' in the DC grid' : '';
  const verdict = secure ? `N-1 secure${scope}` : `NOT SECURE: ${counted(insecureOutages.length, 'N-1 violation')}`;
  return [
    `Security   ${verdict}${band}, at a cost of ${cost}`,
    ...insecureOutages.map((each) => `             after ${describeOutage(each.outage)}, ${describeEffect(each)}`),
  ];
}

function infeasibilityReport(
  grid: GridCase,
  { status, diagnosis }: NoDispatch,
  { violations, reliefMw, relief = [] }: BindingConstraints,
): string {
  const changes = relief.map(({ elementId, loadMw }) =>
    loadMw < 0
      ? `  shed ${powerText(-loadMw, 1)} of load at ${elementId}`
      : `  add ${powerText(loadMw, 1)} of load at ${elementId}, or curtail generation there`,
  );
  return [
    caseHeading(grid),
    status === 'infeasible'
      ? 'Infeasible: every dispatch violates a limit.'
      : 'No dispatch was found. That is no proof that there is none.',
    diagnosis?.message,
    violations.length > 0 && `Binding constraints, on the case's own topology:\n${violationList(violations)}`,
    changes.length > 0 && `Minimum load shedding or curtailment, ${powerText(reliefMw, 1)}:\n${changes.join('\n')}`,
    reliefMw === 0 && "With --margin none, the case's own topology has a dispatch.",
    reliefMw === undefined && !hasAcNetwork(grid) && 'No change of load was found that would give one.',
  ]
    .filter(Boolean)
    .join('\n\n');
}
