import { ok } from 'node:assert';
import { readFileSync } from 'node:fs';
import type { Flow } from '../../solver/analysis/power-flow/result.ts';
import { Net } from '../../solver/case/formats/pandapower/net.ts';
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
