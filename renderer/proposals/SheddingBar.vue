<script setup lang="ts">
import { ref, shallowRef } from 'vue';
import { describeLoads } from '../../electron/protocol/supply.ts';
import { OVERRIDE_KINDS } from '../elements/override-kinds.ts';
import { shownUnits } from '../format.ts';
import { useScreenStore } from '../stores/screen.ts';
import type { SheddingOffer } from './shedding-offer.ts';
import CommandDialog from '../operating/CommandDialog.vue';
import NoteField from '../operating/NoteField.vue';
import GuardedButton from '../ui/GuardedButton.vue';
import ActionBar from './ActionBar.vue';

defineProps<{ offer?: SheddingOffer }>();

const screen = useScreenStore();
/** Held apart, so that the amounts stand still under the operator's hand. */
const selected = shallowRef<SheddingOffer['loads']>();
const note = ref('');
</script>

<template>
  <ActionBar v-if="offer">
    <p class="muted small">Nothing is shed until you select and then confirm.</p>
    <template #left>
      <GuardedButton
        variant="primary"
        :subject="offer.loads.map(({ id }) => id).join()"
        :unavailable="screen.readOnly || !!offer.blockingReason"
        @press="selected = offer.loads"
      >
        Select
      </GuardedButton>
    </template>
  </ActionBar>
  <CommandDialog
    v-if="selected"
    :title="`Shed ${describeLoads(selected, shownUnits)}`"
    action="Shed load"
    :command="{
      type: 'shed-loads',
      loads: selected.map(({ id, shedMw }) => ({ elementId: id, shedMw })),
      note: note || undefined,
    }"
    @close="((selected = undefined), (note = ''))"
  >
    <p>{{ OVERRIDE_KINDS['load-shed'].effect }}</p>
    <NoteField v-model="note" label="Note" autofocus />
  </CommandDialog>
</template>
