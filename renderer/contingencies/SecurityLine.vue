<script setup lang="ts">
import { Shield, ShieldAlert, ShieldCheck, ShieldQuestionMark } from '@lucide/vue';
import { computed } from 'vue';
import type { ConsoleState } from '../../electron/protocol/state.ts';
import { useScreenStore } from '../stores/screen.ts';
import { securitySummary } from './security-summary.ts';

const props = defineProps<{ state: ConsoleState }>();

const ICONS = { secure: ShieldCheck, noted: Shield, insecure: ShieldAlert, unknown: ShieldQuestionMark };

const screen = useScreenStore();
const summary = computed(() => securitySummary(props.state, screen.stale));
</script>

<template>
  <div :class="['row', 'security', summary.tone]" role="group" aria-label="Security">
    <component :is="ICONS[summary.tone]" class="icon" aria-hidden="true" />
    <strong class="nowrap" aria-live="polite">{{ summary.title }}</strong>
    <p class="grow">{{ summary.text }}</p>
    <slot />
  </div>
</template>

<style scoped>
.security {
  flex: none;
  min-height: 2.2rem;
  padding: 0 var(--space-2) 0 var(--space-3);
  border-bottom: 1px solid var(--border);
  background: var(--surface-panel);
}

.icon {
  width: 1.35rem;
  height: 1.2rem;
  color: var(--text-muted);
}

.insecure {
  background: var(--medium-soft);
}

p {
  padding-block: 0.1rem;
  font-size: var(--text-sm);
  line-height: 1.1;
}

.noted {
  color: var(--text-muted);
}

.noted strong {
  font-weight: var(--weight-medium);
}

.insecure :is(.icon, strong) {
  color: var(--medium-text);
}
</style>
