<script setup lang="ts">
import { computed, ref, shallowRef } from 'vue';
import type { OfferedLoad } from '../../electron/protocol/records.ts';
import { alreadyShedMw, describeOffer } from '../../electron/protocol/shedding-offer.ts';
import type { ConsoleState } from '../../electron/protocol/state.ts';
import { totalMw } from '../../electron/protocol/supply.ts';
import { nameSome } from '../../solver/case/wording.ts';
import { OVERRIDE_KINDS } from '../elements/override-kinds.ts';
import { shownUnits } from '../format.ts';
import { useScreenStore } from '../stores/screen.ts';
import { shedOrderText } from './shedding-text.ts';
import CommandDialog from '../operating/CommandDialog.vue';
import NoteField from '../operating/NoteField.vue';
import GuardedButton from '../ui/GuardedButton.vue';
import ActionBar from './ActionBar.vue';

const props = defineProps<{ state: ConsoleState; offer?: OfferedLoad[] }>();

const screen = useScreenStore();
/** Held apart, so that the amounts stand still under the operator's hand. */
const selected = shallowRef<OfferedLoad[]>();
const note = ref('');
const beyondLink = computed(() =>
  props.offer?.map(({ id }) => id).filter((id) => !props.state.sheddable?.includes(id)),
);
</script>

<template>
  <ActionBar v-if="offer">
    <p v-if="beyondLink?.length" class="small">
      <strong>This link cannot shed {{ nameSome(beyondLink) }}. Have it shed on site.</strong>
    </p>
    <p v-else class="muted small">Nothing is shed until you select and then confirm.</p>
    <template #left>
      <GuardedButton
        variant="primary"
        :subject="offer.map(({ id }) => id).join()"
        :unavailable="screen.readOnly || !!beyondLink?.length"
        @press="selected = offer"
      >
        Select
      </GuardedButton>
    </template>
  </ActionBar>
  <CommandDialog
    v-if="selected"
    :title="`Shed ${describeOffer(selected, shownUnits)}`"
    :action="shedOrderText(alreadyShedMw(selected), alreadyShedMw(selected) + totalMw(selected))"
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
