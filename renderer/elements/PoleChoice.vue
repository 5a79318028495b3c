<script setup lang="ts">
import { computed } from 'vue';
import type { ElementRef } from '../../electron/protocol/elements.ts';
import type { GridCase } from '../../solver/case/case.ts';
import { POLE_NAMES, polesIn, wholeOf } from '../bipoles.ts';
import SegmentedChoice from '../ui/SegmentedChoice.vue';

const { grid, element } = defineProps<{ grid: GridCase; element: ElementRef }>();
defineEmits<{ select: [element: ElementRef] }>();

const choices = computed(() =>
  polesIn(grid, wholeOf(grid, element)).map(({ element: { id }, pole }) => ({ value: id, name: POLE_NAMES[pole] })),
);
</script>

<template>
  <div v-if="choices.length > 1" class="row">
    <SegmentedChoice
      :model-value="element.id"
      label="Pole"
      :choices
      @update:model-value="$emit('select', { kind: element.kind, id: $event })"
    />
  </div>
</template>
