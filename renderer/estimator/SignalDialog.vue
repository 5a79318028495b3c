<script setup lang="ts">
import { computed, ref } from 'vue';
import type { OperatorCommand } from '../../electron/protocol/commands.ts';
import { shownUnit, toStored } from '../format.ts';
import type { SignalRow } from './signal-rows.ts';
import CommandDialog from '../operating/CommandDialog.vue';
import NoteField from '../operating/NoteField.vue';
import FactList from '../ui/FactList.vue';
import FormField from '../ui/FormField.vue';
import SegmentedChoice from '../ui/SegmentedChoice.vue';

const props = defineProps<{ row: SignalRow; action: 'take-out' | 'enter' | 'restore' }>();

const ACTIONS = { 'take-out': 'Take out of service', enter: 'Enter', restore: 'Put in service' };
const POSITIONS = [
  { value: 'open', name: 'Open' },
  { value: 'closed', name: 'Closed' },
] as const;

const amount = ref<number>();
const position = ref<'open' | 'closed'>(props.row.value === 'Open' ? 'closed' : 'open');
const note = ref('');

const unit = computed(() => (props.row.baseKv ? 'kV' : 'MW'));
const isBreaker = computed(() => props.row.list === 'breakers');
const command = computed((): OperatorCommand => {
  const { list, elementId, baseKv = 1 } = props.row;
  if (props.action === 'restore') return { type: 'restore-signal', list, elementId };
  const entered = isBreaker.value ? position.value : toStored(Number(amount.value), unit.value) / baseKv;
  const value = props.action === 'enter' ? entered : undefined;
  return { type: 'override-signal', list, elementId, value, note: note.value || undefined };
});
</script>

<template>
  <CommandDialog :title="`${ACTIONS[action]}: ${row.name}`" :action="ACTIONS[action]" :command>
    <template v-if="action === 'restore'">
      <p>The plant's own signal is used again, and judged like any other.</p>
      <FactList :facts="{ 'It reads': row.reads, Note: row.override?.note, By: row.override?.operator }" />
    </template>
    <template v-else>
      <p v-if="action === 'take-out'">
        Its value is estimated from the other signals. If they are too few for that, nothing is sent.
      </p>
      <template v-else-if="isBreaker">
        <p>
          Enter only what has been checked on site: set-points will go by it. The line cannot be switched meanwhile.
        </p>
        <SegmentedChoice v-model="position" label="Position" :choices="[...POSITIONS]" />
      </template>
      <template v-else>
        <p>It holds until the signal is put in service. Good meters that say otherwise prevail over it.</p>
        <FormField :label="`Value, ${shownUnit(unit)}`">
          <input v-model.number="amount" type="number" step="any" required autofocus />
        </FormField>
      </template>
      <NoteField v-model="note" label="Note" :autofocus="action === 'take-out'" />
    </template>
  </CommandDialog>
</template>
