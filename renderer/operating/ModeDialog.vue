<script setup lang="ts">
import { type ConsoleState, isSwitching } from '../../electron/protocol/state.ts';
import { isShedPending } from '../../electron/protocol/supply.ts';
import AppNotice from '../ui/AppNotice.vue';
import CommandDialog from './CommandDialog.vue';
import DispatchChanges from './DispatchChanges.vue';

const props = defineProps<{ state: ConsoleState }>();

// Fixed when the dialog opens, so that its button never turns into the opposite.
const entering = props.state.mode === 'monitor' ? 'dispatch' : 'monitor';
// Acknowledged or shelved, they still bear on every set-point.
const caseAlarms = props.state.alarms.filter(({ kind }) => kind === 'case');
</script>

<template>
  <CommandDialog
    v-if="entering === 'dispatch'"
    title="Enter Dispatch"
    action="Enter Dispatch"
    wide
    :command="{ type: 'set-mode', mode: 'dispatch' }"
  >
    <p>
      The console will send set-points to <strong>{{ state.plant.name }}</strong> every {{ state.settings.cycleS }} s.
      No line is switched without your approval.
    </p>
    <AppNotice v-for="{ id, message, advice } in caseAlarms" :key="id" tone="medium"
      >{{ message }} {{ advice }}</AppNotice
    >
    <AppNotice v-if="isShedPending(state)" tone="medium"
      >Load will be shed or restored too, to match the orders in force.</AppNotice
    >
    <DispatchChanges :state />
  </CommandDialog>
  <CommandDialog v-else title="Enter Monitor" action="Enter Monitor" :command="{ type: 'set-mode', mode: 'monitor' }">
    <p>
      The console will send nothing more to <strong>{{ state.plant.name }}</strong>. The converters keep their present
      droop lines, and no switch can be approved. Readings, alarms and the journal go on.
    </p>
    <AppNotice v-if="isSwitching(state)" tone="medium">This also stops the switching sequence.</AppNotice>
  </CommandDialog>
</template>
