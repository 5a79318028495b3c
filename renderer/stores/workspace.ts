import { defineStore } from 'pinia';
import { computed, shallowRef, watch } from 'vue';
import type { Reply } from '../../electron/protocol/gateway.ts';
import type { SessionFiles, Workspace } from '../../electron/protocol/workspace-requests.ts';
import { useReplayStore } from '../replay/replay-store.ts';
import { useLiveStore } from './live.ts';
import { useNavigationStore } from './navigation.ts';

/** The files behind the live session, and those that could be opened next. */
export const useWorkspaceStore = defineStore('workspace', () => {
  const live = useLiveStore();
  const replay = useReplayStore();
  const navigation = useNavigationStore();
  const workspace = shallowRef<Workspace>();
  /** Saved positions belong to the live case, and a replayed session may be of another. */
  const positions = computed(() => (replay.active ? [] : (workspace.value?.positions ?? [])));

  async function refresh(): Promise<void> {
    const reply = await live.request('workspace', {});
    if (reply.ok) workspace.value = reply.value;
  }

  /** Ends the running session and starts another; then shows what its import assumed, if anything. */
  async function open(files: SessionFiles): Promise<Reply<null>> {
    const reply = await live.request('open-session', files);
    if (!reply.ok) return reply;
    await refresh();
    if (replay.active) replay.close();
    navigation.page = 'overview';
    navigation.dialog = workspace.value?.importNotes.length ? 'about-case' : undefined;
    return reply;
  }

  async function savePositions(positions: Workspace['positions']): Promise<void> {
    await live.ask('save-layout', { positions });
    await refresh();
  }

  watch(() => live.view, refresh, { immediate: true });

  return { workspace, positions, open, savePositions };
});
