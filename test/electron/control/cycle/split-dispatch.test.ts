import { expect, it, onTestFinished } from 'vitest';
import { SimulatedClock } from '../../../../electron/clock.ts';
import { startEmulator } from '../../../../electron/emulator/emulator.ts';
import { loadCase } from '../../../support/cases.ts';
import { NO_FAULTS, throughProxy } from '../../../support/faulty-proxy.ts';
import { bundledLink } from '../../../support/links.ts';
import { startConsole } from '../../../support/running-console.ts';

it('a dispatch that only one of two boxes takes is undone, logged and alarmed', async () => {
  const grid = loadCase('b4-modified');
  const clock = new SimulatedClock();
  const rig = await startEmulator({ grid, clock, link: await bundledLink('paper-rig', grid) });
  const { proxy, link } = await throughProxy(rig.link, 'dspace-2');
  onTestFinished(() => Promise.all([proxy.close(), rig.close()]).then(() => undefined));
  const console = await startConsole({ clock, link, settings: { method: 'static' } });
  await console.command({ type: 'set-mode', mode: 'dispatch' });
  await console.until(() => console.state().inEffect, 20, 5);
  rig.inject({ kind: 'load-step', loadId: 'D-B1', stepMw: -40 });
  const before = rig.truth();

  proxy.toPlant = { kind: 'silence' };
  await console.advance(5);
  expect(console.events('read-back').at(-2)).toMatchObject({ outcome: 'partial' });
  expect(console.events('dispatch').at(-1)!.dispatch.purpose).toBe('restore');
  expect(console.state().alarms.find(({ id }) => id === 'dispatch:not-sent')!.message).toMatch(
    /Only part of the plant took the set-points: dspace-2.*restored/,
  );
  rig.truth().converters.forEach(({ pDcMw }, index) => expect(pDcMw).toBeCloseTo(before.converters[index].pDcMw, 2));

  proxy.toPlant = NO_FAULTS;
  await console.until(() => console.activeAlarms().length === 0, 60, 5);
  expect(rig.truth().lossMw).toBeCloseTo(console.state().inEffect!.lossMw, 3);
});
