import { defineStore } from 'pinia';
import { computed, ref, watch } from 'vue';
import type { Proposal, ProposalOption } from '../../electron/protocol/records.ts';
import { useNavigationStore } from '../stores/navigation.ts';
import { useScreenStore } from '../stores/screen.ts';
import { caveatOf } from './effects.ts';

/** Which proposal and which of its options the panel shows. Only the operator, or its going, changes that. */
export const useProposalStore = defineStore('proposal', () => {
  const screen = useScreenStore();
  const navigation = useNavigationStore();
  const proposalId = ref<string>();
  const optionId = ref<string>();

  const proposals = computed(() => screen.state?.proposals ?? []);
  const selection = computed(() => screen.state?.selection);
  const proposal = computed<Proposal | undefined>(
    () => proposals.value.find(({ id }) => id === proposalId.value) ?? proposals.value[0],
  );
  const option = computed<ProposalOption | undefined>(
    () => proposal.value?.options.find(({ id }) => id === optionId.value) ?? proposal.value?.options[0],
  );

  const caveat = computed(
    () =>
      screen.state &&
      proposal.value &&
      option.value &&
      caveatOf(screen.state, screen.stale, proposal.value, option.value),
  );

  const previewing = computed({
    get: () => screen.preview !== undefined,
    set(on) {
      const shown = proposal.value && option.value && { proposalId: proposal.value.id, optionId: option.value.id };
      screen.previewed = on ? shown : undefined;
    },
  });

  function preview(on: boolean): void {
    previewing.value = on;
    if (on) navigation.page = 'overview';
  }

  function show(chosenProposalId: string, chosenOptionId?: string): void {
    proposalId.value = chosenProposalId;
    optionId.value = chosenOptionId ?? proposal.value?.options[0].id;
    previewing.value = true;
  }

  // What has taken the place of a withdrawn option stays, even if that option comes back.
  watch([() => proposal.value?.id, () => option.value?.id], (ids) => {
    if (ids[0] === proposalId.value && ids[1] === optionId.value) return;
    [proposalId.value, optionId.value] = ids;
    previewing.value = false;
  });

  // An operator's own request comes forward, since they have just asked for it; a selection always does.
  watch(
    () => proposals.value.find(({ origin }) => origin === 'operator')?.id,
    (requestId) => requestId && !selection.value && show(requestId),
  );
  watch(selection, (selected) => selected && show(selected.proposalId, selected.optionId), {
    immediate: true,
    flush: 'sync',
  });

  return { proposals, proposal, option, caveat, selection, previewing, preview, show };
});
