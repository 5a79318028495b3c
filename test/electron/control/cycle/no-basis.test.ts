// What the console may not claim or count where it has no basis for it.
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { Commander } from '../../../../electron/control/commander.ts';
import { Refusal } from '../../../../electron/protocol/refusal.ts';
import { loadFault } from '../../../support/cases.ts';
import { expectDispatchForThePlant, startConsole } from '../../../support/running-console.ts';

describe('a bipole with a single-pole station', () => {
  const grid = loadFault('one-pole-station.json');

  it('is dispatched at the cost that `solve` finds', async () => {
    const console = await startConsole({ grid });
    await console.advance(20);
    expectDispatchForThePlant(console);
    expect(console.state().dispatch!.economics!.costPerH).toBeCloseTo(50_320, -1);
    expect(console.events('dispatch-held')).toEqual([]);
    expect(console.state().proposals.filter(({ urgent }) => urgent)).toEqual([]);
  });
});

describe('while no dispatch passes its check', () => {
  it('security is unknown, and nothing is proposed', async () => {
    const spy = vi.spyOn(Commander.prototype, 'dispatch').mockRejectedValue(new Refusal('They failed their check.'));
    onTestFinished(() => spy.mockRestore());
    const console = await startConsole();
    await console.advance(30);
    expect(console.state()).toMatchObject({
      security: { unknown: expect.stringMatching(/no dispatch/) },
      proposals: [],
    });

    spy.mockRestore();
    await console.proposed();
    expect(console.state().security!.unknown).toBeUndefined();
  });
});

describe('a reading that is rejected for its scale', () => {
  it('adds nothing to the energy totals', async () => {
    const console = await startConsole({ settings: { method: 'static' } });
    await console.inject({
      kind: 'misscaled-measurement',
      list: 'lineMw',
      elementId: 'D1-E1',
      factor: 3,
      active: true,
    });
    await console.advance(60);
    expect(console.state().held).toMatch(/disagree at D1-E1/);
    expect(console.state().energy.lostMwh).toBe(0);
  });
});
