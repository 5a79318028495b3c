import { ok } from 'node:assert';
import { readFileSync } from 'node:fs';
import type { ClosedLoopResult } from '../../electron/app/closed-loop.ts';
import { readCaseFile } from '../../electron/files/read-case.ts';
import type { Flow } from '../../solver/analysis/power-flow/result.ts';
import { isPandapowerNet, namer, Net } from '../../solver/case/formats/pandapower/net.ts';
import type { OperatingPoint } from '../../solver/case/operating-point.ts';
import { certify } from '../../solver/certificate/certify.ts';
import { hasDispatch, type SolveResult } from '../../solver/problems/dispatch/result.ts';
import { mtdcJson } from './command.ts';

const TOLERANCE_PU = 2e-5;

/** pandapower's test_ac_dc.json holds the voltages that PowerFactory found for the same network. */
export async function checkPowerFactoryVoltages(path: string): Promise<string> {
  const net = new Net(readFileSync(path, 'utf8'), path);
  const flow = await mtdcJson<Flow>('flow', path);
  const [dcPu, acPu] = Object.entries({ res_bus_dc: flow.buses, res_bus: flow.acBuses }).map(([table, buses]) => {
    const results = net.rows(table);
    ok(results.length > 0 && buses?.length === results.length, `the flow's buses are not those of ${table}`);
    return Math.max(...results.map((row, at) => Math.abs(buses[at].vPu - row.value('pf_vm_pu'))));
  });
  const finding = `DC voltages within ${dcPu.toExponential(1)} pu of PowerFactory's, AC within ${acPu.toExponential(1)}`;
  ok(Math.max(dcPu, acPu) <= TOLERANCE_PU, finding);
  return finding;
}

export function isPandapowerFile(path: string): boolean {
  return path.endsWith('.json') && isPandapowerNet(readFileSync(path, 'utf8'));
}

/** By column of the saved results. */
const TOLERANCES: Record<string, number> = { vm_pu: 1e-6, va_degree: 1e-4, p_mw: 1e-4, q_mvar: 1e-4, p_dc_mw: 1e-4 };

/** A flow's figures under pandapower's columns and signs. The tables of one entry share their ids. */
function resultsOf(flow: Flow): [tables: string[], results: { id: string; figures: Record<string, number> }[]][] {
  const { buses, acBuses = [], converters, generators } = flow;
  return [
    [['bus'], acBuses.map(({ id, vPu, angleDeg }) => ({ id, figures: { vm_pu: vPu, va_degree: angleDeg } }))],
    [['bus_dc'], buses.map(({ id, vPu }) => ({ id, figures: { vm_pu: vPu } }))],
    [
      ['vsc'],
      converters.map(({ id, pDcMw, pGridMw = 0, qGridMvar = 0 }) => ({
        id,
        figures: { p_dc_mw: -pDcMw, p_mw: -pGridMw, q_mvar: -qGridMvar },
      })),
    ],
    [
      ['ext_grid', 'gen', 'sgen'],
      generators.map(({ id, pMw, qMvar = 0 }) => ({ id, figures: { p_mw: pMw, q_mvar: qMvar } })),
    ],
  ];
}

/** Returns how many figures were compared. pandapower leaves those of a de-energised bus empty. */
function compareWithSaved(net: Net, flow: Flow): number {
  let count = 0;
  for (const [tables, results] of resultsOf(flow)) {
    const rows = tables.flatMap((table) => net.rows(table));
    const idOf = namer(rows);
    for (const row of rows.filter(({ inService }) => inService)) {
      const saved = net.rows(`res_${row.table}`).find(({ index }) => index === row.index);
      const result = results.find(({ id }) => id === idOf(row));
      ok(saved && result, `${row.label} has no result`);
      for (const [column, found] of Object.entries(result.figures)) {
        const expected = saved.value(column, 0);
        ok(Math.abs(found - expected) <= TOLERANCES[column], `${row.label} has ${column} ${found}, not ${expected}`);
        count++;
      }
    }
  }
  return count;
}

/** `flow` gives the results saved in the file, if it has any. `solve` and `run` dispatch it, and serve the same load. */
export async function checkPandapowerFile(
  path: string,
  run: { profilePath: string; durationS: number; journalPath: string },
): Promise<string> {
  const net = new Net(readFileSync(path, 'utf8'), path);
  const flow = await mtdcJson<Flow & { status: string }>('flow', path);
  ok(flow.status === 'feasible', `the power flow is ${flow.status}`);
  const isSolved = net.settings.flag('converged', false);
  const compared = isSolved ? `${compareWithSaved(net, flow)} figures as saved` : 'no saved power flow';

  const optimum = await mtdcJson<SolveResult>('solve', path, '--static');
  ok(hasDispatch(optimum), `the optimum is ${optimum.status}`);
  const { mismatches, violations } = certify(readCaseFile(path), optimum);
  const findings = [...mismatches, ...violations.filter(({ quantity }) => quantity !== 'unserved-load')];
  ok(findings.length === 0, `the dispatch fails its check: ${JSON.stringify(findings)}`);
  const deadIn = ({ buses, acBuses = [] }: OperatingPoint): string =>
    [...buses, ...acBuses].flatMap(({ id, vPu }) => (vPu === 0 ? id : [])).join(', ');
  ok(deadIn(flow) === deadIn(optimum), `flow de-energises "${deadIn(flow)}", and solve "${deadIn(optimum)}"`);

  const flags = ['--method', 'static', '--profile', run.profilePath, '--journal', run.journalPath];
  const { dispatches, held, unservedMwh = NaN } = await mtdcJson<ClosedLoopResult>('run', path, ...flags);
  ok(dispatches > 0, `the closed loop sends nothing: ${held}`);
  const cutOffMw = [optimum.cutOffMw ?? 0, (3600 * unservedMwh) / run.durationS];
  ok(
    cutOffMw.every((mw) => Math.abs(mw - flow.cutOffMw) <= TOLERANCES.p_mw),
    `flow leaves ${flow.cutOffMw} MW unserved, and solve and run ${cutOffMw.join(' and ')} MW`,
  );
  return `${compared}; optimum at ${optimum.lossMw.toFixed(3)} MW of loss; ${flow.cutOffMw} MW not served`;
}
