import type { Command } from 'commander';
import { analyseContingencies, type Contingency } from '../../solver/analysis/contingency/contingencies.ts';
import {
  deadIslandsDiagnosis,
  type Diagnosis,
  isDiagnosis,
  NEEDS_REGULATION,
} from '../../solver/analysis/diagnosis.ts';
import { type AcDcFlow, acDcFlow, acDcFlowOrDiagnosis } from '../../solver/analysis/power-flow/ac-dc-flow.ts';
import { droopFlow } from '../../solver/analysis/power-flow/droop-flow.ts';
import type { Flow } from '../../solver/analysis/power-flow/result.ts';
import { caseSetPoints, setPointsThrough } from '../../solver/analysis/power-flow/set-points.ts';
import { type GridCase, hasAcNetwork } from '../../solver/case/case.ts';
import type { Violation } from '../../solver/case/operating-point.ts';
import { conductorCaseOf } from '../../solver/case/poles.ts';
import { singleLinePoint } from '../../solver/case/single-line.ts';
import { listSome } from '../../solver/case/wording.ts';
import { dcLayerOf } from '../../solver/model/dc-layer.ts';
import { economicsOf } from '../../solver/model/elements/generator.ts';
import { flowViolations } from '../../solver/model/limits.ts';
import { isIdle, NOTHING_FLOWS } from '../../solver/problems/idle.ts';
import { isMatlabFile } from '../files/read-case.ts';
import { type CaseFlags, dcOnlyOption, printWarnings, readCommandCase } from './case-inputs.ts';
import { type CsvFlag, csvOption, tableSaver } from './csv-tables.ts';
import { printJson, tableText } from './output.ts';
import {
  caseHeading,
  economicsLines,
  outageFields,
  outageReport,
  outageTable,
  pointTables,
  powerText,
  violationList,
} from './point-tables.ts';

export function register(program: Command): void {
  program
    .command('flow')
    .description("find the power flow at the case's own set-points, with its AC networks")
    .argument('<case>', 'the case file')
    .addOption(dcOnlyOption())
    .option('--outages', 'also the contingency analysis: the trip of each closed line and each converter')
    .addOption(csvOption())
    .option('--json', 'print the result as JSON')
    .action(run);
}

function run(casePath: string, flags: CaseFlags & CsvFlag & { outages?: boolean; json?: boolean }): void {
  const given = readCommandCase(casePath, flags);
  const grid = conductorCaseOf(given);
  const save = tableSaver('flow', flags);
  const startMs = performance.now();
  const flow = flowAtSchedule(grid, isMatlabFile(casePath) && !flags.dcOnly);
  const solveMs = performance.now() - startMs;
  if (isDiagnosis(flow)) {
    if (flags.json) printJson({ status: 'not-found', solveMs, diagnosis: flow });
    return fail(casePath, `no steady state was found at its own schedule. ${flow.message} ${TRY_SOLVE}`);
  }
  if (flow.deadBusIds.length === grid.buses.length) {
    const { deadBusIds, cutOffMw } = flow;
    const diagnosis = deadIslandsDiagnosis(deadBusIds);
    if (flags.json) printJson({ status: 'not-found', solveMs, deadBusIds, cutOffMw, diagnosis });
    return fail(casePath, `no steady state. ${diagnosis.message}`);
  }

  const { notes: chosen, ...state } = singleLinePoint(given, flow);
  const notes = [
    ...chosen,
    ...(isIdle(grid, flow) ? [`${NOTHING_FLOWS}: these set-points leave no transfer for it to carry.`] : []),
  ];
  const violations = flowViolations(grid, flow, 'continuous');
  const contingencies = flags.outages ? contingenciesAt(grid, flow) : undefined;
  printWarnings(notes);
  if (flags.json) {
    const remarks = {
      violations,
      ...(notes.length > 0 && { notes }),
      ...(contingencies && outageFields(contingencies)),
    };
    printJson({ status: 'feasible', solveMs, ...state, ...economicsOf(grid, flow.generators), ...remarks });
  } else {
    console.log(report(grid, flow, violations, contingencies));
  }
  save([...pointTables(grid, flow), ...(contingencies ? [outageTable(grid, contingencies)] : [])]);
  const unserved = violations.filter(({ quantity }) => quantity === 'unserved-load').map(({ elementId }) => elementId);
  if (unserved.length > 0) {
    const isDc = flow.deadBusIds.length > 0;
    fail(
      casePath,
      isDc
        ? `no steady state at ${flow.deadBusIds.join(', ')}. ${NEEDS_REGULATION}`
        : `nothing feeds ${listSome(unserved)}.`,
    );
  }
}

/** A schedule from another tool is shown as it stands, even where the converters that regulate would have to saturate. */
function flowAtSchedule(grid: GridCase, isImported: boolean): AcDcFlow | Diagnosis {
  if (hasAcNetwork(grid)) return acDcFlowOrDiagnosis(grid);
  const flow = { ...droopFlow(grid, caseSetPoints(grid)), notes: [] };
  return (isImported && flow.deadBusIds.length > 0 && acDcFlow(grid)) || flow;
}

const TRY_SOLVE = '"mtdc solve" looks for a schedule that has one.';

function fail(casePath: string, cause: string): void {
  console.error(`mtdc: ${casePath}: ${cause}`);
  process.exitCode = 1;
}

/** Outages are a matter of the DC layer. There each converter keeps its own control, through the point that the flow found. */
function contingenciesAt(grid: GridCase, flow: Flow): Contingency[] {
  if (!hasAcNetwork(grid)) return analyseContingencies(grid, caseSetPoints(grid));
  const layer = dcLayerOf(grid);
  const hasRegulation = grid.converters.some(({ control }) => control !== 'power');
  const setPoints = setPointsThrough(layer, flow).map((setPoint, index) =>
    setPoint.control === 'droop' && hasRegulation
      ? { ...setPoint, control: grid.converters[index].control ?? 'droop' }
      : setPoint,
  );
  return analyseContingencies(layer, setPoints);
}

function report(grid: GridCase, flow: Flow, violations: Violation[], contingencies?: Contingency[]): string {
  return [
    caseHeading(grid),
    `Loss ${powerText(flow.lossMw, 4)} at the case's own set-points.`,
    economicsLines(grid, economicsOf(grid, flow.generators) ?? {}).join('\n'),
    flow.deadBusIds.length > 0 && `De-energised: ${flow.deadBusIds.join(', ')}.`,
    flow.cutOffMw > 0 && `Load cut off: ${powerText(flow.cutOffMw, 1)}.`,
    violations.length > 0 ? `Violations:\n${violationList(violations)}` : 'No violations.',
    ...pointTables(grid, flow).map(tableText),
    contingencies && outageReport(grid, contingencies),
  ]
    .filter(Boolean)
    .join('\n\n');
}
