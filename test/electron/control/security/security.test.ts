import { Worker } from 'node:worker_threads';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { approveWaiting } from '../../../../electron/app/closed-loop.ts';
import { InsecureOutages } from '../../../../electron/control/security/insecure-outages.ts';
import { describeEvent } from '../../../../electron/protocol/describe.ts';
import { entryFor, exposuresOf, remedySteps } from '../../../../electron/protocol/security.ts';
import type { GridCase } from '../../../../solver/case/case.ts';
import { loadCase } from '../../../support/cases.ts';
import { type RunningConsole, startConsole } from '../../../support/running-console.ts';
import { crashNext, duringNext, misleadNext } from '../solver-hooks.ts';

const b4 = loadCase('b4-modified');
const line = (id: string) => ({ kind: 'line', id }) as const;
const insecureIds = (console: RunningConsole) => console.state().security!.insecure.map(({ id }) => id);
const alarm = (console: RunningConsole) => console.state().alarms.find(({ id }) => id === 'insecure');

/** A generator at G feeds a load at L over two lines, with a third that is open. */
function corridor(loadMw: number): GridCase {
  const circuit = { ...b4.lines[0], from: 'G', to: 'L', resistanceOhm: 2, limitMw: 300, shortTermLimitMw: undefined };
  const converter = { ...b4.converters[0], setPDcMw: undefined, control: undefined };
  return {
    ...b4,
    buses: ['G', 'L'].map((id) => ({ ...b4.buses[0], id, shortTermVMinPu: 0.9, shortTermVMaxPu: 1.1 })),
    lines: [
      { ...circuit, id: 'one' },
      { ...circuit, id: 'two' },
      { ...circuit, id: 'spare', closed: false },
    ],
    converters: ['G1', 'G2', 'L'].map((id) => ({ ...converter, id, bus: id[0] })),
    generators: ['G1', 'G2'].map((id) => ({ id: `gen-${id}`, converter: id, pMinMw: 0, pMaxMw: 1000 })),
    loads: [{ id: 'load', converter: 'L', pMw: loadMw }],
  };
}

/** Switches that only save loss stay out of the way. */
const NO_SAVINGS = { minSavingMw: 1000 };

describe('the contingency analysis', () => {
  it('logs a grid that never was secure once, with no alarm and no chatter under load noise', async () => {
    const console = await startConsole({ noise: 0.05, settings: { method: 'static' } });
    await console.advance(60);
    const settled = console.events('security').filter(describeEvent).length;
    await console.advance(120);
    expect(insecureIds(console).length).toBeGreaterThan(1);
    expect(console.state().security!.screening!.worst!.violations).toHaveLength(1);
    expect(console.events('security').filter(describeEvent).length - settled).toBeLessThanOrEqual(1);
    expect(console.events('alarm').filter(({ alarm }) => alarm.kind === 'security')).toEqual([]);
  });

  it('says seldom what N-1 would cost, sends nothing for it, and previews the contingencies', async () => {
    const dear = corridor(450);
    const grid = {
      ...dear,
      converters: dear.converters.map((each) => (each.id === 'G2' ? { ...each, bus: 'L' } : each)),
      generators: dear.generators.map((each, index) => ({ ...each, costPerMwh: index === 0 ? 10 : 50 })),
    };
    const console = await startConsole({ grid, settings: { method: 'static', margin: 'none' } });
    await console.advance(40);
    const { estimate } = console.state().security!.screening!;
    expect(estimate?.insecureCount).toBe(0);
    expect(insecureIds(console)).not.toEqual([]);
    const logged = console.events('security').length;
    await console.advance(30);
    expect(console.events('security')).toHaveLength(logged);

    const command = { type: 'change-settings', changes: { security: 'n-1' } } as const;
    expect(await console.preview(command)).toMatchObject({
      contingencies: { before: { insecureOutages: insecureIds(console).length }, after: { insecureOutages: 0 } },
    });
    await console.command(command);
    await console.advance(10);
    const paid = console.state().security!.screening!;
    expect(paid.estimate).toBeUndefined();
    const [estimatedPerH, paidPerH] = [estimate?.cost, paid.cost].map((cost) =>
      cost && 'perH' in cost ? cost.perH : NaN,
    );
    expect(estimatedPerH / paidPerH).toBeCloseTo(1, 1);
  });

  it('alarms the loss of security, gravely only where it is asked for, and says when it does not know', async () => {
    const console = await startConsole({ grid: corridor(300), settings: { method: 'static' } });
    await console.advance(5);
    expect(insecureIds(console)).toEqual([]);
    await console.inject({ kind: 'load-step', loadId: 'load', stepMw: 150 });
    await console.advance(20);
    expect(insecureIds(console)).toEqual(['one', 'two']);
    expect(alarm(console)?.priority).toBe('low');
    await console.command({ type: 'change-settings', changes: { security: 'n-1' } });
    await console.advance(15);
    expect(alarm(console)?.priority).toBe('medium');

    const shedding = entryFor(console.state().security!.remedies, line('one'))!;
    expect(remedySteps(shedding, {})[0]).toMatch(/^shed 15\d MW of load at L$/);

    await console.inject({ kind: 'link-loss', active: true });
    await console.advance(5);
    expect(console.state().security).toMatchObject({ screening: undefined, unknown: expect.stringMatching(/link/) });
  });

  it('runs on a thread for a larger grid, and is not known while that fails', async () => {
    const console = await startConsole({ grid: loadCase('mesh-25'), settings: { method: 'static', margin: 'none' } });
    crashNext('analyseContingencies');
    await console.advance(0);
    expect(console.state().security!.unknown).toMatch(/^The contingency analysis failed/);
    await console.advance(5);
    expect(console.state().security!.screening!.worst).toBeDefined();
  });

  it('drops an outage when it has been withstood for a while, and for much longer once it has come back', () => {
    const list = new InsecureOutages();
    const seen = (atS: number, isInsecure: boolean) =>
      list.after(isInsecure ? [line('a')] : [], 1000 * atS, 10_000).length;
    expect([seen(0, true), seen(5, false), seen(15, false)]).toEqual([1, 1, 0]);
    expect([seen(20, true), seen(60, false), seen(300, false), seen(335, false)]).toEqual([1, 1, 1, 0]);
  });
});

