import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { reportHtml } from '../../../electron/journal/report/report.ts';
import { casePath, projectPath } from '../../support/cases.ts';
import { mtdc, scratchFolder } from '../../support/mtdc.ts';
import { read } from '../journal/journals.ts';

const LOCAL = /AC\/DC optimum is a local one/;

test('the report of a released journal says that the optimum is local, only with AC networks', () => {
  const reader = read(projectPath('test/fixtures/journal-format-2.sqlite'));
  const says = (id: number) =>
    LOCAL.test(
      reportHtml(
        reader.session(id),
        reader.sessions().find((summary) => summary.id === id)!,
      ),
    );
  expect([says(1), says(2)]).toEqual([false, true]);
});

test.each([
  [projectPath('test/fixtures/formats/ac-dc.m'), true],
  [casePath('b4-modified'), false],
])('so does mtdc run (%#)', async (path, isLocal) => {
  const folder = scratchFolder();
  writeFileSync(join(folder, 'short.csv'), 'time_s\n0\n5\n');
  const files = ['--profile', join(folder, 'short.csv'), '--journal', join(folder, 'j.sqlite')];
  const { status, stdout, stderr } = await mtdc('run', path, ...files, '--method', 'static');
  expect([status, LOCAL.test(stdout)], stderr).toEqual([0, isLocal]);
});
