<script setup lang="ts">
import { ChevronDown, TriangleAlert } from '@lucide/vue';

defineProps<{
  label: string;
  value: string;
  /** In rem. A cell keeps its width, so that its neighbours stay put, unless a figure needs more. */
  width: number;
  abnormal?: boolean;
  stale?: boolean;
  /** Its value is a name, which may take two lines. */
  wraps?: boolean;
  /** Makes it a button. */
  onOpen?: () => void;
}>();
</script>

<template>
  <component
    :is="onOpen ? 'button' : 'div'"
    :type="onOpen && 'button'"
    :class="['flat', 'cell', { abnormal, whole: !wraps }]"
    :style="{ flexBasis: `${width}rem` }"
    :title="`${label}: ${value}`"
    @click="onOpen?.()"
  >
    <span class="caption truncate">{{ label }}</span>{{ ' ' }}
    <span class="value">
      <TriangleAlert v-if="abnormal" role="img" aria-label="Abnormal:" />
      <span :class="[wraps ? 'wraps' : 'nowrap', { stale }]">{{ value }}</span>
      <ChevronDown v-if="onOpen" class="muted" aria-hidden="true" />
    </span>
  </component>
</template>

<style scoped>
.cell {
  display: grid;
  flex-grow: 1;
  grid-template-columns: minmax(0, 1fr);
  align-content: center;
  min-width: 0;
  padding: 0 var(--space-2) 0 var(--space-3);
  border-left: 1px solid var(--border);
  text-align: left;
}

.whole {
  min-width: max-content;
}

.value {
  display: flex;
  align-items: center;
  gap: 0.25em;
  font-size: 1.1rem;
  font-weight: var(--weight-strong);
}

.wraps {
  display: -webkit-box;
  overflow: hidden;
  font-size: var(--text-md);
  line-height: 1.1;
  overflow-wrap: anywhere;
  -webkit-box-orient: vertical;
  -webkit-line-clamp: 2;
}

.stale {
  padding-right: 0.1em;
}

svg {
  flex: none;
  width: 0.95em;
  height: 0.95em;
}

.cell.abnormal {
  background: var(--high);
  color: var(--on-high);
}

.abnormal .caption {
  color: inherit;
}
</style>
