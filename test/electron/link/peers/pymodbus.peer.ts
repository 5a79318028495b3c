import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { approveWaiting } from '../../../../electron/app/closed-loop.ts';
import { startSession } from '../../../../electron/app/session.ts';
import { wallClock } from '../../../../electron/clock.ts';
import { generateLink } from '../../../../electron/link/commissioning/generate.ts';
import { probeLink } from '../../../../electron/link/probe.ts';
import { DEFAULT_SETTINGS } from '../../../../electron/protocol/settings.ts';
import { casePath } from '../../../support/cases.ts';
import { onFreePorts } from '../../../support/links.ts';
import { scratchFolder } from '../../../support/mtdc.ts';
import { b4, connected, OPEN_C2_D1, raisedSetPoints, withEndpoints, withSignals } from '../bench-top.ts';
import { PYTHON } from './programs.ts';

const PATIENTLY = { timeout: 100_000 };

async function pymodbusRig(wordOrder: string, timeoutMs: number, maxRegistersPerRequest?: number) {
  const fields = { wordOrder, unitId: 17, timeoutMs, maxRegistersPerRequest };
  const link = await onFreePorts(withEndpoints(generateLink(b4), fields));
  const linkPath = join(scratchFolder(), 'rig.json');
  writeFileSync(linkPath, JSON.stringify(link));
  const rig = spawn(PYTHON, [join(import.meta.dirname, 'pymodbus_plant.py'), casePath('b4-modified'), linkPath]);
  onTestFinished(() => void rig.kill());
  let errors = '';
  rig.stderr.on('data', (text) => (errors += text));
  await new Promise((resolve, reject) => {
    rig.stdout.once('data', resolve);
    rig.once('close', () => reject(new Error(errors)));
  });
  const tell = (word: 'stop' | 'run') => (rig.stdin.write(`${word}\n`), once(rig.stdout, 'data'));
  return { link, tell };
}

test('the console monitors a pymodbus rig, dispatches to it, and opens a line when approved', async () => {
  const { link } = await pymodbusRig('high-first', 10_000);
  const session = await startSession({
    grid: b4,
    link,
    clock: wallClock(),
    operator: 'Tester',
    settings: { ...DEFAULT_SETTINGS, cycleS: 1, staleAfterS: 60 },
    journalPath: join(scratchFolder(), 'rig.sqlite'),
  });
  const running = session.run();
  onTestFinished(() => session.close('The test has ended.').then(() => running));
  const seen = (signal: string) => session.linkStatus()[0].values.find((value) => value.signal === signal)!.value;

  await expect.poll(() => session.state().cycle, PATIENTLY).toBeGreaterThan(1);
  expect([session.state().mode, seen('set-point-echo'), seen('load D-B1')]).toEqual(['monitor', 0, 425]);

  await session.command({ type: 'set-mode', mode: 'dispatch' });
  await expect.poll(() => session.state().inEffect && session.state().proposals.length, PATIENTLY).toBe(1);
  // The first dispatch ramps part of the way, and the proposal can come before the second is read back.
  await expect.poll(() => seen('bus-voltage A1'), PATIENTLY).toBeGreaterThan(1.03);
  expect(seen('breaker-closed C2-D1')).toBe(1);

  await approveWaiting(session);
  await expect.poll(() => session.state().sequence?.outcome, PATIENTLY).toBe('completed');
  expect([seen('breaker-open C2-D1'), seen('line-flow C2-D1'), seen('breaker-echo')]).toEqual([1, 0, 1]);
});

test("the probe tells a pymodbus rig's word order, exceptions and stopped model", async () => {
  const { link, tell } = await pymodbusRig('low-first', 2000);
  const findingFor = async (edited: typeof link) => (await probeLink(edited, b4))[0].finding;
  expect(await findingFor(link)).toBe('All 72 values are believable.');
  expect(await findingFor(withEndpoints(link, { wordOrder: 'high-first' }))).toContain('set wordOrder to "low-first"');
  const beyond = withSignals(link, (all) =>
    all.map((each) => (each.element === 'D-B1' ? { ...each, address: 5000 } : each)),
  );
  expect(await findingFor(beyond)).toContain('exception 2 (illegal data address) for input 5000-5001');
  await tell('stop');
  expect(await findingFor(link)).toContain('The simulation is stopped');
});

test('the probe finds the limit of a pymodbus rig that takes short requests, and commands get through it', async () => {
  const { link } = await pymodbusRig('high-first', 10_000, 10);
  const [{ finding }] = await probeLink(withEndpoints(link, { maxRegistersPerRequest: undefined }), b4);
  expect(finding).toContain('set maxRegistersPerRequest to 10 ');
  const plant = await connected(link);
  expect(await plant.sendSetPoints(raisedSetPoints())).toEqual({ outcome: 'confirmed' });
  expect(await plant.operateBreaker(OPEN_C2_D1)).toEqual({ outcome: 'confirmed' });
  expect((await plant.read()).breakers[1]).toBe('open');
});
