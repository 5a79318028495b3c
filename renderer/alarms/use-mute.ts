import { computed, type ComputedRef } from 'vue';
import { useCommandStore } from '../stores/commands.ts';
import { useLiveStore } from '../stores/live.ts';

/** The live session's mute, which every window follows. `leftMs` is undefined while the sound is on. */
export function useMute(): { leftMs: ComputedRef<number | undefined>; toggle(): Promise<boolean> } {
  const live = useLiveStore();
  const commands = useCommandStore();
  const leftMs = computed(() => {
    const untilMs = live.state?.mutedUntilMs;
    return untilMs === undefined ? undefined : untilMs - live.nowMs;
  });
  return { leftMs, toggle: () => commands.send({ type: 'mute', muted: leftMs.value === undefined }) };
}
