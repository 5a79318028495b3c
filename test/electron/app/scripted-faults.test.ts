import { describe, expect, it } from 'vitest';
import { meterFault } from '../../../electron/cli/imperfection-flags.ts';
import type { FaultScript, TimedFault } from '../../../electron/emulator/script.ts';
import { openJournalReader } from '../../../electron/journal/reader.ts';
import type { Fault } from '../../../electron/protocol/faults.ts';
import { targetName } from '../../../renderer/trainer/fault-kinds.ts';
import { loadCase } from '../../support/cases.ts';
import { type RunningConsole, startConsole } from '../../support/running-console.ts';

const settings = { method: 'static' } as const;
const scriptOf = (...events: TimedFault[]): FaultScript => ({ format: 1, events });
const linkLoss = (active: boolean): Fault => ({ kind: 'link-loss', active });
const logged = ({ entries }: RunningConsole) =>
  entries.flatMap(({ event, elapsedMs }) => (event.type === 'fault-injected' ? [[elapsedMs, event.fault]] : []));

describe("a script's faults", () => {
  it('are logged when they strike and end, also between readings, and replay shows them', async () => {
    const step: Fault = { kind: 'load-step', loadId: 'D-E1', stepMw: 5 };
    const script = scriptOf(
      { atS: 12.5, fault: linkLoss(false) },
      { atS: 2, fault: linkLoss(true) },
      { atS: 10, fault: step },
      { atS: 99, fault: step },
    );
    const console = await startConsole({ script, settings });
    await console.advance(20);
    expect(logged(console)).toEqual([
      [2000, linkLoss(true)],
      [10_000, step],
      [12_500, linkLoss(false)],
    ]);

    await console.close('Done.');
    const reader = openJournalReader(console.journalPath);
    const session = reader.session(console.id);
    const seqAt = (atMs: number) => console.entries.findLast(({ elapsedMs }) => elapsedMs <= atMs)!.seq;
    const faultsAt = [1999, 2000, 12_499, 12_500].map((atMs) => session.stateAt(seqAt(atMs)).faults);
    expect(reader.verify().findings).toEqual([]);
    reader.close();
    expect(faultsAt).toEqual([[], [linkLoss(true)], [linkLoss(true)], []]);
  });

  it('are listed from the start, with those of --fault, and can be ended', async () => {
    const outage: Fault = { kind: 'converter-outage', converterId: 'Cb-E1', active: true };
    const meter = meterFault('line-flow:A1-B4:nan:3');
    const console = await startConsole({ script: scriptOf({ atS: 0, fault: outage }), meterFaults: [meter], settings });
    expect(console.state().faults).toEqual([outage]);
    await console.advance(5);
    expect(console.state().faults).toEqual([outage, meter.fault]);

    for (const fault of console.state().faults) await console.inject({ ...fault, active: false } as Fault);
    await console.advance(5);
    expect(console.state().faults).toEqual([]);
    expect(console.emulator.asBuilt().converters.every(({ inService }) => inService)).toBe(true);
    expect(console.state().reading!.snapshot.lineMw).not.toContain(null);
  });

  it('are listed by pole on a bipolar line, so that ending one pole leaves the other', async () => {
    const stuck = (lineId: string, active: boolean): Fault => ({ kind: 'stuck-breaker', lineId, active });
    const script = scriptOf({ atS: 1, fault: stuck('Hub-Isle', true) }, { atS: 2, fault: stuck('Hub-Isle+', false) });
    const console = await startConsole({ grid: loadCase('bipole'), script, settings });
    await console.advance(3);
    expect(console.state().faults).toEqual([stuck('Hub-Isle-', true)]);
  });

  it('are named on the Trainer page with their own size, even where its form does not offer them', () => {
    const grid = loadCase('b4-modified');
    expect(targetName({ kind: 'imperfection', name: 'rScale', size: 1.3, active: true }, grid)).toMatch(/1\.3/);
    expect(targetName({ kind: 'imperfection', name: 'lag', size: 7, active: true }, grid)).toMatch(/7 s$/);
  });
});
