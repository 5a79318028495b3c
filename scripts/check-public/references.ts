// Least costs and power flows of public AC/DC cases. The costs are local optima found by SciPy's SLSQP on the unrelaxed
// equations, and the other figures are from the test suites of PowerModelsACDC and PowerModelsMCDC.
import { ok } from 'node:assert';
import { readCaseFile } from '../../electron/files/read-case.ts';
import type { OperatingPoint } from '../../solver/case/operating-point.ts';
import { withPositionsOf } from '../../solver/case/single-line.ts';
import { certify } from '../../solver/certificate/certify.ts';
import type { Dispatch } from '../../solver/problems/dispatch/result.ts';
import { mtdcJson } from './command.ts';

const COST_TOLERANCE = 1e-4;

interface Reference {
  file: string;
  costPerH?: number;
  /** As printed. A result must agree to the last digit, whether that was rounded or cut. */
  published?: string;
  flags?: string[];
}

const LEAST_COSTS: Reference[] = [
  { file: 'case5_acdc.m', costPerH: 194.139, published: '194.14' },
  { file: 'case5_2grids.m', costPerH: 397.367, published: '397.36' },
  { file: 'case5_acdc_gendc.m', published: '165.7' },
  { file: 'cigre_b4_dc_grid.m', costPerH: 287_364.58 },
  { file: 'case24_7_jb.m', costPerH: 150_228.149, published: '150228.15' },
  { file: 'case39_10_he.m', costPerH: 138_063.517 },
  {
    file: 'case39_10_he.m',
    costPerH: 138_050.03,
    published: '138050.03',
    flags: ['--max-operations', '1', '--time-limit', '60'],
  },
  { file: 'case67.m', costPerH: 122_253.024 },
  { file: 'case5_3_he.m', costPerH: 15_693.105 },
  { file: 'case5_dcgrid.m', costPerH: 55.291 },
  { file: 'case5_b2bdc.m', costPerH: 193.019 },
  { file: 'case5_2grids_MC.m', costPerH: 869.1 },
];

function requireDigits(found: number, published: string): void {
  const digits = published.split('.')[1]?.length ?? 0;
  ok(Math.abs(found - Number(published)) < 10 ** -digits, `${found} is not the published ${published}`);
}

async function checkCost(path: string, { costPerH, published, flags = ['--static'] }: Reference): Promise<string> {
  const result = await mtdcJson<Dispatch>('solve', path, '--margin', 'none', ...flags);
  const found = result.costPerH ?? NaN;
  if (costPerH !== undefined)
    ok(Math.abs(found / costPerH - 1) <= COST_TOLERANCE, `it costs ${found}, not ${costPerH}`);
  if (published !== undefined) requireDigits(found, published);
  const { mismatches, violations } = certify(withPositionsOf(readCaseFile(path), result), result);
  ok(mismatches.length + violations.length === 0, `it fails its check: ${JSON.stringify([mismatches, violations])}`);
  return `${found.toFixed(3)} an hour`;
}

async function checkFiveBusFlow(path: string): Promise<string> {
  const { buses, generators } = await mtdcJson<OperatingPoint>('flow', path);
  requireDigits(generators[0].pMw, '134.94');
  ['1.0077', '1.0000', '0.9977'].forEach((vPu, bus) => requireDigits(buses[bus].vPu, vPu));
  return `generator 1 at ${generators[0].pMw.toFixed(3)} MW`;
}

/**
 * The published voltage of bus 3, 1.000096 pu, leaves that bus 0.03 MW out of balance under the file's own droop and losses.
 * So it is held to five decimals, as that of bus 2 is given.
 */
async function checkDroopOnAcPower(path: string): Promise<string> {
  const { buses } = await mtdcJson<OperatingPoint>('flow', path);
  ['1.003738', '1.00062', '1.00010'].forEach((vPu, bus) => requireDigits(buses[bus].vPu, vPu));
  return `DC voltages ${buses.map(({ vPu }) => vPu.toFixed(6)).join(', ')} pu`;
}

export function referenceChecks(pathOf: (name: string) => string): [name: string, check: () => Promise<string>][] {
  return [
    ...LEAST_COSTS.map((reference): [string, () => Promise<string>] => [
      ['least cost of', reference.file, ...(reference.flags ?? [])].join(' '),
      () => checkCost(pathOf(reference.file), reference),
    ]),
    ['published flow of case5_acdc.m', () => checkFiveBusFlow(pathOf('case5_acdc.m'))],
    ['published flow with droop on AC power', () => checkDroopOnAcPower(pathOf('case5_acdc_droop_acside.m'))],
  ];
}
