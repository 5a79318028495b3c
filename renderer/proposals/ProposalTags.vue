<script setup lang="ts">
import { computed } from 'vue';
import type { Proposal } from '../../electron/protocol/records.ts';
import { useScreenStore } from '../stores/screen.ts';
import { caveatOf } from './effects.ts';
import { useProposalStore } from './proposal-store.ts';
import SegmentedChoice from '../ui/SegmentedChoice.vue';

const props = defineProps<{ switching: boolean; shedding: boolean }>();

const shown = useProposalStore();

const screen = useScreenStore();

function nameOf(proposal: Proposal): string {
  const { origin, urgent, options } = proposal;
  const caveat =
    proposal === shown.proposal
      ? shown.caveat
      : screen.state && caveatOf(screen.state, screen.stale, proposal, options[0]);
  if (caveat) return caveat.tag;
  if (origin === 'operator') return 'Requested';
  return urgent ? 'Urgent' : 'Advised';
}

const choices = computed(() => shown.proposals.map((proposal) => ({ value: proposal.id, name: nameOf(proposal) })));
const stage = computed(() => {
  if (props.switching) return 'Switching';
  if (props.shedding) return 'Urgent: waiting for a decision';
  if (!shown.proposal) return '';
  if (shown.caveat) return shown.caveat.tag;
  return shown.selection ? 'Selected: confirm or cancel' : `${nameOf(shown.proposal)}: waiting for a decision`;
});
</script>

<template>
  <SegmentedChoice
    v-if="shown.proposal && choices.length > 1 && !switching && !shedding && !shown.selection"
    label="Proposal on show"
    class="both"
    :choices
    :model-value="shown.proposal.id"
    @update:model-value="shown.show($event)"
  />
  <span v-else class="stage" role="status">{{ stage }}</span>
</template>

<style scoped>
.segments.both {
  --chosen: var(--surface-raised);
  --on-chosen: var(--text);
  --focus: var(--on-signal);
  border-color: currentcolor;
  background: none;
}

.stage {
  padding-right: var(--space-1);
  font-weight: var(--weight-medium);
}
</style>
