<script setup lang="ts">
import type { Component } from 'vue';

defineProps<{
  variant?: 'primary' | 'quiet';
  type?: 'button' | 'submit';
  small?: boolean;
  icon?: Component;
  /** The name and tooltip of a button that shows an icon alone. */
  label?: string;
}>();
</script>

<template>
  <button
    :type="type ?? 'button'"
    :class="['button', variant, { compact: small, square: !$slots.default }]"
    :aria-label="label"
    :title="label"
  >
    <component :is="icon" v-if="icon" class="icon" aria-hidden="true" />
    <slot />
  </button>
</template>

<style scoped>
.button {
  --height: var(--control-height);
  display: inline-flex;
  flex: none;
  align-items: center;
  justify-content: center;
  gap: 0.4em;
  height: var(--height);
  padding: 0 var(--space-3);
  border: 1px solid var(--border-strong);
  border-radius: var(--radius);
  background: var(--surface-raised);
  color: var(--text);
  font-weight: var(--weight-medium);
  white-space: nowrap;
  cursor: pointer;
}

.compact {
  --height: 1.85rem;
  padding: 0 var(--space-2);
  font-size: var(--text-sm);
}

.square {
  width: var(--height);
  padding: 0;
}

.icon {
  --icon-size: 1.15em;
}

.quiet {
  border-color: transparent;
  background: none;
}

.button:hover {
  background: var(--surface-hover);
}

.button[aria-pressed='true'] {
  border-color: var(--accent);
  background: var(--accent-soft);
  box-shadow: inset 0 0 0 1px var(--accent);
}

.primary,
.primary:hover {
  border-color: var(--accent);
  background: var(--accent);
  color: var(--on-accent);
}

.primary:hover {
  filter: brightness(1.1);
}

.button:is(:disabled, [aria-disabled='true']) {
  border-color: var(--border);
  background: var(--surface-sunken);
  color: var(--text-faint);
  cursor: not-allowed;
  filter: none;
}

.button.quiet:disabled {
  border-color: transparent;
  background: none;
  opacity: 0.5;
}
</style>
