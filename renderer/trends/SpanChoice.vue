<script setup lang="ts">
import { ArrowRightToLine } from '@lucide/vue';
import AppButton from '../ui/AppButton.vue';
import { SPANS, type TimeChoice } from './time-window.ts';

const choice = defineModel<TimeChoice>({ required: true });
</script>

<template>
  <div class="column spans" role="group" aria-label="Time span">
    <AppButton
      v-for="{ name, spanMs } in SPANS"
      :key="name"
      small
      variant="quiet"
      :aria-pressed="choice.spanMs === spanMs"
      @click="choice = { spanMs }"
    >
      {{ name }}
    </AppButton>
    <AppButton
      v-if="choice.endMs !== undefined"
      small
      variant="primary"
      :icon="ArrowRightToLine"
      @click="choice = { spanMs: choice.spanMs }"
    >
      Now
    </AppButton>
  </div>
</template>

<style scoped>
.spans {
  flex: none;
  width: 5.2rem;
  padding: var(--space-1);
  border-left: 1px solid var(--border);
}

.spans > button {
  flex-shrink: 1;
}

.spans [aria-pressed='true'] {
  border-color: var(--border-strong);
}
</style>
