import { defineStore } from 'pinia';
import { computed, ref, shallowRef } from 'vue';
import type { Destination, Moment, SessionOutline, Stop } from '../../electron/protocol/replay.ts';
import { useLiveStore } from '../stores/live.ts';
import { useToastStore } from '../stores/toasts.ts';

export const SPEEDS = [1, 2, 5, 10, 30, 100, 300, 1000] as const;

const TICK_MS = 100;

/** A logged session, shown in place of the live one. It asks the main process for moments, and for nothing else. */
export const useReplayStore = defineStore('replay', () => {
  const live = useLiveStore();
  const toasts = useToastStore();

  const source = ref<string>();
  const outline = shallowRef<SessionOutline>();
  const moment = shallowRef<Moment>();
  /** On the session's clock. It runs on between entries, so that ages and countdowns do as they did. */
  const nowMs = ref(0);
  const playing = ref(false);
  const speed = ref<number>(SPEEDS[0]);

  /** Counts the operator's moves: what was asked before the last of them is no longer wanted. */
  let turn = 0;
  /** Moves are made one after another, so that two quick steps go two steps. */
  let moves: Promise<unknown> = Promise.resolve();

  async function open(session: string): Promise<void> {
    close();
    const mine = turn;
    const found = await live.ask('outline', { source: session });
    const start =
      found && (await live.ask('seek', { source: session, destination: { to: 'entry', seq: found.startSeq } }));
    if (!start || mine !== turn) return;
    source.value = session;
    outline.value = found;
    show(start);
  }

  function close(): void {
    pause();
    source.value = outline.value = moment.value = undefined;
  }

  function show(next: Moment, atMs = next.state.at.elapsedMs): void {
    // The case is the same throughout, and as the same object it is not laid out again.
    moment.value = { ...next, state: { ...next.state, grid: moment.value?.state.grid ?? next.state.grid } };
    nowMs.value = atMs;
  }

  /** Undefined where it was refused, or where the replay has been closed meanwhile. */
  async function fetchMoment(destination: Destination): Promise<Moment | null | undefined> {
    const asked = source.value;
    if (asked === undefined) return undefined;
    const found = await live.ask('seek', { source: asked, destination });
    // A session that is still running has grown since it was opened.
    if (found && outline.value?.summary.status === 'running' && found.state.at.seq >= outline.value.summary.entries) {
      const grown = await live.ask('outline', { source: asked });
      if (grown && asked === source.value) outline.value = grown;
    }
    return asked === source.value ? found : undefined;
  }

  function move(job: () => Promise<void>): void {
    moves = moves.then(job);
  }

  function scrubTo(elapsedMs: number): void {
    pause();
    const mine = turn;
    move(async () => {
      const found = mine === turn ? await fetchMoment({ to: 'time', elapsedMs }) : undefined;
      if (found) show(found, Math.max(elapsedMs, found.state.at.elapsedMs));
    });
  }

  function goToEntry(seq: number): void {
    pause();
    move(async () => {
      const found = await fetchMoment({ to: 'entry', seq });
      if (found) show(found);
    });
  }

  function jump(to: 'next' | 'previous', stop: Stop): void {
    pause();
    move(async () => {
      const found = moment.value && (await fetchMoment({ to, stop, fromSeq: moment.value.state.at.seq }));
      if (found) show(found);
      if (found === null) toasts.show('done', `There is no ${to === 'next' ? 'later' : 'earlier'} ${stop}.`);
    });
  }

  function play(): void {
    if (outline.value && !moment.value?.next) goToEntry(outline.value.startSeq);
    const mine = ++turn;
    playing.value = true;
    let lastTickMs = performance.now();
    const tick = (): void =>
      move(async () => {
        if (mine !== turn) return;
        const wallMs = performance.now();
        await advanceTo(nowMs.value + (wallMs - lastTickMs) * speed.value, mine);
        lastTickMs = wallMs;
        setTimeout(tick, TICK_MS);
      });
    tick();
  }

  async function advanceTo(elapsedMs: number, mine: number): Promise<void> {
    if (elapsedMs < (moment.value?.next?.elapsedMs ?? 0)) return void (nowMs.value = elapsedMs);
    const found = await fetchMoment({ to: 'time', elapsedMs });
    if (mine !== turn) return;
    if (found) show(found, found.next && elapsedMs);
    if (!found?.next) pause();
  }

  function pause(): void {
    turn++;
    playing.value = false;
  }

  return {
    active: computed(() => moment.value !== undefined),
    state: computed(() => moment.value?.state),
    source,
    nowMs,
    outline,
    moment,
    playing,
    speed,
    open,
    close,
    play,
    pause,
    scrubTo,
    goToEntry,
    jump,
  };
});
