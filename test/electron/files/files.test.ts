import {
  chmodSync,
  lstatSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  truncateSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { readCaseFile, readCaseWithNotes } from '../../../electron/files/read-case.ts';
import { readProfileFile } from '../../../electron/files/read-profile.ts';
import { savePositions } from '../../../electron/files/save-positions.ts';
import { parseCase } from '../../../solver/case/formats/parse-case.ts';
import { edited, formatFixture, refusalOf, WAYS_TO_SAVE } from '../../support/formats.ts';
import { scratchFolder } from '../../support/mtdc.ts';

const caseText = formatFixture('case-format-1.json').replaceAll('North', 'Nørd').replace('"D2"', '"Büsum"');
const grid = parseCase(caseText);

function saved(name: string, content: string | Buffer) {
  const path = join(scratchFolder(), name);
  writeFileSync(path, content);
  return path;
}

describe.each(WAYS_TO_SAVE)('saved as %s', (_, encode) => {
  test('a case, a MATLAB file and a profile read the same', () => {
    expect(readCaseFile(saved('case.json', encode(caseText)))).toEqual(grid);
    const matlab = `% Für alle\n${formatFixture('two-grids.m')}`;
    expect(readCaseFile(saved('grid.M', encode(matlab)))).toEqual(readCaseFile(saved('grid.m', matlab)));
    const profile = readProfileFile(saved('loads.csv', encode('time_s,Büsum\n0,280\n10,300\n')), grid);
    expect(profile.columns.get('Büsum')).toEqual(Float64Array.of(280, 300));
  });

  test('an error is on the same line', () => {
    const refusal = (from: string, to: string) =>
      refusalOf(() => readCaseFile(saved('case.json', encode(edited(caseText, from, to)))));
    expect(refusal('"pMw": 280', '"pMw" 280')).toContain('case.json: line 20,');
    expect(refusal('"pMw": 280', '"pMW": 280')).toContain('case.json: line 20,');
  });

  test('positions are saved with every other byte as it was', () => {
    const path = saved('case.json', encode(caseText));
    savePositions(path, [
      { busId: '2', position: { x: 240, y: -20 } },
      { busId: 'Nørd', position: { x: 1.5, y: 2 } },
      { busId: 'removed since', position: { x: 0, y: 0 } },
    ]);
    const moved = edited(caseText, '{"x": 0, "y": 0}', '{"x": 1.5, "y": 2}');
    expect(readFileSync(path)).toEqual(encode(edited(moved, '1.05}', '1.05, "position": {"x": 240, "y": -20}}')));
    expect(readdirSync(dirname(path))).toEqual(['case.json']);
  });
});

test('a case in a code page says that one was assumed', () => {
  expect(readCaseWithNotes(saved('case.json', Buffer.from(caseText, 'latin1'))).notes[0]).toContain('windows-1252');
  expect(readCaseWithNotes(saved('case.json', caseText)).notes).toEqual([]);
});

test.each([
  ['', 'is empty'],
  ['{\n"name": "\xd1\xe5\xf2\xfc"}', 'line 2: the text here is neither Unicode nor Western European'],
  ['{\n"name": "B\xc3\xbcsum \xe9"}', 'line 2: the text here is neither Unicode nor Western European'],
  ['PK\x03\x04rest', 'is a workbook or a ZIP archive'],
  ['{\n"format": 1,\0', 'line 2: holds a zero byte'],
  ['\xff\xfe{\0"', 'it starts as UTF-16 text but does not go on as such'],
])('a file that holds %j is refused with the cause', (content, cause) => {
  expect(refusalOf(() => readCaseFile(saved('case.json', Buffer.from(content, 'latin1'))))).toContain(cause);
});

test('a missing file, a folder and a file that is too large are refused by name', () => {
  const folder = scratchFolder();
  expect(refusalOf(() => readCaseFile(join(folder, 'no.json')))).toContain('no.json: cannot be read: there is no such');
  expect(refusalOf(() => readProfileFile(folder, grid))).toBe(`${folder}: cannot be read: it is a folder, not a file`);
  const large = saved('large.json', '');
  truncateSync(large, 17 * 2 ** 20);
  expect(refusalOf(() => readCaseFile(large))).toContain(
    'large.json: is too large: the limit for such a file is 16 MB',
  );
});

test('saving positions keeps a symbolic link and the permissions of the file', () => {
  const target = saved('case.json', caseText);
  const link = join(scratchFolder(), 'link.json');
  chmodSync(target, 0o640);
  symlinkSync(target, link);
  savePositions(link, [{ busId: '2', position: { x: 5, y: 6 } }]);
  expect(readCaseFile(target).buses[1].position).toEqual({ x: 5, y: 6 });
  expect([lstatSync(link).isSymbolicLink(), statSync(target).mode & 0o777]).toEqual([true, 0o640]);
});

test.each([
  ['a MATLAB file', 'grid.m', formatFixture('two-grids.m'), 0, 'cannot hold positions'],
  ['a case that has become damaged', 'case.json', caseText.slice(0, 400), 0, 'syntax error'],
  ['a case, when a position is no number', 'case.json', caseText, NaN, 'syntax error'],
])('positions are not saved into %s', (_, name, content, x, cause) => {
  const path = saved(name, content);
  expect(refusalOf(() => savePositions(path, [{ busId: '2', position: { x, y: 0 } }]))).toContain(cause);
  expect(readFileSync(path, 'utf8')).toBe(content);
});
