import { chmodSync } from 'node:fs';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { openJournalReader } from '../../../electron/journal/reader.ts';
import type { OperatorCommand } from '../../../electron/protocol/commands.ts';
import type { Entry, EventOf } from '../../../electron/protocol/events.ts';
import type { Fault } from '../../../electron/protocol/faults.ts';
import type { Snapshot } from '../../../electron/protocol/plant.ts';
import { Refusal } from '../../../electron/protocol/refusal.ts';
import { droopFlow } from '../../../solver/analysis/power-flow/droop-flow.ts';
import type { SetPoint } from '../../../solver/case/operating-point.ts';
import { topologyOf, withTopology } from '../../../solver/case/topology.ts';
import { certify } from '../../../solver/certificate/certify.ts';
import { loadCase } from '../../support/cases.ts';
import { confirmation } from '../../support/confirmation.ts';
import { type RunningConsole, startConsole } from '../../support/running-console.ts';

const b4 = loadCase('b4-modified');
const oneOf = (list: readonly { id: string }[]) => fc.constantFrom(...list.map(({ id }) => id));
const [lineId, loadId, converterId] = [oneOf(b4.lines), oneOf(b4.loads), oneOf(b4.converters)];
const kind = <Kind extends string>(name: Kind) => fc.constant(name);
const active = fc.boolean();

const fault: fc.Arbitrary<Fault> = fc.oneof(
  fc.record({ kind: kind('line-trip'), lineId }),
  fc.record({ kind: kind('converter-outage'), converterId, active }),
  fc.record({ kind: kind('stuck-breaker'), lineId, active }),
  fc.record({ kind: kind('slow-breaker'), lineId, operatingTimeS: fc.constantFrom(1, 6), active }),
  fc.record({ kind: kind('frozen-measurement'), list: kind('loadMw'), elementId: loadId, active }),
  fc.record({ kind: kind('load-step'), loadId, stepMw: fc.integer({ min: -100, max: 100 }) }),
  fc.record({ kind: kind('link-loss'), active }),
);
const command: fc.Arbitrary<OperatorCommand> = fc.oneof(
  fc.record({ type: kind('set-mode'), mode: fc.constantFrom('monitor', 'dispatch', 'dispatch') }),
  fc.record({ type: kind('sign-in'), name: fc.constantFrom('A', 'B') }),
  fc.record({ type: kind('lock-line'), lineId, note: kind('Locked') }),
  fc.record({ type: kind('release-line'), lineId }),
  fc.record({ type: fc.constantFrom('cancel-selection', 'stop-sequence') }),
);
const action = fc.oneof(
  { weight: 8, arbitrary: fc.record({ waitS: fc.constantFrom(0.1, 0.3, 0.5, 1, 2, 5, 11) }) },
  { weight: 6, arbitrary: fc.record({ decide: fc.constantFrom('both', 'both', 'select', 'confirm', 'reject') }) },
  { weight: 3, arbitrary: fc.record({ toggle: lineId, thenApprove: fc.boolean() }) },
  { weight: 3, arbitrary: fc.record({ fault }) },
  { weight: 3, arbitrary: fc.record({ command }) },
  { weight: 1, arbitrary: fc.record({ journalFails: fc.constant(true) }) },
  // Without this, most of a run would pass behind a dead link or in Monitor.
  { weight: 3, arbitrary: fc.record({ mendAll: fc.constant(true) }) },
);
type Action = typeof action extends fc.Arbitrary<infer Value> ? Value : never;

async function act(console: RunningConsole, step: Action): Promise<void> {
  if ('waitS' in step) return console.advance(step.waitS);
  if ('fault' in step) return console.inject(step.fault);
  if ('command' in step) return console.command(step.command);
  if ('journalFails' in step) return chmodSync(console.journalPath, 0o444);
  if ('mendAll' in step) {
    chmodSync(console.journalPath, 0o644);
    for (const each of console.state().faults) await console.inject({ ...each, active: false } as Fault);
    for (const { lineId } of console.state().locks) await console.command({ type: 'release-line', lineId });
    return console.command({ type: 'set-mode', mode: 'dispatch' });
  }
  if ('toggle' in step) {
    const action = console.isClosed(step.toggle) ? 'open' : 'close';
    await console.command({ type: 'request-switch', operations: [{ lineId: step.toggle, action }] });
    return step.thenApprove ? console.approve('operator') : undefined;
  }
  // The newest proposal ever raised, which may be long gone.
  const proposal = console.events('proposal-raised').at(-1)?.proposal;
  const choice = { proposalId: proposal?.id ?? 'P1', optionId: proposal?.options[0].id ?? 'open C2-D1' };
  if (step.decide === 'reject') return console.command({ type: 'reject', proposalId: choice.proposalId });
  if (step.decide !== 'confirm') await console.command({ type: 'select', ...choice });
  if (step.decide !== 'select') await console.command(confirmation(console.state(), choice));
}

