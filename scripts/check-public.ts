// Takes other people's grid files through the command line: npm run check:public -- FOLDER...
import { ok } from 'node:assert';
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { availableParallelism, tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import type { ClosedLoopResult } from '../electron/app/closed-loop.ts';
import { isMatlabFile, readCaseFile } from '../electron/files/read-case.ts';
import { withPositionsOf } from '../solver/case/single-line.ts';
import { certify } from '../solver/certificate/certify.ts';
import { hasDispatch, type SolveResult } from '../solver/problems/dispatch/result.ts';
import { mtdc } from '../test/support/mtdc.ts';
import { mtdcJson } from './check-public/command.ts';
import { checkPandapowerFile, checkPowerFactoryVoltages, isPandapowerFile } from './check-public/pandapower.ts';
import { checkCigreB4, checkFiveBus } from './check-public/published.ts';
import { referenceChecks } from './check-public/references.ts';

/** Long enough for four cycles. */
const DURATION_S = 15;

const folders = process.argv.slice(2);
if (folders.length === 0 || !folders.every((folder) => existsSync(folder))) {
  console.error('Give the folders of public files: npm run check:public -- FOLDER...');
  process.exit(2);
}
const files = folders.flatMap((folder) =>
  readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .sort()
    .map((file) => join(folder, file)),
);
const scratch = mkdtempSync(join(tmpdir(), 'mtdc-public-'));
const profilePath = join(scratch, 'profile.csv');
writeFileSync(profilePath, `time_s\n0\n${DURATION_S}\n`);

function pathOf(name: string): string {
  const file = files.find((candidate) => basename(candidate) === name);
  ok(file, `none of the folders has ${name}`);
  return file;
}

async function checkImport(file: string, casePath: string): Promise<string> {
  const imported = await mtdc('import', file, '-o', casePath);
  if (imported.status === 2 && imported.stderr.includes('line-commutated')) return 'refused by name: line-commutated';
  ok(imported.status === 0, imported.stderr);
  ok(/^Assumed: /m.test(imported.stderr), 'the import does not say what it assumed');
  const flow = await mtdcJson<SolveResult>('flow', casePath);
  const { mismatches = [] } = hasDispatch(flow) ? certify(readCaseFile(casePath), flow) : {};
  ok(mismatches.length === 0, `the power flow fails its check: ${JSON.stringify(mismatches)}`);
  return `${await checkCase(casePath)}; power flow ${flow.status}`;
}

async function checkCase(casePath: string): Promise<string> {
  const journal = join(scratch, `${basename(casePath)}.db`);
  const result = await mtdcJson<SolveResult>('solve', casePath);
  const run = await mtdcJson<ClosedLoopResult>('run', casePath, '--profile', profilePath, '--journal', journal);
  ok(run.cycles >= 3 && run.dispatches > 0, `${run.dispatches} dispatches in ${run.cycles} cycles: ${run.held}`);
  if (!hasDispatch(result)) {
    const { stdout, stderr } = await mtdc('solve', casePath);
    ok(/against a limit of/.test(stdout + stderr), 'solve does not name the binding constraints');
    ok(run.alarms > 0, 'the console raises no alarm');
    return `${result.status} with its limits named; ${run.cycles} cycles under alarm`;
  }
  const { mismatches, violations } = certify(withPositionsOf(readCaseFile(casePath), result), result);
  ok(
    mismatches.length + violations.length === 0,
    `the dispatch fails its check: ${JSON.stringify([mismatches, violations])}`,
  );
  ok(
    run.maxLineLoading <= 1 + 1e-6 && run.alarms === 0,
    `${run.alarms} alarms at a line loading of ${run.maxLineLoading}`,
  );
  return `${result.status} at ${result.lossMw.toFixed(3)} MW of loss; ${run.cycles} cycles`;
}

const cigrePath = join(import.meta.dirname, '../resources/cases/cigre-b4.json');
const checks: [name: string, check: () => Promise<string>][] = [
  ...files
    .filter(isMatlabFile)
    .map((file, index): (typeof checks)[number] => [
      basename(file),
      () => checkImport(file, join(scratch, `${index}.json`)),
    ]),
  ...files.filter(isPandapowerFile).map((file, index): (typeof checks)[number] => {
    const journalPath = join(scratch, `pandapower-${index}.db`);
    return [basename(file), () => checkPandapowerFile(file, { profilePath, durationS: DURATION_S, journalPath })];
  }),
  ...referenceChecks(pathOf),
  ['test_ac_dc.json', () => checkPowerFactoryVoltages(pathOf('test_ac_dc.json'))],
  ['cigre-b4', () => checkCase(cigrePath)],
  ['published five-bus result', () => checkFiveBus(pathOf('case5_3_he.m'))],
  ['published CIGRE B4 result', () => checkCigreB4(cigrePath, (name) => readFileSync(pathOf(name), 'utf8'))],
];

const waiting = checks.values();
let failed = 0;
async function work(): Promise<void> {
  for (const [name, check] of waiting) {
    try {
      console.log(`ok      ${name}: ${await check()}`);
    } catch (error) {
      failed++;
      console.log(`FAILED  ${name}: ${(error as Error).message.trim()}`);
    }
  }
}
await Promise.all(Array.from({ length: Math.min(4, availableParallelism()) }, work));
rmSync(scratch, { recursive: true });
console.log(`${checks.length - failed} passed, ${failed} failed`);
process.exitCode = failed > 0 ? 1 : 0;
