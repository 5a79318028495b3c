import { expect, test } from 'vitest';
import { generateLink } from '../../../electron/link/commissioning/generate.ts';
import { caseSetPoints } from '../../../solver/analysis/power-flow/set-points.ts';
import { bundledLink } from '../../support/links.ts';
import {
  b4,
  connected,
  emulated,
  linked,
  OPEN_C2_D1,
  proxied,
  raisedSetPoints,
  sparseLink,
  withEndpoints,
  without,
  withSignals,
} from './bench-top.ts';

const modbus = generateLink(b4, 'modbus', 0);
const splitRig = async () => proxied(withEndpoints(await bundledLink('paper-rig', b4), { timeoutMs: 300 }), 'dspace-2');
const withMode = (index: number, control: 'off' | 'power') =>
  raisedSetPoints().with(index, { ...raisedSetPoints()[index], control });

test('a dispatch is committed on no box if one cannot stage it', async () => {
  const { plant, proxy, commands } = await splitRig();
  await proxy.close();
  const { outcome, detail } = await plant.sendSetPoints(raisedSetPoints());
  expect(outcome).toBe('not-sent');
  expect(detail).toMatch(/^dspace-2: Nothing listens/);
  await plant.read();
  expect(commands).toEqual([]);
});

test('a dispatch that only one box takes is partial, and can be undone while the other is dead', async () => {
  const { plant, proxy, emulator } = await splitRig();
  const before = emulator.truth();
  proxy.toPlant = { kind: 'silence' };
  expect(await plant.sendSetPoints(raisedSetPoints())).toEqual({
    outcome: 'partial',
    detail: 'dspace-2: The plant did not echo the commit.',
  });
  expect(emulator.truth().buses[0].vPu).toBeGreaterThan(before.buses[0].vPu + 0.005);

  await proxy.close();
  expect((await plant.restoreSetPoints(caseSetPoints(b4))).outcome).toBe('partial');
  expect(emulator.truth().buses[0].vPu).toBeCloseTo(before.buses[0].vPu, 6);
});

test('the instant between the commits of two boxes leaves no mark on the meter', async () => {
  const { plant, emulator, clock } = await linked({ link: await bundledLink('paper-rig', b4) });
  await plant.sendSetPoints(raisedSetPoints(0));
  clock.advance(1000);
  const { maxLineLoading } = emulator.meter();
  await plant.sendSetPoints(raisedSetPoints(0.05));
  clock.advance(1000);
  expect(emulator.meter().maxLineLoading).toBeCloseTo(maxLineLoading, 2);
});

test("an earlier console's echo does not confirm a command that was lost", async () => {
  const { plant, proxy, link, clock } = await proxied(withEndpoints(generateLink(b4, 'frames', 0), { timeoutMs: 200 }));
  await plant.operateBreaker({ lineId: 'A1-B4', action: 'open' });
  await plant.close();
  proxy.toPlant = { kind: 'silence' };
  expect((await (await connected(link, clock)).operateBreaker(OPEN_C2_D1)).outcome).toBe('unconfirmed');
});

test('a plant that applies other values than were sent is not confirmed', async () => {
  const { emulator, clock } = await emulated({
    link: withSignals(modbus, (signals) =>
      signals.map((each) => (each.kind === 'set-power' ? { ...each, sign: -1 } : each)),
    ),
  });
  const port = emulator.link.endpoints[0].protocol === 'modbus' ? emulator.link.endpoints[0].port : 0;
  const plant = await connected(withEndpoints(modbus, { port, timeoutMs: 100 }), clock);
  expect(await plant.sendSetPoints(raisedSetPoints())).toEqual({
    outcome: 'unconfirmed',
    detail: 'typhoon: applied-power Cb-A1 reads -460, but 460 was sent.',
  });
});

test('set-points carry their mode, and a converter that is told off stays available', async () => {
  const { plant } = await linked();
  expect((await plant.sendSetPoints(withMode(2, 'off'))).outcome).toBe('confirmed');
  expect(await plant.read()).toMatchObject({ converterMw: { 2: 0 }, converterAvailable: { 2: true } });
  await plant.sendSetPoints(withMode(2, 'power'));
  expect((await plant.read()).converterMw[2]).toBe(220);
});

test('set-points that the map cannot carry as they are do not leave', async () => {
  const { plant, commands } = await linked({ link: await sparseLink() });
  const changed = (fields: object) => raisedSetPoints().with(0, { ...raisedSetPoints()[0], ...fields });
  for (const [setPoints, reason] of [
    [changed({ pDcMw: 4000 }), 'set-power Cb-A1 would be 40000 on the wire, which does not fit in int16.'],
    [changed({ vPu: NaN }), 'set-voltage Cb-A1 would be NaN'],
    [changed({ droopPu: 0.1 }), 'no set-droop for Cb-A1'],
    [changed({ deadBandPu: 0.002 }), 'no set-dead-band for Cb-A1'],
    [withMode(0, 'power'), 'no set-mode for Cb-A1'],
    [withMode(1, 'off'), 'no set-mode for Cb-B1'],
    [raisedSetPoints().slice(1), 'not one for each converter'],
  ] as const) {
    expect(await plant.sendSetPoints(setPoints)).toEqual({
      outcome: 'not-sent',
      detail: expect.stringContaining(reason),
    });
  }
  expect(await plant.operateBreaker({ lineId: 'A1-B4', action: 'open' })).toMatchObject({ outcome: 'not-sent' });
  expect(commands).toEqual([]);
});

test('with no mode signal, a converter that has failed may still be told off', async () => {
  const { plant, emulator } = await linked({ link: without(modbus, 'set-mode') });
  emulator.inject({ kind: 'converter-outage', converterId: 'Cb-B2', active: true });
  await plant.read();
  expect((await plant.sendSetPoints(withMode(2, 'off'))).outcome).toBe('confirmed');
});

test('with no echo a delivery says that nothing was read back, and a new console is still obeyed', async () => {
  const { emulator, clock, commands } = await emulated({ link: await sparseLink() });
  for (const byPu of [0.01, 0.02]) {
    const plant = await connected(emulator.link, clock);
    expect(await plant.sendSetPoints(raisedSetPoints(byPu))).toEqual({
      outcome: 'confirmed',
      detail: 'hil: Its map has no echo, so nothing was read back.',
    });
  }
  expect(commands).toMatchObject(
    [1.01, 1.02].map((vPu) => ({ setPoints: { 0: { vPu: expect.closeTo(vPu, 9), pDcMw: 460 } } })),
  );
});

test('commits go on working when their counter wraps', async () => {
  const narrow = withSignals(generateLink(b4, 'frames', 0), (signals) =>
    signals.map((each) => (each.kind === 'breaker-echo' ? { ...each, type: 'int8' } : each)),
  );
  const { plant, commands } = await linked({ link: narrow });
  for (let count = 0; count < 130; count++) expect((await plant.operateBreaker(OPEN_C2_D1)).outcome).toBe('confirmed');
  expect(commands).toHaveLength(130);
});
