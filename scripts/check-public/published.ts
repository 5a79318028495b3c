import { deepStrictEqual, ok } from 'node:assert';
import Papa from 'papaparse';
import { readCaseFile } from '../../electron/files/read-case.ts';
import type { GridCase } from '../../solver/case/case.ts';
import type { OperatingPoint } from '../../solver/case/operating-point.ts';
import { mtdcJson } from './command.ts';

const VOLTAGE_TOLERANCE_PU = 5e-5;
/**
 * MatACDC solved with a LossCinv of 4.371 Ω, and the public copy of its case has 2.885 Ω. That alone puts 0.025 MW more
 * into bus 1. With MatACDC's own figure the flows match within 0.005 MW, which `npm test` holds.
 */
const FIVE_BUS_TOLERANCE_MW = 0.025;
const CIGRE_LINE_LOSS_MW = 87.7;

function largestDifference(found: readonly number[], published: readonly number[]): number {
  ok(found.length === published.length, `${found.length} figures were found for ${published.length} published ones`);
  return Math.max(...found.map((value, index) => Math.abs(value - published[index])));
}

function checkVoltages(foundPu: readonly number[], publishedPu: readonly number[]): string {
  const offPu = largestDifference(foundPu, publishedPu);
  ok(offPu <= VOLTAGE_TOLERANCE_PU, `a voltage is off by ${offPu} pu`);
  return `voltages within ${offPu.toExponential(1)} pu`;
}

export async function checkFiveBus(path: string): Promise<string> {
  const { buses, lines } = await mtdcJson<OperatingPoint>('flow', path, '--dc-only');
  const voltages = checkVoltages(
    buses.map(({ vPu }) => vPu),
    [1.00791, 1, 0.99778],
  );
  const offMw = largestDifference(
    lines.map(({ fromMw }) => fromMw),
    [30.665, 8.523, 27.963],
  );
  ok(offMw <= FIVE_BUS_TOLERANCE_MW, `a line flow is off by ${offMw} MW`);
  return `${voltages}, flows within ${offMw.toFixed(3)} MW`;
}

/** The bundled case against pyflow_acdc's tables, whose ids lack the hyphen. */
export async function checkCigreB4(casePath: string, textOf: (name: string) => string): Promise<string> {
  const table = (name: string): Record<string, string>[] =>
    Papa.parse<Record<string, string>>(textOf(`CigreB4_${name}.csv`), { header: true, skipEmptyLines: true }).data;
  checkCigreData(readCaseFile(casePath), table);

  const { buses, lines } = await mtdcJson<OperatingPoint>('flow', casePath);
  const published = new Map(table('DC_node_data').map((node) => [node.Node_id, Number(node.Voltage_0)]));
  const voltages = checkVoltages(
    buses.map(({ vPu }) => vPu),
    buses.map(({ id }) => published.get(bare(id)) ?? NaN),
  );
  const lossMw = lines.reduce((sum, { fromMw, toMw }) => sum + fromMw + toMw, 0);
  ok(Math.abs(lossMw - CIGRE_LINE_LOSS_MW) <= 0.05, `the lines lose ${lossMw} MW`);
  return `${voltages}, ${lossMw.toFixed(2)} MW of line loss`;
}

function checkCigreData(grid: GridCase, table: (name: string) => Record<string, string>[]): void {
  const circuit = (from: string, to: string, ohms: number): string => `${[from, to].sort()} ${ohms.toFixed(3)} Ω`;
  deepStrictEqual(
    grid.lines.map(({ from, to, resistanceOhm }) => circuit(bare(from), bare(to), resistanceOhm)).sort(),
    table('DC_line_data')
      .flatMap(({ fromNode, toNode, R_Ohm_km, Length_km, N_cables }) =>
        Array(Number(N_cables)).fill(circuit(fromNode, toNode, Number(R_Ohm_km) * Number(Length_km))),
      )
      .sort(),
  );
  deepStrictEqual(
    grid.converters.map(({ bus, pMaxMw }) => `${bare(bus)} ${pMaxMw}`).sort(),
    table('Converter_data')
      .map(({ DC_node, MVA_rating }) => `${DC_node} ${MVA_rating}`)
      .sort(),
  );
  deepStrictEqual(
    grid.dcInjections.filter(({ pMw }) => pMw > 0).map(({ bus, pMw }) => `${bare(bus)} ${pMw}`),
    table('DCDC_conv').map(({ toNode, P_MW }) => `${toNode} ${P_MW}`),
  );
}

function bare(id: string): string {
  return id.replace('-', '');
}
