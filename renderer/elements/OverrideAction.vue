<script setup lang="ts">
import { computed, ref } from 'vue';
import type { OverrideRequest } from '../../electron/protocol/commands.ts';
import type { Override } from '../../electron/protocol/records.ts';
import type { ConsoleState } from '../../electron/protocol/state.ts';
import { shedSettingMw } from '../../electron/protocol/supply.ts';
import { shownUnit, toShown, toStored } from '../format.ts';
import { overrideText } from '../captions.ts';
import { shedOrderText } from '../proposals/shedding-text.ts';
import { OVERRIDE_KINDS } from './override-kinds.ts';
import CommandDialog from '../operating/CommandDialog.vue';
import NoteField from '../operating/NoteField.vue';
import AppButton from '../ui/AppButton.vue';
import FactList from '../ui/FactList.vue';
import FormField from '../ui/FormField.vue';

const props = defineProps<{
  state: ConsoleState;
  kind: Override['kind'];
  elementId: string;
  /** Where its figure starts. */
  presentMw?: number;
  /** Puts the element's id on the button, where it is not the element on show. */
  named?: boolean;
}>();

const dialog = ref<'set' | 'clear'>();
const amount = ref<number | ''>();
const note = ref('');

const words = computed(() => OVERRIDE_KINDS[props.kind]);
const inForce = computed(() =>
  props.state.overrides.find(({ kind, elementId }) => kind === props.kind && elementId === props.elementId),
);
const override = computed((): OverrideRequest => {
  const { kind, elementId } = props;
  if (kind === 'converter-out') return { kind, elementId };
  const mw = typeof amount.value === 'number' ? toStored(amount.value, 'MW') : NaN;
  if (kind === 'load-shed') return { kind, elementId, shedMw: mw };
  return kind === 'line-derate' ? { kind, elementId, limitMw: mw } : { kind, elementId, pMw: mw };
});

const action = computed(() => {
  const request = override.value;
  if (request.kind !== 'load-shed' || !(request.shedMw > 0)) return words.value.set;
  const load = props.state.grid.loads.findIndex(({ id }) => id === request.elementId);
  return shedOrderText(shedSettingMw(props.state)[load], request.shedMw);
});

function open(which: 'set' | 'clear'): void {
  amount.value = props.presentMw && toShown(props.presentMw, 'MW');
  note.value = '';
  dialog.value = which;
}
</script>

<template>
  <AppButton small class="action" @click="open(inForce ? 'clear' : 'set')">
    <span class="truncate">{{ inForce ? words.clear : words.set }}{{ named ? ` ${elementId}` : '' }}</span>
  </AppButton>
  <AppButton v-if="inForce && (kind === 'load-shed' || kind === 'converter-order')" small @click="open('set')">
    Change{{ named ? ` ${elementId}` : '' }}
  </AppButton>
  <CommandDialog
    v-if="dialog === 'set'"
    :title="`${words.set} ${elementId}`"
    :action
    :command="{ type: 'set-override', override, note: note || undefined }"
    @close="dialog = undefined"
  >
    <p>{{ words.effect }}</p>
    <FormField v-if="words.amount" :label="`${words.amount}, ${shownUnit('MW')}`">
      <input
        v-model.number="amount"
        type="number"
        step="any"
        :min="kind === 'line-derate' ? 0.1 : undefined"
        required
        autofocus
      />
    </FormField>
    <NoteField v-model="note" label="Note" :autofocus="!words.amount" />
  </CommandDialog>
  <CommandDialog
    v-if="dialog === 'clear'"
    :title="`${words.clear}: ${elementId}`"
    :action="words.clear"
    :command="{ type: 'clear-override', kind, elementId }"
    @close="dialog = undefined"
  >
    <p>The override ends, and the next dispatch goes by the case again.</p>
    <FactList v-if="inForce" :facts="{ Override: overrideText(inForce), Note: inForce.note, By: inForce.operator }" />
  </CommandDialog>
</template>

<style scoped>
.action {
  max-width: 100%;
}
</style>
