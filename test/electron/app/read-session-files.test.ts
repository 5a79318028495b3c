import { expect, test } from 'vitest';
import { readSessionFiles } from '../../../electron/app/read-session-files.ts';
import { writeFileAtomically } from '../../../electron/files/write-file.ts';
import { generateLink } from '../../../electron/link/commissioning/generate.ts';
import { linkText } from '../../../electron/link/link-file.ts';
import { casePath, loadCase, projectPath } from '../../support/cases.ts';
import { scratchFolder } from '../../support/mtdc.ts';

function onRig(name: string) {
  const linkPath = `${scratchFolder()}/rig.json`;
  writeFileAtomically(linkPath, linkText(generateLink(loadCase(name))));
  return readSessionFiles({
    casePath: casePath(name),
    linkPath,
    profilePath: projectPath(`resources/profiles/${name}.csv`),
  });
}

test('a rig takes a profile for its prices, and says which columns it measures instead', async () => {
  expect((await onRig('offshore')).warnings).toEqual([expect.stringContaining('The rig measures Wind-Hub1')]);
});

test('a rig refuses a profile that gives only what it measures', async () => {
  await expect(onRig('b4-modified')).rejects.toThrow('only the emulator follows this file');
});
