<script setup lang="ts">
import { computed, ref, watch } from 'vue';
import type { OperatorCommand } from '../../electron/protocol/commands.ts';
import { useCommandStore } from '../stores/commands.ts';
import { useLiveStore } from '../stores/live.ts';
import { useSubmission } from '../ui/use-submission.ts';
import { adverseEffectsOf } from './adverse-effects.ts';
import { subjectOf, useConsequence } from './use-consequence.ts';
import AppDialog from '../ui/AppDialog.vue';
import GuardedButton from '../ui/GuardedButton.vue';
import ConsequencePreview from './ConsequencePreview.vue';

// A dialog that ends in one command. It stays open on a refusal, with the reason and what was typed.
// A command that can move power shows its consequence first, and takes a deliberate press: Enter in a field does nothing.
const props = defineProps<{ title: string; action: string; command: OperatorCommand; wide?: boolean }>();
const emit = defineEmits<{ close: [done: boolean] }>();

/** They move power too, by way of a dispatch that their own dialog shows or of a changed estimate. */
const ALSO_GUARDED: readonly OperatorCommand['type'][] = [
  'set-mode',
  'override-signal',
  'restore-signal',
  'reset-learning',
];

const live = useLiveStore();
const commands = useCommandStore();
const { busy, refusal, submit } = useSubmission();
const { preview, retry } = useConsequence(() => props.command);
const accepts = ref(false);
const anchor = ref<HTMLElement>();

const isGuarded = computed(() => preview.value !== undefined || ALSO_GUARDED.includes(props.command.type));
const consequence = computed(() =>
  typeof preview.value === 'object' && !('refused' in preview.value) ? preview.value : undefined,
);
const adverseEffects = computed(() => consequence.value && adverseEffectsOf(consequence.value));
const isUnseen = computed(() => preview.value !== undefined && !consequence.value);
watch(consequence, () => (accepts.value = false));

async function send(): Promise<void> {
  if (anchor.value?.closest('form')?.reportValidity() === false) return;
  if (await submit(() => commands.attempt(props.command))) emit('close', true);
}
</script>

<template>
  <AppDialog :title :wide :action :busy :refusal @close="emit('close', false)" @submit="isGuarded || send()">
    <slot />
    <ConsequencePreview v-if="preview && live.state" :state="live.state" :preview @retry="retry" />
    <template #note>
      <span ref="anchor" class="grow">
        <label v-if="adverseEffects" class="row acceptance">
          <input v-model="accepts" type="checkbox" />
          <span>I accept that {{ adverseEffects }}.</span>
        </label>
      </span>
    </template>
    <template v-if="isGuarded" #action>
      <GuardedButton
        variant="primary"
        :subject="`${subjectOf(command)} ${isUnseen}`"
        :unavailable="busy || isUnseen || (!!adverseEffects && !accepts)"
        @press="send"
      >
        {{ action }}
      </GuardedButton>
    </template>
  </AppDialog>
</template>

<style scoped>
.acceptance {
  padding: var(--space-2);
  border: 1px solid var(--high-text);
  border-radius: var(--radius);
  background: var(--high-soft);
  font-weight: var(--weight-strong);
}
</style>
