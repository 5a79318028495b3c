import type { Command } from 'commander';
import { droopFlow } from '../../solver/flow/droop-flow.ts';
import { screenOutages, worstOutage } from '../../solver/flow/outages.ts';
import type { Flow, Outage } from '../../solver/flow/result.ts';
import { caseSetPoints } from '../../solver/flow/set-points.ts';
import type { GridCase } from '../../solver/grid/case.ts';
import type { Violation } from '../../solver/grid/operating-point.ts';
import { flowViolations } from '../../solver/limits.ts';
import { fixed } from '../protocol/figures.ts';
import { dcOnlyOption, readCommandCase, type CaseFlags } from './case-inputs.ts';
import { printJson } from './output.ts';
import { caseHeading, outageTable, pointTables, violationList } from './point-tables.ts';

export function register(program: Command): void {
  program
    .command('flow')
    .description("find the power flow at the case's own set-points")
    .argument('<case>', 'the case file')
    .addOption(dcOnlyOption())
    .option('--outages', 'also the state after each closed line is lost')
    .option('--json', 'print the result as JSON')
    .action(run);
}

function run(casePath: string, flags: CaseFlags & { outages?: boolean; json?: boolean }): void {
  const grid = readCommandCase(casePath, flags);
  const setPoints = caseSetPoints(grid);
  const startMs = performance.now();
  const flow = droopFlow(grid, setPoints);
  const solveMs = performance.now() - startMs;
  const violations = flowViolations(grid, flow, 'continuous');
  const { deadBusIds, cutOffMw } = flow;
  const isAlive = deadBusIds.length < grid.buses.length;

  if (isAlive) {
    const outages = flags.outages ? screenOutages(grid, setPoints) : undefined;
    const screening = outages && { outages, worstOutage: worstOutage(outages) };
    if (flags.json) printJson({ status: 'feasible', solveMs, ...flow, violations, ...screening });
    else console.log(report(grid, flow, violations, outages));
  } else if (flags.json) {
    printJson({ status: 'not-found', solveMs, deadBusIds, cutOffMw });
  }

  if (!isAlive || violations.some(({ quantity }) => quantity === 'unserved-load')) {
    console.error(
      `mtdc: ${casePath}: no steady state${isAlive ? ` at ${deadBusIds.join(', ')}` : ''}. ` +
        'Each island needs a converter in droop or voltage control whose generators can balance it.',
    );
    process.exitCode = 1;
  }
}

function report(grid: GridCase, flow: Flow, violations: Violation[], outages: Outage[] = []): string {
  const worst = worstOutage(outages);
  return [
    caseHeading(grid),
    `Loss ${fixed(flow.lossMw, 4)} MW at the case's own set-points.`,
    flow.deadBusIds.length > 0 && `De-energised: ${flow.deadBusIds.join(', ')}.`,
    flow.cutOffMw > 0 && `Load cut off: ${fixed(flow.cutOffMw, 1)} MW.`,
    violations.length > 0 ? `Limits broken:\n${violationList(violations)}` : 'Every limit is kept.',
    pointTables(grid, flow),
    worst && `${outageTable(outages)}\n\nThe worst outage is that of ${worst.lineId}.`,
  ]
    .filter(Boolean)
    .join('\n\n');
}
