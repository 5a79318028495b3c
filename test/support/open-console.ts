import { expect, onTestFinished, vi } from 'vitest';
import type { ConsoleGateway } from '../../electron/app/gateway.ts';
import { type ConsoleOptions, type Host, openConsole } from '../../electron/app/open-console.ts';
import type { Push, Replies, Request, Verb } from '../../electron/protocol/gateway.ts';
import { casePath } from './cases.ts';
import { scratchFolder } from './mtdc.ts';

/** The real console behind its gateway, before its first session. */
export function idleConsole(options: Partial<ConsoleOptions> = {}, host: Partial<Host> = {}, folder = scratchFolder()) {
  const operatorConsole = openConsole(
    { files: { casePath: casePath('b4-modified') }, operator: 'Trainee', speed: 0.001, ...options },
    { kind: 'browser', ...host },
    folder,
  );
  onTestFinished(() => operatorConsole.close('The test ended'));
  return { ...operatorConsole, folder };
}

/** On b4-modified at a thousandth of real time: one cycle, and then it stands. */
export async function standingConsole(...args: Parameters<typeof idleConsole>) {
  const operatorConsole = idleConsole(...args);
  await operatorConsole.start();
  return operatorConsole;
}

/** A window that keeps its pushes. */
export function attachWindow(gateway: ConsoleGateway, options?: { wall: boolean }) {
  const pushes: Push[] = [];
  const { request, detach } = gateway.attach((push) => pushes.push(push), options);

  async function ask<V extends Verb>(verb: V, body = {} as Request<V>): Promise<Replies[V]> {
    const reply = await request(verb, body);
    if (!reply.ok) throw new Error(reply.reason);
    return reply.value as Replies[V];
  }

  const state = async () => (await ask('view')).live!.state;

  /** Asks for a switch and selects it. */
  async function select() {
    await vi.waitFor(async () => expect((await state()).inEffect).toBeDefined(), 60_000);
    await ask('command', { type: 'request-switch', operations: [{ lineId: 'C2-D1', action: 'open' }] });
    const { id, options } = (await state()).proposals.find(({ origin }) => origin === 'operator')!;
    const choice = { proposalId: id, optionId: options[0].id };
    await ask('command', { type: 'select', ...choice });
    return choice;
  }

  const lastView = () => pushes.findLast((push) => push.kind === 'view')!.view;
  return { pushes, request, detach, ask, state, select, lastView };
}
