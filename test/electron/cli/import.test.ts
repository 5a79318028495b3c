import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readCaseFile } from '../../../electron/files/read-case.ts';
import { parseCase } from '../../../solver/case/formats/parse-case.ts';
import { formatFixture, formatFixturePath } from '../../support/formats.ts';
import { mtdc, scratchFolder } from '../../support/mtdc.ts';

const source = formatFixturePath('two-grids.m');

test('import prints the case alone on standard output, and its notes on standard error', async () => {
  const { status, stdout, stderr } = await mtdc('import', source);
  expect(status).toBe(0);
  expect(parseCase(stdout)).toEqual(readCaseFile(source));
  expect(stderr).toMatch(/^Imported two-grids \(buses: 5, lines: 5, converters: 4\)\.\nAssumed: [^]*\nLeft out: /);
});

test('import -o writes the case to a file', async () => {
  const output = join(scratchFolder(), 'case.json');
  expect(await mtdc('import', source, '-o', output)).toMatchObject({ status: 0, stdout: '' });
  expect(readCaseFile(output)).toEqual(readCaseFile(source));
});

test('import -o says when it replaces a different file, and keeps a copy under a free name', async () => {
  const output = join(scratchFolder(), 'case.json');
  writeFileSync(output, 'earlier work');
  writeFileSync(`${output}.bak`, 'still earlier work');
  expect((await mtdc('import', source, '-o', output)).stderr).toContain(`What it held is now in ${output}.2.bak`);
  expect(['.bak', '.2.bak'].map((end) => readFileSync(output + end, 'utf8'))).toEqual([
    'still earlier work',
    'earlier work',
  ]);
  expect((await mtdc('import', source, '-o', output)).stderr).not.toContain('Replaced');
});

test('a command says on standard error what the import changed, and not its routine notes', async () => {
  const acDc = formatFixturePath('ac-dc.m');
  const { stdout, stderr } = await mtdc('flow', acDc, '--dc-only', '--json');
  expect(JSON.parse(stdout)).not.toHaveProperty('acBuses');
  expect(stderr).toContain(`mtdc: ${acDc}: Left out: the AC network`);
  expect(stderr).not.toContain('Imax');
});

test('a damaged file gets status 2 and one line, and the output file stays as it was', async () => {
  const [damaged, output] = ['damaged.m', 'case.json'].map((name) => join(scratchFolder(), name));
  writeFileSync(damaged, formatFixture('two-grids.m').replace('1 4 0.02', '1 4 x'));
  writeFileSync(output, 'earlier work');
  expect(await mtdc('import', damaged, '-o', output)).toEqual({
    status: 2,
    stdout: '',
    stderr: `mtdc: ${damaged}: line 38, branchdc: "x" is not a number\n`,
  });
  expect(readFileSync(output, 'utf8')).toBe('earlier work');
});

test.each([
  ['missing/case.json', 'cannot be written: its folder does not exist'],
  ['grid.m', 'a case file is JSON, and would not be read under a name ending in .m'],
])('import refuses to write to %s', async (name, cause) => {
  const output = join(scratchFolder(), name);
  expect(await mtdc('import', source, '-o', output)).toMatchObject({
    status: 2,
    stderr: `mtdc: ${output}: ${cause}\n`,
  });
});

test('import says which files it reads when given another kind', async () => {
  expect(await mtdc('import', 'nodes.csv')).toMatchObject({ status: 2, stderr: expect.stringContaining('end in .m') });
});
