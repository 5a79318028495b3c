import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Papa from 'papaparse';
import { expect, test } from 'vitest';
import { loadCase } from '../../support/cases.ts';
import { mtdc, scratchFolder } from '../../support/mtdc.ts';

/** A folder with a case whose line A1-C2 is named like a formula, and a short profile. */
function workplace() {
  const folder = scratchFolder();
  const [casePath, profile, csv] = ['case.json', 'profile.csv', 'tables'].map((name) => join(folder, name));
  writeFileSync(casePath, JSON.stringify(loadCase('b4-modified')).replace('"A1-C2"', '"=Süd, 1"'));
  writeFileSync(profile, 'time_s\n0\n6\n');
  const saved = (name: string) =>
    Papa.parse<Record<string, string>>(readFileSync(join(csv, name), 'utf8'), { header: true, skipEmptyLines: true })
      .data;
  return { folder, casePath, profile, csv, saved };
}

test.each(['solve', 'flow'])('%s saves its tables, with figures as numbers and names as text', async (command) => {
  const { casePath, csv, saved } = workplace();
  const { lines } = JSON.parse((await mtdc(command, casePath, '--outages', '--json', '--csv', csv)).stdout);
  const names = ['buses', 'converters', 'generators', 'lines', 'outages'];
  expect(readdirSync(csv).sort()).toEqual(names.map((name) => `${command}-${name}.csv`));
  const rows = saved(`${command}-lines.csv`);
  expect(rows.map((row) => row.Line)).toContain("'=Süd, 1");
  expect(rows.map((row) => Number(row['To MW']))).toEqual(
    lines.map(({ toMw }: { toMw: number }) => expect.closeTo(toMw, 1)),
  );
  expect(Math.max(...rows.map((row) => Number(row['Loading %'])))).toBeGreaterThan(50);
});

test('study, run and sessions save theirs', async () => {
  const { folder, casePath, profile, csv, saved } = workplace();
  const journal = join(folder, 'journal.sqlite');
  await mtdc('study', casePath, '--profile', profile, '--steady-only', '--csv', csv);
  await mtdc('run', casePath, '--profile', profile, '--journal', journal, '--csv', csv);
  await mtdc('sessions', journal, '--csv', csv);
  expect(saved('study-steady.csv')[0]).toMatchObject({ 'From s': '0', 'Loss MW': expect.stringMatching(/^\d+\.\d+$/) });
  expect(saved('run-result.csv')[0]).toEqual({ Result: 'Cycles', Figure: '2', Unit: '' });
  expect(saved('sessions-list.csv')).toMatchObject([{ Session: '1', Cycles: '2' }]);
});

test('a folder that cannot be made is refused before the work', async () => {
  const { casePath } = workplace();
  const refused = await mtdc('solve', casePath, '--csv', join(casePath, 'tables'));
  expect(refused).toMatchObject({ status: 2, stdout: '', stderr: expect.stringContaining('tables') });
});
