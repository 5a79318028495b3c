<script setup lang="ts">
import { ref } from 'vue';
import { useCommandStore } from '../stores/commands.ts';
import { useLiveStore } from '../stores/live.ts';
import { useNavigationStore } from '../stores/navigation.ts';
import FormField from '../ui/FormField.vue';
import CommandDialog from './CommandDialog.vue';

const commands = useCommandStore();
const previous = useLiveStore().state?.operator;
const action = previous ? 'Hand over' : 'Sign in';
const name = ref('');
const note = ref('');
const navigation = useNavigationStore();

function close(signedIn: boolean): void {
  if (signedIn && previous && name.value !== previous) navigation.page = 'handover';
  commands.endSignIn(signedIn);
}
</script>

<template>
  <CommandDialog :title="action" :action :command="{ type: 'sign-in', name, note: note || undefined }" @close="close">
    <p v-if="previous">
      <strong>{{ previous }}</strong> is on duty. The handover is logged, and what follows carries the new name.
    </p>
    <p v-else>Every decision is logged under the name of the operator on duty.</p>
    <FormField label="Name">
      <input v-model.trim="name" required pattern=".*\S.*" maxlength="100" autocomplete="off" autofocus />
    </FormField>
    <FormField
      v-if="previous"
      :label="`Note from ${previous}`"
      hint="Optional. It is shown with the shift's events and all that is in force."
    >
      <textarea v-model.trim="note" rows="3" maxlength="1000" />
    </FormField>
  </CommandDialog>
</template>
