import { computed, onScopeDispose, shallowRef, watch, type ComputedRef } from 'vue';
import { commandSchema, type OperatorCommand } from '../../electron/protocol/commands.ts';
import { type Consequence, isPreviewed } from '../../electron/protocol/consequence.ts';
import { useLiveStore } from '../stores/live.ts';

export type Foresight = Consequence | { refused: string } | 'incomplete' | 'pending';

/** So that a figure is not worked out digit by digit as it is typed. */
const TYPING_PAUSE_MS = 300;

/** A command without its note, which changes nothing that it does. */
export const subjectOf = (command: OperatorCommand): string => JSON.stringify({ ...command, note: undefined });

/** What the command would do, worked out afresh when it or the topology changes. Undefined for one with no preview. */
export function useConsequence(command: () => OperatorCommand): {
  foresight: ComputedRef<Foresight | undefined>;
  retry(): void;
} {
  const live = useLiveStore();
  const answer = shallowRef<{ question: string; foresight: Foresight }>();
  const asked = computed(
    () => commandSchema.safeParse({ ...command(), ...('note' in command() && { note: '-' }) }).data,
  );
  const question = computed(() => {
    const { breakers, converterAvailable } = live.state?.reading?.snapshot ?? {};
    return asked.value && isPreviewed(asked.value) ? JSON.stringify([asked.value, breakers, converterAvailable]) : '';
  });

  let timer: number | undefined;
  async function ask(): Promise<void> {
    const [request, then] = [asked.value, question.value];
    if (!request || !then) return;
    const reply = await live.request('preview', request);
    if (then === question.value)
      answer.value = { question: then, foresight: reply.ok ? reply.value : { refused: reply.reason } };
  }
  watch(
    question,
    () => {
      clearTimeout(timer);
      timer = window.setTimeout(() => void ask(), TYPING_PAUSE_MS);
    },
    { immediate: true },
  );
  onScopeDispose(() => clearTimeout(timer));

  const foresight = computed(() => {
    if (!isPreviewed(command())) return undefined;
    if (!question.value) return 'incomplete';
    return answer.value?.question === question.value ? answer.value.foresight : 'pending';
  });
  function retry(): void {
    answer.value = undefined;
    void ask();
  }
  return { foresight, retry };
}