/** Judges each command as it reaches the plant, from what another reader finds in the journal file at that instant. */
function watchThePlant(console: RunningConsole, seen: { breaker: number; 'set-points': number }): string[] {
  const breaches: string[] = [];
  const used = new Set<number>();
  console.emulator.onCommand((received) => {
    seen[received.kind]++;
    const reader = openJournalReader(console.journalPath);
    const events = [...reader.entries(console.id)].map(({ event }: Entry) => event);
    reader.close();
    const logged = events.findLast((event) => event.type === 'command');
    if (logged?.order.kind !== received.kind || used.has(logged.commandId)) {
      return void breaches.push(`${received.kind} arrived before it was logged`);
    }
    used.add(logged.commandId);
    if (events.findLast((event) => event.type === 'mode-changed')?.mode === 'monitor') breaches.push('sent in Monitor');

    if (received.kind === 'breaker') {
      const { operation } = received;
      const decision = events.find((e) => e.type === 'decision' && e.decision.proposalId === logged.proposalId);
      const { verdict, operations = [] } = (decision as EventOf<'decision'> | undefined)?.decision ?? {};
      const approved = operations.some((each) => each.lineId === operation.lineId && each.action === operation.action);
      if (verdict !== 'approved' || !approved) breaches.push(`${operation.lineId} was switched without approval`);
      return;
    }
    const { dispatch } = events.findLast((event) => event.type === 'dispatch')!;
    const { snapshot } = events.findLast((event) => event.type === 'snapshot')!;
    const close = (a: SetPoint, b: SetPoint) => Math.abs(a.vPu - b.vPu) < 1e-6 && Math.abs(a.pDcMw - b.pDcMw) < 1e-3;
    if (!dispatch.setPoints.every((each, index) => close(each, received.setPoints[index]))) {
      breaches.push('the set-points are not those that were logged');
    }
    // The plant's real topology, not the console's belief.
    const grid = {
      ...withTopology(b4, topologyOf(console.emulator.truth())),
      loads: b4.loads.map((load, index) => ({ ...load, pMw: snapshot.loadMw[index]! })),
      converters: b4.converters.map((converter, index) => ({
        ...converter,
        inService: snapshot.converterAvailable[index]! && dispatch.setPoints[index].control !== 'off',
      })),
    };
    const flow = droopFlow(grid, dispatch.setPoints);
    const { mismatches, violations } = certify(
      grid,
      flow,
      dispatch.purpose === 'transition' ? 'short-term' : 'continuous',
    );
    const excused = dispatch.status === 'emergency' || (dispatch.purpose === 'transition' && brokenAlready(snapshot));
    if (
      mismatches.length > 0 ||
      (violations.length > 0 && !excused) ||
      Math.abs(flow.lossMw - dispatch.lossMw) > 1e-4
    ) {
      breaches.push(`dispatch ${dispatch.id} does not hold on the real topology`);
    }
  });
  return breaches;
}

function brokenAlready({ lineMw, busPu }: Snapshot): boolean {
  return lineMw.some((mw) => Math.abs(mw!) > 355) || busPu.some((vPu) => vPu! > 1.06 || (vPu! > 0 && vPu! < 0.94));
}

it('no order of actions, faults and time switches without approval, or sends anything unchecked or unlogged', async () => {
  const seen = { breaker: 0, 'set-points': 0 };
  const property = fc.asyncProperty(fc.array(action, { minLength: 60, maxLength: 60 }), async (steps) => {
    const console = await startConsole({ settings: { lineRestS: 5, selectionTimeoutS: 5, maxOperations: 2 } });
    const breaches = watchThePlant(console, seen);
    for (const step of [{ waitS: 5 }, ...steps]) {
      await act(console, step).catch((error: unknown) => {
        if (!(error instanceof Refusal)) throw error;
      });
    }
    await console.close('done');
    expect(breaches).toEqual([]);
    expect(console.events('alarm').filter(({ alarm }) => alarm.id === 'defect')).toEqual([]);
  });
  await fc.assert(property, { seed: 20_260_401, numRuns: Number(process.env.PROPERTY_RUNS ?? 14), endOnFailure: true });
  // The property would hold of a console that did nothing.
  expect(seen.breaker).toBeGreaterThan(15);
  expect(seen['set-points']).toBeGreaterThan(150);
});