describe('offshore', () => {
  it('runs secure at a cost that it shows, and its proposal keeps it so and curtails less', async () => {
    const console = await startConsole({ grid: loadCase('offshore') });
    const windMw = () => console.emulator.truth().generators.reduce((sum, { pMw }) => sum + Math.max(pMw, 0), 0);
    await console.proposed();
    const beforeMw = windMw();
    expect(insecureIds(console)).toEqual([]);
    expect(console.state().security!.screening!.cost).toEqual({ perH: expect.toSatisfy((perH) => perH > 1000) });
    await console.approve();
    await console.sequenceEnd();
    await console.advance(10);
    expect(console.state().sequence!.outcome).toBe('completed');
    expect(insecureIds(console)).toEqual([]);
    expect(windMw()).toBeGreaterThan(beforeMw + 500);
  }, 120_000);
});

describe('an exemption', () => {
  it('takes its outage out of the verdict, outlives a restart, and can be ended', async () => {
    const options = { grid: corridor(450), settings: { security: 'n-1', method: 'static' } } as const;
    const first = await startConsole(options);
    const exempt = (id: string) => first.command({ type: 'exempt-outage', outage: line(id), note: 'Runback is armed' });
    await expect(exempt('three')).rejects.toThrow('There is no line three.');
    await exempt('one');
    await first.advance(5);
    expect(insecureIds(first)).toEqual(['two']);
    await first.close('Restart');

    const second = await startConsole({ ...options, journalPath: first.journalPath });
    expect(second.state().exemptions).toEqual([
      { outage: line('one'), note: 'Runback is armed', operator: 'Operator A' },
    ]);
    await second.command({ type: 'revoke-exemption', outage: line('one') });
    await second.advance(5);
    expect(insecureIds(second)).toEqual(['one', 'two']);
    await expect(second.command({ type: 'revoke-exemption', outage: line('one') })).rejects.toThrow('not exempt');
  });

  it('makes a check that is under way outdated', async () => {
    const console = await startConsole({ grid: corridor(200), settings: NO_SAVINGS });
    await console.advance(0);
    duringNext('assessSwitch', () => console.command({ type: 'exempt-outage', outage: line('one'), note: 'Works' }));
    const request = console.command({ type: 'request-switch', operations: [{ lineId: 'spare', action: 'close' }] });
    await expect(request).rejects.toThrow('The exemptions changed');
  });
});

