<script setup lang="ts">
import type { FilePurpose } from '../../electron/protocol/workspace-requests.ts';
import { useLiveStore } from '../stores/live.ts';
import AppButton from '../ui/AppButton.vue';
import FormField from '../ui/FormField.vue';

const props = defineProps<{ label: string; purpose: FilePurpose; required?: boolean }>();
const path = defineModel<string>({ required: true });

const live = useLiveStore();

async function browse(): Promise<void> {
  path.value = (await live.ask('choose-file', { purpose: props.purpose })) ?? path.value;
}
</script>

<template>
  <div class="row bottom">
    <FormField :label class="grow">
      <input v-model.trim="path" :required maxlength="4096" spellcheck="false" placeholder="Path of the file" />
    </FormField>
    <AppButton v-if="live.view?.host === 'desktop'" :aria-label="`Browse for the ${purpose} file`" @click="browse"
      >Browse…</AppButton
    >
  </div>
</template>
