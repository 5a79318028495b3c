<script setup lang="ts">
import { computed } from 'vue';
import type { ElementRef } from '../../electron/protocol/elements.ts';
import type { ConsoleState } from '../../electron/protocol/state.ts';
import LineActions from './LineActions.vue';
import OverrideAction from './OverrideAction.vue';

const props = defineProps<{ state: ConsoleState; element: ElementRef }>();

const line = computed(
  () => props.element.kind === 'line' && props.state.grid.lines.find(({ id }) => id === props.element.id),
);
const loads = computed(() =>
  props.state.grid.loads.filter(
    ({ id, converter }) =>
      props.element.id === (props.element.kind === 'load' ? id : props.element.kind === 'converter' && converter),
  ),
);
const generators = computed(() =>
  props.element.kind === 'converter'
    ? props.state.grid.generators.filter(({ converter }) => converter === props.element.id)
    : [],
);
</script>

<template>
  <div class="row wrap">
    <LineActions v-if="line" :state :line />
    <OverrideAction v-if="element.kind === 'converter'" :state kind="converter-out" :element-id="element.id" />
    <OverrideAction v-if="generators.length > 0" :state kind="converter-order" :element-id="element.id" />
    <template v-for="{ id } in loads" :key="id">
      <OverrideAction
        v-if="state.sheddable?.includes(id)"
        :state
        kind="load-shed"
        :element-id="id"
        :named="element.kind !== 'load'"
      />
      <p v-else class="muted small">This link cannot shed {{ id }}.</p>
    </template>
    <OverrideAction v-if="element.kind === 'generator'" :state kind="generator-pin" :element-id="element.id" />
    <OverrideAction v-for="{ id } in generators" :key="id" :state kind="generator-pin" :element-id="id" named />
  </div>
</template>
