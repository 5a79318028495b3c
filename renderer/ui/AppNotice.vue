<script setup lang="ts">
import { Info, OctagonAlert, TriangleAlert } from '@lucide/vue';

defineProps<{ tone?: 'neutral' | 'accent' | 'medium' | 'high'; title?: string }>();

const ICONS = { neutral: Info, accent: Info, medium: TriangleAlert, high: OctagonAlert };
</script>

<template>
  <div :class="['notice', tone]">
    <component :is="ICONS[tone ?? 'neutral']" class="icon" aria-hidden="true" />
    <div class="grow text">
      <strong v-if="title">{{ title }}{{ ' ' }}</strong>
      <slot />
    </div>
    <slot name="actions" />
  </div>
</template>

<style scoped>
.notice {
  --edge: var(--text-muted);
  display: flex;
  flex: none;
  align-items: flex-start;
  gap: var(--space-2);
  padding: var(--space-2) var(--space-3);
  border-left: 0.25rem solid var(--edge);
  border-radius: var(--radius);
  background: var(--surface-sunken);
  color: var(--text);
}

.accent {
  --edge: var(--accent);
  background: var(--accent-soft);
}

.medium {
  --edge: var(--medium-text);
  background: var(--medium-soft);
}

.high {
  --edge: var(--high-text);
  background: var(--high-soft);
}

.icon {
  width: 1.15em;
  height: 1.35em;
  color: var(--edge);
}

.text {
  overflow-wrap: anywhere;
  text-wrap: pretty;
}
</style>
