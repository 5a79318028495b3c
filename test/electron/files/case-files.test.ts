import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { readCaseFiles } from '../../../electron/app/read-case-files.ts';
import { readCaseFile } from '../../../electron/files/read-case.ts';
import { generateLink } from '../../../electron/link/commissioning/generate.ts';
import { linkText } from '../../../electron/link/link-file.ts';
import { formatCase } from '../../../solver/case/formats/format-case.ts';
import { dcLayerOf } from '../../../solver/model/dc-layer.ts';
import { formatFixture, formatFixturePath } from '../../support/formats.ts';
import { scratchFolder } from '../../support/mtdc.ts';

const casePath = formatFixturePath('ac-dc.m');
const whole = readCaseFile(casePath);
const dcOnly = readCaseFile(casePath, { dcOnly: true });

function saved(name: string, content: string) {
  const path = join(scratchFolder(), name);
  writeFileSync(path, content);
  return path;
}

describe('beside a file with an AC network', () => {
  test.each([
    ['profilePath', 'time_s,D3\n0,30'],
    ['linkPath', linkText(generateLink(dcOnly))],
    [
      'scriptPath',
      '{"format": 1, "events": [{"atS": 1, "fault": {"kind": "load-step", "loadId": "D3", "stepMw": 5}}]}',
    ],
  ])('a %s made for its DC grid alone gets that, with a warning', async (field, content) => {
    const { grid, warnings } = await readCaseFiles({ casePath, [field]: saved('file', content) });
    expect(grid).toEqual(dcOnly);
    expect(warnings[0]).toContain('Assumed: --dc-only');
  });

  test.each(['time_s,Load7\n0,30', 'time_s\n0'])('the profile %j gets the whole case', async (content) => {
    expect((await readCaseFiles({ casePath, profilePath: saved('p.csv', content) })).grid).toEqual(whole);
  });

  test('a link file made for its DC layer gets the whole case', async () => {
    const linkPath = saved('link.json', linkText(generateLink(dcLayerOf(whole))));
    expect((await readCaseFiles({ casePath, linkPath })).grid).toEqual(whole);
  });

  test('a fault in the AC network stops the case alone, but not with a profile for its DC grid', async () => {
    const computed = saved('computed.m', `${formatFixture('ac-dc.m')}mpc.bus(:, 3) = 0;`);
    await expect(readCaseFiles({ casePath: computed })).rejects.toThrow('is set by MATLAB code');
    const { warnings } = await readCaseFiles({ casePath: computed, profilePath: saved('p.csv', 'time_s,D3\n0,30') });
    expect(warnings[0]).toMatch(/--dc-only.*is set by MATLAB code/);
  });

  test('a profile that fits neither is refused in the terms of the whole case', async () => {
    const profilePath = saved('p.csv', 'time_s,Lod7\n0,30');
    await expect(readCaseFiles({ casePath, profilePath })).rejects.toThrow('did you mean "Load7"?');
  });

  test("a profile's warnings name its file", async () => {
    const profilePath = saved('p.csv', 'time_s,Load7,Remarks\n0,30,calm');
    const { warnings } = await readCaseFiles({ casePath, profilePath });
    expect(warnings.at(-1)).toBe(`${profilePath}: Left out: columns of text ("Remarks").`);
  });
});

test('dcOnly is refused for a case file with an AC network, and changes no other', () => {
  expect(() => readCaseFile(saved('ac.json', formatCase(whole)), { dcOnly: true })).toThrow('has an AC network');
  expect(readCaseFile(saved('dc.json', formatCase(dcOnly)), { dcOnly: true })).toEqual(dcOnly);
});