describe('a switch that leaves load on one line', () => {
  const openTwo = { type: 'request-switch', operations: [{ lineId: 'two', action: 'open' }] } as const;
  const confirm = async (console: RunningConsole, ...ids: string[]) => {
    await console.command({ type: 'select', ...console.choice('operator') });
    await console.command({ type: 'confirm', ...console.choice('operator'), acknowledged: ids.map(line) });
  };

  it('is refused until that outage is acknowledged, which is logged with the decision', async () => {
    const console = await startConsole({ grid: corridor(200), settings: NO_SAVINGS });
    await console.advance(0);
    await console.command({ ...openTwo, operations: [...openTwo.operations] });
    await expect(confirm(console)).rejects.toThrow('It leaves 200.0 MW on one alone.');
    await expect(confirm(console, 'spare')).rejects.toThrow('acknowledge');
    expect(console.events('decision')).toEqual([]);
    await approveWaiting(console);
    expect(describeEvent(console.events('decision')[0])!.text).toContain(
      'acknowledging that it leaves 200.0 MW on one',
    );
  });

  it('is refused, and then shown, where only the fresh check finds that', async () => {
    const console = await startConsole({ grid: corridor(200), settings: NO_SAVINGS });
    await console.advance(0);
    misleadNext('assessSwitch', (grid) => ({ ...grid, lines: grid.lines.map((each) => ({ ...each, closed: true })) }));
    await console.command({ ...openTwo, operations: [...openTwo.operations] });
    const shown = () => exposuresOf(console.state().proposals[0].options[0]);
    expect(shown()).toEqual([]);
    await expect(confirm(console)).rejects.toThrow('On fresh data it leaves 200.0 MW on one alone.');
    expect(shown()).toEqual([{ outage: line('one'), cutOffMw: 200 }]);
    await confirm(console, 'one');
    await console.sequenceEnd();
    expect(console.isClosed('two')).toBe(false);
  });
});

describe('under n-1', () => {
  it('advice that has come to lower security is refused', async () => {
    const grid = corridor(200);
    const console = await startConsole({ grid, settings: { security: 'n-1' } });
    await console.proposed();
    const rated = (limitMw: number) => (line: GridCase['lines'][number]) =>
      line.id === 'spare' ? { ...line, limitMw } : line;
    misleadNext('assessSwitch', (asked) => ({ ...asked, lines: asked.lines.map(rated(70)) }));
    await expect(console.approve()).rejects.toThrow('not found to keep the grid as secure');
    expect(console.isClosed('spare')).toBe(false);
  });
});

describe('a remedy', () => {
  it('is ready before its outage, and is proposed in the next cycle with no wait for the search', async () => {
    const console = await startConsole({ grid: corridor(450), settings: NO_SAVINGS });
    await console.advance(5);
    const remedy = entryFor(console.state().security!.remedies, line('one'))!;
    expect(remedySteps(remedy, {})[0]).toBe('close spare');
    await console.inject({ kind: 'line-trip', lineId: 'one' });
    const from = console.entries.length;
    await console.advance(5);
    const types = console.entries.slice(from).map(({ event }) => event.type);
    expect(types.slice(0, types.indexOf('search'))).toContain('proposal-raised');
    expect(console.state().proposals).toMatchObject([{ urgent: true, options: [{ id: 'close spare' }] }]);
  });

  it('restores load over a line that still rests', async () => {
    const console = await startConsole({ grid: corridor(200), settings: { ...NO_SAVINGS, lineRestS: 3600 } });
    const request = (action: 'open' | 'close') =>
      console.command({ type: 'request-switch', operations: [{ lineId: 'two', action }] });
    await console.advance(0);
    await console.command({ type: 'lock-line', lineId: 'spare', note: 'Works' });
    await request('open');
    await console.approve('operator');
    await console.sequenceEnd();
    await console.advance(5);
    await expect(request('close')).rejects.toThrow('switching interval for another');

    await console.inject({ kind: 'line-trip', lineId: 'one' });
    await console.advance(5);
    expect(console.state().proposals).toMatchObject([{ urgent: true, options: [{ id: 'close two' }] }]);
    await console.approve();
    await console.sequenceEnd();
    expect(console.emulator.truth().cutOffMw).toBe(0);
  });
});

it('has the secure dispatch go on from the last, and review what it gave up once a minute', async () => {
  const posted = vi.spyOn(Worker.prototype, 'postMessage');
  onTestFinished(() => posted.mockRestore());
  const console = await startConsole({ settings: { method: 'static', security: 'n-1' } });
  await console.advance(125);
  const [first, ...later] = posted.mock.calls.flatMap(([{ task, args }]) => (task === 'bestDispatch' ? [args[1]] : []));
  expect([first.inForce, later[0].inForce.givenUpOutages.length]).toEqual([undefined, 2]);
  expect(later.flatMap(({ inForce }, cycle) => (inForce.isReviewDue ? [5 * (cycle + 1)] : []))).toEqual([60, 120]);
});
