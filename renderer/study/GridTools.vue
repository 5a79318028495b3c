<script setup lang="ts">
import { computed, reactive } from 'vue';
import { plausibilityWarnings } from '../../solver/case/plausibility.ts';
import type { WhatIfOptions } from '../../solver/study/what-if.ts';
import { useToastStore } from '../stores/toasts.ts';
import { withLoadsScaled, withWindScaled } from './edits.ts';
import type { Choices } from './fields.ts';
import { useResultsStore } from './results-store.ts';
import { useStudyStore } from './study-store.ts';
import AppButton from '../ui/AppButton.vue';
import FieldInput from './FieldInput.vue';

const SCALINGS = { loads: withLoadsScaled, wind: withWindScaled };
const TIME_LIMITS_S = [1, 4, 15, 60];
const OPERATIONS = [1, 2, 3, 5, 10];

const study = useStudyStore();
const results = useResultsStore();
const toasts = useToastStore();
const percents = reactive({ loads: 110, wind: 50 });

/** A session's own setting may be none of the usual ones. */
const among = (usual: number[], present = usual[0]): number[] =>
  [...new Set([...usual, present])].sort((a, b) => a - b);
const timeLimits = computed<Choices>(() => among(TIME_LIMITS_S, results.options.timeLimitS).map((s) => [s, `${s} s`]));
const operations = computed<Choices>(() => [
  ...among(OPERATIONS, results.options.maxOperations).map((count) => [count, String(count)] as const),
  [undefined, 'Any number'],
]);
const notes = computed(() => [
  ...(study.lastValid ? plausibilityWarnings(study.lastValid.grid) : []),
  ...(results.shown.answer?.notes ?? []),
  ...(study.origin?.notes ?? []),
]);

function setOption(name: keyof WhatIfOptions, value: unknown): void {
  results.options = { ...results.options, [name]: value };
}

function scale(what: keyof typeof SCALINGS): void {
  const before = study.grid;
  study.edit((grid) => SCALINGS[what](grid, percents[what] / 100));
  if (study.grid === before) toasts.show('refusal', `That changes no ${what} in this grid.`);
}
</script>

<template>
  <div class="part">
    <h3 class="caption">Change all at once</h3>
    <form v-for="(_, what) in SCALINGS" :key="what" class="row small scaling" @submit.prevent="scale(what)">
      <label class="row grow">
        <span class="grow">All {{ what }} to</span>
        <input v-model.number="percents[what]" class="slim" type="number" min="0" max="1000" step="any" required />
        <span class="muted">%</span>
      </label>
      <AppButton small type="submit" :aria-label="`Scale the ${what}`">Scale</AppButton>
    </form>
  </div>
  <div class="part">
    <h3 class="caption">Solver</h3>
    <FieldInput
      :field="{ key: 'timeLimitS', label: 'Time limit for a method' }"
      :value="results.options.timeLimitS"
      :choices="timeLimits"
      @change="setOption('timeLimitS', $event)"
    />
    <FieldInput
      :field="{ key: 'maxOperations', label: 'Maximum operations' }"
      :value="results.options.maxOperations"
      :choices="operations"
      @change="setOption('maxOperations', $event)"
    />
  </div>
  <div class="part stack muted small">
    <p>Click an element to change it, and drag a bus to move it.</p>
    <p>
      <strong>Margin</strong> is the disturbance margin: the share of the expected fluctuation of load and wind that
      causes no violation. <strong>N-1 violations</strong> counts the contingencies that violate a short-term limit or
      collapse.
    </p>
    <p v-for="(note, index) in notes" :key="index">{{ note }}</p>
  </div>
</template>

<style scoped>
.part {
  margin-top: var(--space-2);
  padding-top: var(--space-2);
  border-top: 1px solid var(--border);
}

.scaling {
  min-height: 2.1rem;
}

.scaling input {
  width: 5rem;
}
</style>
