// One seed of the random test of the three rules, of truth and of liveness.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { approveWaiting } from '../../../electron/app/closed-loop.ts';
import { SolverClient } from '../../../electron/control/solver/solver-client.ts';
import type { PreviewedCommand } from '../../../electron/protocol/consequence.ts';
import { Refusal } from '../../../electron/protocol/refusal.ts';
import { exposuresOf } from '../../../electron/protocol/security.ts';
import { elementsOf } from '../../../electron/protocol/signals.ts';
import { isShedPending } from '../../../electron/protocol/supply.ts';
import { type Action, drawAction } from './actions.ts';
import { Dice } from './dice.ts';
import { judgeRecovery, MOST_CYCLES } from './liveness.ts';
import { Rig } from './rig.ts';
import { isTransparent, type Report, watchCommands } from './rules.ts';
import { drawScenario } from './scenario.ts';
import { judgePreview, judgeSupply } from './truth.ts';

export interface Outcome {
  traits: string[];
  findings: string[];
  /** Each action with its time, to follow a finding by. */
  story: string[];
  /** How much was judged. */
  counts: Record<'set-points' | 'breaker' | 'shed' | 'supply' | 'previews' | 'sessions', number>;
}

const ACTIONS = 8;

export async function exercise(seed: number): Promise<Outcome> {
  const dice = new Dice(seed);
  const scenario = drawScenario(seed, dice);
  const counts = { 'set-points': 0, breaker: 0, shed: 0, supply: 0, previews: 0, sessions: 0 };
  const outcome: Outcome = { traits: scenario.traits, findings: [], story: [], counts };
  const folder = mkdtempSync(join(tmpdir(), 'mtdc-recovery-'));
  const rig = await Rig.start(scenario, folder);
  const now = (): string => `${(rig.clock.elapsedMs() / 1000).toFixed(1)} s`;
  const report: Report = (finding) => outcome.findings.push(`${finding} (at ${now()})`);
  try {
    watchCommands(rig, report);
    rig.plant.onCommand(({ kind }) => counts[kind]++);
    rig.onEntry(({ event }) => (counts.sessions += Number(event.type === 'session-ended')));
    await takeCommand(rig, 'A', dice);
    await rig.cycles(3);
    for (let step = 0; step < ACTIONS; step++) {
      const action = drawAction(rig, dice);
      outcome.story.push(`${now()}: ${JSON.stringify(action)}`);
      if ('order' in action) counts.previews += Number(await order(rig, action.order, dice, report));
      else await perform(rig, action, dice);
      const waitS = dice.pick([0, 0.3, 2, 5, 16]);
      await rig.wait(waitS);
      if (waitS > 10 && (await rig.comeToRest(3))) counts.supply += Number(judgeSupply(rig, report));
    }
    outcome.story.push(`${now()}: every fault ends`);
    await judgeRecovery(rig, folder, report);
    return outcome;
  } finally {
    await rig.close();
    rmSync(folder, { recursive: true });
  }
}

async function takeCommand(rig: Rig, desk: string, dice: Dice): Promise<void> {
  await rig.open(desk);
  await rig.cycles(dice.pick([0, 1]));
  await rig.command({ type: 'set-mode', mode: 'dispatch' });
}

async function perform(rig: Rig, action: Exclude<Action, { order: unknown }>, dice: Dice): Promise<unknown> {
  if ('fault' in action) return rig.inject(action.fault);
  if ('mend' in action) return rig.mend(action.mend);
  if ('toggle' in action) return toggle(rig, action.toggle);
  const { grid, reading, operator = 'A', settings } = rig.console.state();
  if ('enter' in action) {
    const { list, elementId } = action.enter;
    const value = reading?.snapshot[list][elementsOf(grid, list).findIndex(({ id }) => id === elementId)] ?? undefined;
    return rig.command({ type: 'override-signal', list, elementId, value });
  }
  switch (action.do) {
    case 'approve':
      return approveWaiting(rig.console);
    case 'restart':
      return takeCommand(rig, operator, dice);
    case 'hand-over':
      return takeCommand(rig, operator === 'A' ? 'B' : 'A', dice);
    case 'local-droop': {
      const method = settings.method === 'local-droop' ? rig.scenario.settings.method : 'local-droop';
      return rig.command({ type: 'change-settings', changes: { method } });
    }
  }
}

async function toggle(rig: Rig, lineId: string): Promise<void> {
  const action = rig.plant.truth().lines.some(({ id, closed }) => id === lineId && closed) ? 'open' : 'close';
  await rig.command({ type: 'release-line', lineId });
  if (!(await rig.command({ type: 'request-switch', operations: [{ lineId, action }] }))) return;
  const proposal = rig.console.state().proposals.find(({ origin }) => origin === 'operator');
  if (!proposal) return;
  const [option] = proposal.options;
  const choice = { proposalId: proposal.id, optionId: option.id };
  await rig.command({ type: 'select', ...choice });
  await rig.command({ type: 'confirm', ...choice, acknowledged: exposuresOf(option).map(({ outage }) => outage) });
}

/** Half of the orders are left to run their course, and then held against their preview. True if this one was. */
async function order(rig: Rig, command: PreviewedCommand, dice: Dice, report: Report): Promise<boolean> {
  const isFollowed = dice.chance(0.5) && isTransparent(rig) && rig.console.state().settings.method !== 'local-droop';
  if (!isFollowed) return (await rig.command(command)) && false;
  await rig.cycles(2);
  const wasUpperBound = rig.scenario.hasPlainLink && rig.console.state().isShedUpperBound;
  const preview = await rig.console.preview(command).catch((error: unknown) => {
    if (!(error instanceof Refusal)) throw error;
  });
  if (!(await rig.command(command)) || !preview || 'unknown' in preview || wasUpperBound) return false;
  if (!(await rig.comeToRest(MOST_CYCLES.toRest))) report('never at rest');
  const state = rig.console.state();
  if (state.held) report(`held after a preview: ${state.held}`);
  // An order that is held up says so, and its preview is of its end.
  if (state.held || (isShedPending(state) && rig.activeAlarms().includes('shedding'))) return false;
  judgePreview(rig, preview.after, report);
  return true;
}

/**
 * Gives every console one solver thread that is already warm, and time enough on a busy machine. Gives back the way to
 * undo that.
 */
export function shareOneSolver(): () => Promise<void> {
  const PATIENCE = 15;
  const [shared, { prototype }] = [new SolverClient(), SolverClient];
  const call = shared.call.bind(shared);
  const stretched = (arg: unknown): unknown =>
    arg instanceof Object && 'timeLimitS' in arg ? { ...arg, timeLimitS: PATIENCE * Number(arg.timeLimitS) } : arg;
  prototype.call = (task, args, deadlineMs) => call(task, args.map(stretched) as typeof args, PATIENCE * deadlineMs);
  return () => {
    Reflect.deleteProperty(prototype, 'call');
    return shared.close();
  };
}
