<script setup lang="ts">
import type { Component } from 'vue';

defineProps<{ title: string; icon?: Component }>();
</script>

<template>
  <div class="stack close empty">
    <component :is="icon" v-if="icon" class="icon" aria-hidden="true" />
    <p class="large strong">{{ title }}</p>
    <div v-if="$slots.default" class="muted text"><slot /></div>
    <div v-if="$slots.actions" class="row wrap actions"><slot name="actions" /></div>
  </div>
</template>

<style scoped>
.empty {
  align-items: center;
  justify-content: center;
  min-height: 100%;
  padding: var(--space-4);
  text-align: center;
}

.icon {
  --icon-size: 2.25rem;
  color: var(--text-faint);
  stroke-width: 1.5;
}

.text {
  max-width: min(36rem, 100%);
  overflow-wrap: break-word;
  text-wrap: pretty;
}

.actions {
  justify-content: center;
  margin-top: var(--space-2);
}
</style>
