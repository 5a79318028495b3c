<script setup lang="ts">
import { X } from '@lucide/vue';
import { useToastStore } from '../stores/toasts.ts';
import AppButton from '../ui/AppButton.vue';
import AppNotice from '../ui/AppNotice.vue';

const store = useToastStore();
</script>

<template>
  <div class="stack close toasts">
    <AppNotice
      v-for="{ id, kind, text } in store.toasts"
      :key="id"
      :tone="kind === 'refusal' ? 'medium' : 'accent'"
      :title="kind === 'refusal' ? 'Refused.' : undefined"
      :role="kind === 'refusal' ? 'alert' : 'status'"
      class="toast"
    >
      {{ text }}
      <template #actions
        ><AppButton small variant="quiet" :icon="X" label="Dismiss" class="dismiss" @click="store.dismiss(id)"
      /></template>
    </AppNotice>
  </div>
</template>

<style scoped>
/* Beside the proposal's buttons, and over neither them nor the alarms. */
.toasts {
  position: absolute;
  right: var(--space-3);
  bottom: var(--space-3);
  z-index: 10;
  width: min(32rem, 90%);
}

.toast {
  box-shadow: var(--shadow);
}

.dismiss {
  margin: -0.25rem -0.5rem -0.25rem 0;
}
</style>
