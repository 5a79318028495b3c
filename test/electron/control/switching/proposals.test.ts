import { describe, expect, it } from 'vitest';
import { approveWaiting } from '../../../../electron/app/closed-loop.ts';
import { readScriptFile } from '../../../../electron/emulator/script.ts';
import { readProfileFile } from '../../../../electron/files/read-profile.ts';
import { loadCase, projectPath } from '../../../support/cases.ts';
import { expectDispatchForThePlant, startConsole } from '../../../support/running-console.ts';

const b4 = loadCase('b4-modified');
const profile = readProfileFile(projectPath('resources/profiles/b4-modified.csv'), b4);

describe('proposals', () => {
  it('are raised in the second cycle, and move nothing while they wait', async () => {
    const console = await startConsole();
    await console.advance(0);
    expect(console.state().proposals).toEqual([]);
    await console.advance(5);
    const [{ options, urgent, gap }] = console.state().proposals;
    expect(options[0].operations).toEqual([{ lineId: 'C2-D1', action: 'open' }]);
    expect(options[0].savingShare).toBeGreaterThan(0.03);
    expect(options[0].after!.worstOutage).toBeDefined();
    expect({ urgent, proven: gap! < 0.01 }).toEqual({ urgent: false, proven: true });

    await console.advance(60);
    expect(console.isClosed('C2-D1')).toBe(true);
    expect(console.events('proposal-updated')).toEqual([]);
    expect(console.state().energy.passedUpMwh).toBeCloseTo((options[0].savingMw * 65) / 3600, 5);
    expectDispatchForThePlant(console);
  });

  it.each([0, 0.02])('are open, close, open on the demo profile, with load noise of %f', async (noise) => {
    const console = await startConsole({ profile, noise, seed: 7 });
    while (console.clock.elapsedMs() < 420_000) {
      await console.advance(5);
      await approveWaiting(console);
    }
    const raised = console.events('proposal-raised').map(({ proposal }) => proposal.options[0].id);
    expect(raised).toEqual(['open C2-D1', 'close C2-D1', 'open C2-D1']);
    expect(console.events('sequence-ended').map(({ outcome }) => outcome)).toEqual(Array(3).fill('completed'));
  });

  it('and alarms do not flicker under noisy loads', async () => {
    const console = await startConsole({ noise: 0.03, seed: 11 });
    await console.advance(400);
    expect(console.events('proposal-raised')).toHaveLength(1);
    expect(console.events('proposal-withdrawn')).toEqual([]);
    expect(console.events('alarm')).toEqual([]);
  });

  it('keep their identity as their figures move, but stand still while selected', async () => {
    const console = await startConsole();
    const choice = await console.proposed();
    const [before] = console.state().proposals;
    await console.command({ type: 'select', ...choice });
    await console.inject({ kind: 'load-step', loadId: 'D-E1', stepMw: 30 });
    await console.advance(20);
    expect(console.state().proposals).toEqual([before]);

    await console.command({ type: 'cancel-selection' });
    await console.advance(5);
    const [after] = console.state().proposals;
    expect(after.id).toBe(before.id);
    expect(after.options[0].savingMw).not.toBe(before.options[0].savingMw);
  });

  it('are withdrawn with the reason once they no longer pay', async () => {
    const console = await startConsole();
    await console.proposed();
    await console.inject({ kind: 'load-step', loadId: 'D-E1', stepMw: -300 });
    await console.advance(10);
    expect(console.state().proposals).toEqual([]);
    expect(console.state().withdrawn).toMatchObject({
      title: 'open C2-D1',
      reason: expect.stringMatching(/saves nothing/),
    });
  });

  it('stay away for their time once rejected', async () => {
    const console = await startConsole({ settings: { rejectionRestMin: 1 } });
    const { proposalId } = await console.proposed();
    await console.command({ type: 'reject', proposalId, reason: 'Work on the cable' });
    expect(console.events('decision')[0].decision).toMatchObject({ verdict: 'rejected', reason: 'Work on the cable' });
    await console.advance(55);
    expect(console.state().proposals).toEqual([]);
    await console.advance(5);
    expect(console.state().proposals[0].id).not.toBe(proposalId);
  });

  it('come back early once rejected if their saving doubles', async () => {
    const console = await startConsole();
    await console.command({ type: 'reject', proposalId: (await console.proposed()).proposalId });
    await console.inject({ kind: 'load-step', loadId: 'D-B1', stepMw: 146 });
    await console.inject({ kind: 'load-step', loadId: 'D-E1', stepMw: 40 });
    await console.advance(10);
    const [{ decision }] = console.events('decision');
    expect(console.state().proposals[0].options[0].savingMw).toBeGreaterThan(2 * decision.savingMw);
  });

  it('leave a locked line alone until it is released', async () => {
    const console = await startConsole();
    await console.proposed();
    await console.command({ type: 'lock-line', lineId: 'C2-D1', note: 'Keep closed for tests' });
    expect(console.state().withdrawn!.reason).toBe('C2-D1 is locked.');
    await console.advance(20);
    expect(JSON.stringify(console.state().proposals.map(({ options }) => options.map(({ id }) => id)))).not.toMatch(
      'C2-D1',
    );
    await console.command({ type: 'release-line', lineId: 'C2-D1' });
    await console.until(() => console.state().proposals[0]?.options.some(({ id }) => id === 'open C2-D1'), 20, 5);
  });

  it('are urgent and immediate when a trip leaves an overload that only switching relieves', async () => {
    const grid = loadCase('trip-overload');
    const console = await startConsole({
      grid,
      profile: readProfileFile(projectPath('resources/profiles/trip-overload.csv'), grid),
      script: readScriptFile(projectPath('resources/scripts/trip-overload.json'), grid),
    });
    await console.until(() => console.state().locks.length > 0, 60, 5);
    expect(console.events('proposal-raised')).toHaveLength(1);
    expect(console.state().proposals[0].urgent).toBe(true);
    expect(console.state().inEffect!.status).toBe('emergency');

    await console.approve();
    await console.sequenceEnd();
    expect(console.state().sequence!.outcome).toBe('completed');
    expect(console.state().inEffect!.status).not.toBe('emergency');
    await console.advance(20);
    expect(console.activeAlarms()).toEqual([`trip:${console.state().locks[0].lineId}`]);
  });
});
