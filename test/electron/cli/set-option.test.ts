import { join } from 'node:path';
import { Command } from 'commander';
import { expect, test } from 'vitest';
import { LiveSession } from '../../../electron/app/live-session.ts';
import { UserData } from '../../../electron/app/user-data.ts';
import { setOption } from '../../../electron/cli/set-option.ts';
import { DEFAULT_SETTINGS } from '../../../electron/protocol/settings.ts';
import { casePath } from '../../support/cases.ts';
import { scratchFolder } from '../../support/mtdc.ts';
import { startConsole } from '../../support/running-console.ts';

function parsed(...assignments: string[]) {
  const command = new Command().exitOverride().configureOutput({ writeErr: () => undefined });
  const args = assignments.flatMap((each) => ['--set', each]);
  return command.addOption(setOption()).parse(args, { from: 'user' }).opts().set;
}

test('takes numbers and choices, and the last value of a name', () => {
  expect(parsed('cycleS=2', 'margin = none', 'minsavingmw=1e-4', 'cycleS=3')).toEqual({
    cycleS: 3,
    margin: 'none',
    minSavingMw: 1e-4,
  });
});

test.each([
  ['cycleS', 'NAME=VALUE'],
  ['cycle=2', 'There is no setting cycle. The settings are method,'],
  ['__proto__=2', 'There is no setting'],
  ['lineRestS=', 'lineRestS must be a number from 0 to 86400 (s)'],
  ['maxOperations=1.5', 'a whole number from 1 to 10'],
  ['method=best', 'one of local-droop, static, topology'],
])('refuses %s', (assignment, message) => expect(() => parsed(assignment)).toThrow(message));

test('refuses a cycle that outlasts its data', async () => {
  await expect(startConsole({ sessionSettings: { cycleS: 20 } })).rejects.toThrow('Set staleAfterS above cycleS');
});

test('is not saved with a setting that the operator changes', async () => {
  const folder = scratchFolder();
  const userData = (): UserData => new UserData(folder, () => undefined);
  const options = {
    journalPath: join(folder, 'j.sqlite'),
    operator: 'Operator A',
    sessionSettings: { method: 'local-droop' as const },
  };
  const live = new LiveSession(options, userData(), { onEntries() {}, onChange() {}, async beforeReplacing() {} });
  await live.open({ casePath: casePath('b4-modified') });
  const { session } = live.required();
  await session.command({ type: 'change-settings', changes: { lineRestS: 5 } });
  expect(session.state().settings).toMatchObject({ method: 'local-droop', lineRestS: 5 });
  await live.close('Done.');
  expect(userData().settings()).toEqual({ ...DEFAULT_SETTINGS, lineRestS: 5 });
});
