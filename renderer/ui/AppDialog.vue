<script setup lang="ts">
import { X } from '@lucide/vue';
import { onBeforeUnmount, onMounted, useId, useTemplateRef } from 'vue';
import AppButton from './AppButton.vue';
import RefusalNotice from './RefusalNotice.vue';

defineProps<{
  title: string;
  wide?: boolean;
  /** The name of the button that submits it. The slot `action` replaces that button, and `note` stands before Cancel. */
  action?: string;
  busy?: boolean;
  disabled?: boolean;
  refusal?: string;
}>();
const emit = defineEmits<{ close: []; submit: [] }>();

const dialog = useTemplateRef('dialog');
const titleId = useId();

onMounted(() => dialog.value?.showModal());
// Closing it before it leaves the page hands the focus back to where it was.
onBeforeUnmount(() => dialog.value?.close());
</script>

<template>
  <dialog ref="dialog" :class="{ wide }" :aria-labelledby="titleId" @cancel.prevent="emit('close')">
    <form class="column" @submit.prevent="emit('submit')">
      <header class="row">
        <h2 :id="titleId" class="grow large">{{ title }}</h2>
        <AppButton variant="quiet" :icon="X" label="Close" @click="emit('close')" />
      </header>
      <div class="body stack">
        <slot />
        <RefusalNotice :reason="refusal" />
      </div>
      <footer v-if="action" class="row">
        <slot name="note" />
        <AppButton @click="emit('close')">Cancel</AppButton>
        <slot name="action">
          <AppButton type="submit" variant="primary" :disabled :aria-disabled="busy">{{ action }}</AppButton>
        </slot>
      </footer>
    </form>
  </dialog>
</template>

<style scoped>
dialog {
  width: 34rem;
  /* Hung from the top, so that it grows downwards and its fields stay put. */
  margin-top: 9vh;
  padding: 0;
  border: 1px solid var(--border-strong);
  border-radius: var(--radius);
  background: var(--surface-panel);
  box-shadow: var(--shadow);
  color: var(--text);
}

dialog::backdrop {
  background: var(--backdrop);
}

.wide {
  width: 58rem;
}

form {
  max-height: 84vh;
}

header {
  padding: var(--space-2) var(--space-2) var(--space-2) var(--space-4);
  border-bottom: 1px solid var(--border);
}

.body {
  padding: var(--space-4);
  overflow: auto;
}

footer {
  justify-content: flex-end;
  padding: var(--space-3) var(--space-4);
  border-top: 1px solid var(--border);
  background: var(--surface-sunken);
}
</style>
