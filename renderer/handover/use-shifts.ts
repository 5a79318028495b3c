import { useTimeoutFn } from '@vueuse/core';
import { ref, shallowRef, watch, type Ref } from 'vue';
import type { Shift } from '../../electron/protocol/shifts.ts';
import { useLiveStore } from '../stores/live.ts';
import { useScreenStore } from '../stores/screen.ts';

/** Entries come in bursts, and one look into the journal serves a whole burst. */
const RELOAD_MS = 500;

/** The shift on show and the one before it, from the journal. */
export function useShifts(): { shifts: Readonly<Ref<Shift[]>>; problem: Readonly<Ref<string | undefined>> } {
  const [live, screen] = [useLiveStore(), useScreenStore()];
  const shifts = shallowRef<Shift[]>([]);
  const problem = ref<string>();
  const reload = useTimeoutFn(load, RELOAD_MS, { immediate: false });

  async function load(): Promise<void> {
    if (!screen.source || !screen.state) return;
    const reply = await live.request('shifts', { source: screen.source, toSeq: screen.state.at.seq });
    problem.value = reply.ok ? undefined : reply.reason;
    if (reply.ok) shifts.value = reply.value;
  }

  void load();
  watch(
    () => screen.state?.at.seq,
    () => reload.isPending.value || reload.start(),
  );
  return { shifts, problem };
}
