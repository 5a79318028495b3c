<script setup lang="ts">
import type { ConsoleState } from '../../electron/protocol/state.ts';
import { keyOf } from '../diagram/elements.ts';
import { useScreenStore } from '../stores/screen.ts';
import ElementDetails from '../diagram/ElementDetails.vue';
import ElementActions from './ElementActions.vue';
import PoleChoice from './PoleChoice.vue';

defineProps<{ state: ConsoleState }>();

const screen = useScreenStore();
</script>

<template>
  <!-- Its content, and beside it the details and actions of the selected element. -->
  <div class="with-details">
    <div class="content"><slot /></div>
    <div v-if="screen.selected" class="card details">
      <ElementDetails :state :element="screen.selected" :stale="screen.stale" @close="screen.selected = undefined">
        <template #poles>
          <PoleChoice :grid="state.grid" :element="screen.selected" @select="screen.selected = $event" />
        </template>
        <template v-if="!screen.readOnly && screen.selected.kind !== 'bus'" #actions>
          <ElementActions :key="keyOf(screen.selected)" :state :element="screen.selected" />
        </template>
      </ElementDetails>
    </div>
  </div>
</template>

<style scoped>
.with-details {
  display: flex;
  gap: var(--gutter);
  min-height: 0;
}

.content {
  display: grid;
  flex: 1;
  grid-template: minmax(0, 1fr) / minmax(0, 1fr);
  min-width: 0;
}

.details {
  flex: none;
  width: 23rem;
  overflow-y: auto;
}
</style>
