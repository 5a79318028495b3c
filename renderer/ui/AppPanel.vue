<script setup lang="ts">
import { nextTick, useTemplateRef } from 'vue';

defineProps<{
  title: string;
  /** Lets a table or a drawing reach the panel's edges. */
  flush?: boolean;
}>();

const panel = useTemplateRef('panel');
const body = useTemplateRef('body');

/** Call before the content changes: a focus whose element is then gone stays in the panel. */
async function keepFocus(): Promise<void> {
  if (!panel.value?.contains(document.activeElement)) return;
  await nextTick();
  if (document.activeElement === document.body) body.value?.focus();
}

defineExpose({ keepFocus });
</script>

<template>
  <section ref="panel" class="panel card column" :aria-label="title">
    <header class="row">
      <h2>{{ title }}</h2>
      <slot name="tools" />
    </header>
    <!-- Focusable, so that the keyboard can scroll it. -->
    <div ref="body" :class="['body', { flush }]" tabindex="0"><slot /></div>
    <slot name="footer" />
  </section>
</template>

<style scoped>
header {
  flex: none;
  height: 2.75rem;
  padding: 0 var(--space-2) 0 var(--space-3);
  border-bottom: 1px solid var(--border);
}

h2 {
  margin-right: auto;
  white-space: nowrap;
}

.body {
  position: relative;
  flex: 1;
  min-height: 0;
  padding: var(--space-3);
  overflow: auto;
  outline-offset: -2px;
  /* A shadow at the foot says that there is more; the cover that scrolls with the content hides it at the end. */
  background:
    linear-gradient(var(--surface-panel) 0 0) bottom / 100% 1rem no-repeat local,
    linear-gradient(transparent, var(--backdrop)) bottom / 100% 0.5rem no-repeat scroll;
}

.flush {
  padding: 0;
}
</style>
