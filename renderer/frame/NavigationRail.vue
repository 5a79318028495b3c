<script setup lang="ts">
import { computed } from 'vue';
import { type Page, useNavigationStore } from '../stores/navigation.ts';
import { useScreenStore } from '../stores/screen.ts';
import { PAGES } from './pages.ts';

const screen = useScreenStore();
const navigation = useNavigationStore();
const pages = computed(() =>
  (Object.keys(PAGES) as Page[]).filter((page) => page !== 'trainer' || screen.state?.plant.kind !== 'rig'),
);
</script>

<template>
  <nav class="column" aria-label="Pages">
    <button
      v-for="page in pages"
      :key="page"
      type="button"
      :class="['flat', 'column', page]"
      :aria-current="page === navigation.page && 'page'"
      @click="navigation.page = page"
    >
      <component :is="PAGES[page].icon" aria-hidden="true" />
      {{ PAGES[page].name }}
    </button>
  </nav>
</template>

<style scoped>
nav {
  overflow-y: auto;
  border-right: 1px solid var(--border);
  background: var(--surface-panel);
}

button {
  align-items: center;
  gap: var(--space-1);
  padding: min(var(--space-3), 1vh) 0 min(0.65rem, 0.85vh);
  color: var(--text-muted);
  font-size: var(--text-xs);
  font-weight: var(--weight-medium);
}

nav > [aria-current='page'] {
  background: var(--surface-page);
  box-shadow: inset 0.2rem 0 var(--text);
  color: var(--text);
}

svg {
  width: 1.45rem;
  height: 1.45rem;
  stroke-width: 1.7;
}

.settings {
  margin-top: auto;
}
</style>
