import { createEventHook } from '@vueuse/core';
import { defineStore } from 'pinia';
import { computed, ref, shallowRef } from 'vue';
import type { Entry } from '../../electron/protocol/events.ts';
import type { Gateway, Push, Replies, Reply, Request, Verb, View } from '../../electron/protocol/gateway.ts';
import { reduce } from '../../electron/protocol/reducer.ts';
import type { ConsoleState } from '../../electron/protocol/state.ts';
import type { MenuAction } from '../../electron/protocol/workspace-requests.ts';
import { useToastStore } from './toasts.ts';

const TICK_MS = 250;

/** The running session as the main process tells it, and the way to ask anything of the main process. */
export const useLiveStore = defineStore('live', () => {
  const toasts = useToastStore();
  const view = shallowRef<View>();
  const state = shallowRef<ConsoleState>();
  /** On the session's clock, running on between entries. */
  const nowMs = ref(0);
  /** Why the main process cannot be reached. What is on the screen is then the last that was heard. */
  const unreachable = ref<string>();

  /** Each entry with the state just after it. */
  const entryHook = createEventHook<[Entry, ConsoleState]>();
  const menuHook = createEventHook<MenuAction>();
  let gateway: Gateway | undefined;
  let heard = { sessionMs: 0, wallMs: 0 };

  async function attach(to: Gateway): Promise<void> {
    gateway = to;
    gateway.subscribe(receive);
    setInterval(tick, TICK_MS);
    await refresh();
  }

  /** For a caller that shows a refusal itself. */
  async function request<V extends Verb>(verb: V, body: Request<V>): Promise<Reply<Replies[V]>> {
    return gateway?.request(verb, body) ?? { ok: false, reason: 'The console is not connected.' };
  }

  /** Shows a refusal with its reason, and then gives undefined. */
  async function ask<V extends Verb>(verb: V, body: Request<V>): Promise<Replies[V] | undefined> {
    const reply = await request(verb, body);
    if (reply.ok) return reply.value;
    toasts.show('refusal', reply.reason);
    return undefined;
  }

  async function refresh(): Promise<void> {
    const reply = await request('view', {});
    if (reply.ok) replaceView(reply.value);
    else unreachable.value = reply.reason;
  }

  function receive(push: Push): void {
    if (push.kind === 'view') replaceView(push.view);
    if (push.kind === 'entries') fold(push.entries);
    if (push.kind === 'menu') void menuHook.trigger(push.action);
  }

  function replaceView(next: View): void {
    view.value = next;
    state.value = next.live?.state;
    unreachable.value = undefined;
    hear(next.live?.nowMs ?? 0);
  }

  function fold(entries: Entry[]): void {
    for (const entry of entries) {
      // The numbering steps back to where the journal stands.
      if (entry.event.type === 'entries-dropped') return void refresh();
      if (!state.value || entry.seq <= state.value.at.seq) continue;
      if (entry.seq > state.value.at.seq + 1) return void refresh();
      const after = reduce(state.value, entry);
      state.value = after;
      hear(entry.elapsedMs);
      void entryHook.trigger(entry, after);
    }
  }

  function hear(sessionMs: number): void {
    heard = { sessionMs, wallMs: performance.now() };
    nowMs.value = sessionMs;
  }

  function tick(): void {
    if (!state.value || state.value.paused) return;
    const silentMs = performance.now() - heard.wallMs;
    // A simulated clock stands still while the solver works, so only one cycle is counted at its speed.
    const withinCycleMs = Math.min(silentMs * (view.value?.live?.speed ?? 1), 1000 * state.value.settings.cycleS);
    nowMs.value = heard.sessionMs + Math.max(withinCycleMs, silentMs);
  }

  return {
    view,
    state,
    nowMs,
    unreachable,
    source: computed(() => view.value?.live?.source),
    inControl: computed(() => view.value?.inControl ?? false),
    attach,
    request,
    ask,
    onEntry: entryHook.on,
    onMenu: menuHook.on,
  };
});
