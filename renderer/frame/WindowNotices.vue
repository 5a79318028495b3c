<script setup lang="ts">
import { Eye, TriangleAlert } from '@lucide/vue';
import { computed, ref } from 'vue';
import { useLiveStore } from '../stores/live.ts';
import { useWorkspaceStore } from '../stores/workspace.ts';
import PauseNotice from '../trainer/PauseNotice.vue';
import AppButton from '../ui/AppButton.vue';

const live = useLiveStore();
const files = useWorkspaceStore();
const dismissed = ref<string[]>([]);
const warnings = computed(() => (files.workspace?.warnings ?? []).filter((text) => !dismissed.value.includes(text)));
</script>

<template>
  <div v-if="live.view && !live.inControl && !live.unreachable" class="row bar" role="status">
    <Eye class="icon" aria-hidden="true" />
    <p><strong>Watching.</strong> This window does not hold control, so it sends nothing.</p>
    <AppButton small @click="live.ask('take-control', {})">Take control</AppButton>
  </div>
  <PauseNotice v-if="live.state?.paused" class="row bar" />
  <div v-for="warning in warnings" :key="warning" class="row bar warning" role="alert">
    <TriangleAlert class="icon" aria-hidden="true" />
    <p>{{ warning }}</p>
    <AppButton small @click="dismissed.push(warning)">Dismiss</AppButton>
  </div>
</template>

<style scoped>
.bar {
  justify-content: center;
  padding: var(--space-1) var(--space-3);
  border-bottom: 1px solid var(--border);
  background: var(--accent-soft);
}

.warning {
  background: var(--medium-soft);
}
</style>
