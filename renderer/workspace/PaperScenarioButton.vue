<script setup lang="ts">
import { computed } from 'vue';
import type { SessionFiles } from '../../electron/protocol/workspace-requests.ts';
import { useScreenStore } from '../stores/screen.ts';
import { useToastStore } from '../stores/toasts.ts';
import { useWorkspaceStore } from '../stores/workspace.ts';
import AppButton from '../ui/AppButton.vue';

const screen = useScreenStore();
const files = useWorkspaceStore();
const toasts = useToastStore();
const scenario = computed(() => (screen.readOnly ? undefined : files.workspace?.paperScenario));

async function open(chosen: SessionFiles): Promise<void> {
  const reply = await files.open(chosen);
  if (!reply.ok) toasts.show('refusal', reply.reason);
}
</script>

<template>
  <AppButton v-if="scenario" small variant="quiet" title="Ends the demo’s session" @click="open(scenario)">
    Paper’s scenario
  </AppButton>
</template>
