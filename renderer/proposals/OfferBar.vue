<script setup lang="ts">
import { Eye } from '@lucide/vue';
import { computed } from 'vue';
import type { ProposalOption } from '../../electron/protocol/records.ts';
import { useScreenStore } from '../stores/screen.ts';
import AppButton from '../ui/AppButton.vue';
import GuardedButton from '../ui/GuardedButton.vue';
import ActionBar from './ActionBar.vue';

const props = defineProps<{ proposalId: string; option: ProposalOption; hasCaveat: boolean }>();
const emit = defineEmits<{ select: []; reject: [] }>();
const previewing = defineModel<boolean>('previewing', { required: true });

const screen = useScreenStore();
const subject = computed(() => `${props.proposalId} ${props.option.id}`);
const hint = computed(() => {
  if (screen.replaying) return 'This proposal was waiting at this moment of the replay.';
  if (screen.readOnly) return 'This window only watches.';
  if (props.option.obstacle) return 'This option has no safe switching sequence.';
  if (screen.stale) return 'The data is stale, and these figures with it.';
  if (screen.state?.mode === 'monitor') return 'Enter Dispatch to switch a line.';
  return 'Nothing is switched until you select and then confirm.';
});
</script>

<template>
  <ActionBar>
    <p class="muted small">{{ hint }}</p>
    <template #left>
      <GuardedButton
        :variant="hasCaveat ? undefined : 'primary'"
        :subject
        :unavailable="screen.readOnly || !!option.obstacle"
        @press="emit('select')"
      >
        Select
      </GuardedButton>
    </template>
    <template #middle>
      <AppButton :icon="Eye" :aria-pressed="previewing" @click="previewing = !previewing">Preview</AppButton>
    </template>
    <template #right>
      <GuardedButton :subject :unavailable="screen.readOnly" @press="emit('reject')">Reject</GuardedButton>
    </template>
  </ActionBar>
</template>
