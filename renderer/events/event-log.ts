import { useTimeoutFn } from '@vueuse/core';
import { ref, shallowRef, watch, type Ref } from 'vue';
import { describeEvent, type Description } from '../../electron/protocol/describe.ts';
import type { Entry } from '../../electron/protocol/events.ts';
import { shownUnits } from '../format.ts';
import { useLiveStore } from '../stores/live.ts';
import { useScreenStore } from '../stores/screen.ts';
import { includesText } from '../ui/columns.ts';

export type LoggedEvent = Entry & Description;

export interface EventLog {
  /** Newest first. */
  events: Ref<LoggedEvent[]>;
  hasOlder: Ref<boolean>;
  problem: Ref<string | undefined>;
  loadOlder(): Promise<void>;
}

const PAGE_SIZE = 200;
const RELOAD_MS = 200;

function described(entries: readonly Entry[]): LoggedEvent[] {
  return entries.flatMap((entry) => {
    const description = describeEvent(entry.event, shownUnits.value);
    return description ? [{ ...entry, ...description }] : [];
  });
}

/** The events of the session on show, up to the moment on show: from the journal, and then as they happen. */
export function useEventLog(search: Ref<string>, alarmsOnly: Ref<boolean>): EventLog {
  const live = useLiveStore();
  const screen = useScreenStore();
  const events = shallowRef<LoggedEvent[]>([]);
  const hasOlder = ref(false);
  const problem = ref<string>();
  /** The list grows only by asking for older events, so a page left open for a week holds no more than this. */
  let capacity = PAGE_SIZE;
  let lastQuery = 0;
  let lastAnswered = 0;
  const reloadTimer = useTimeoutFn(reload, RELOAD_MS, { immediate: false });

  const matches = ({ event, text }: LoggedEvent): boolean =>
    (!alarmsOnly.value || event.type === 'alarm') && includesText(text, search.value);

  /** Puts a page from the journal in the place of everything listed before `beforeSeq`. */
  async function load(beforeSeq: number): Promise<void> {
    if (!screen.source) return;
    const query = ++lastQuery;
    const filter = { text: search.value.trim() || undefined, alarmsOnly: alarmsOnly.value };
    const reply = await live.request('events', { source: screen.source, beforeSeq, limit: PAGE_SIZE, ...filter });
    if (query < lastAnswered) return;
    lastAnswered = query;
    problem.value = reply.ok ? undefined : reply.reason;
    if (!reply.ok) return;
    const shownSeq = screen.state?.at.seq ?? 0;
    const newer = events.value.filter(({ seq }) => seq >= beforeSeq && seq <= shownSeq);
    events.value = [...newer, ...described(reply.value)];
    capacity = Math.max(PAGE_SIZE, events.value.length);
    hasOlder.value = reply.value.length === PAGE_SIZE;
  }

  function reload(): void {
    void load((screen.state?.at.seq ?? 0) + 1);
  }

  watch([search, alarmsOnly, () => (screen.replaying ? screen.state?.at.seq : live.view)], () => {
    if (!reloadTimer.isPending.value) reloadTimer.start();
  });
  reload();

  live.onEntry((entry) => {
    const fresh = screen.replaying ? [] : described([entry]).filter(matches);
    if (fresh.length === 0) return;
    hasOlder.value ||= events.value.length >= capacity;
    events.value = [...fresh, ...events.value].slice(0, capacity);
  });

  return { events, hasOlder, problem, loadOlder: () => load(events.value.at(-1)?.seq ?? 1) };
}
