import { useTimeoutFn } from '@vueuse/core';
import { computed, shallowRef, watch, type ComputedRef } from 'vue';
import { commandSchema, type OperatorCommand } from '../../electron/protocol/commands.ts';
import { type Consequence, isPreviewed } from '../../electron/protocol/consequence.ts';
import { useLiveStore } from '../stores/live.ts';

export type Preview = Consequence | { refused: string } | 'incomplete' | 'pending';

/** So that a figure is not worked out digit by digit as it is typed. */
const TYPING_PAUSE_MS = 300;

/** A command without its note, which changes nothing that it does. */
export const subjectOf = (command: OperatorCommand): string => JSON.stringify({ ...command, note: undefined });

/** What the command would do, worked out afresh when it or the topology changes. Undefined for one with no preview. */
export function useConsequence(command: () => OperatorCommand): {
  preview: ComputedRef<Preview | undefined>;
  retry(): void;
} {
  const live = useLiveStore();
  const answer = shallowRef<{ question: string; preview: Preview }>();
  const asked = computed(
    () => commandSchema.safeParse({ ...command(), ...('note' in command() && { note: '-' }) }).data,
  );
  const question = computed(() => {
    const { breakers, converterAvailable } = live.state?.reading?.snapshot ?? {};
    return asked.value && isPreviewed(asked.value) ? JSON.stringify([asked.value, breakers, converterAvailable]) : '';
  });

  async function ask(): Promise<void> {
    const [request, then] = [asked.value, question.value];
    if (!request || !then) return;
    const reply = await live.request('preview', request);
    if (then === question.value)
      answer.value = { question: then, preview: reply.ok ? reply.value : { refused: reply.reason } };
  }
  const typingPause = useTimeoutFn(ask, TYPING_PAUSE_MS);
  watch(question, () => typingPause.start());

  const preview = computed(() => {
    if (!isPreviewed(command())) return undefined;
    if (!question.value) return 'incomplete';
    return answer.value?.question === question.value ? answer.value.preview : 'pending';
  });
  function retry(): void {
    answer.value = undefined;
    void ask();
  }
  return { preview, retry };
}
