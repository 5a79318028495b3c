<script setup lang="ts">
import { isInsecure } from '../../electron/protocol/security.ts';
import type { ContingencyComparison } from '../../solver/analysis/contingency/comparison.ts';
import { describeOutage } from '../../solver/analysis/contingency/contingencies.ts';
import { capitalised } from '../../solver/case/wording.ts';
import { NO_VALUE } from '../format.ts';
import { effectText } from './effect-text.ts';
import FlaggedValue from '../ui/FlaggedValue.vue';

defineProps<{ comparison: ContingencyComparison }>();

const SIDES = ['before', 'after'] as const;
</script>

<template>
  <table class="figures" aria-label="Contingencies before and after">
    <thead>
      <tr class="caption">
        <th>Contingencies</th>
        <th>Before</th>
        <th>After</th>
      </tr>
    </thead>
    <tbody>
      <tr>
        <th scope="row" class="muted">N-1 violations</th>
        <td v-for="side in SIDES" :key="side">{{ comparison[side].insecureOutages ?? NO_VALUE }}</td>
      </tr>
      <tr>
        <th scope="row" class="muted">Worst</th>
        <td v-for="side in SIDES" :key="side">{{ comparison[side].worstContingency?.outage.id ?? NO_VALUE }}</td>
      </tr>
      <tr v-for="change in comparison.changes" :key="describeOutage(change.outage)" class="small">
        <th scope="row" class="muted">{{ capitalised(change.outage.kind) }} {{ change.outage.id }}</th>
        <td v-for="(contingency, side) in [change.before, change.after]" :key="side">
          <FlaggedValue v-if="contingency" :abnormal="isInsecure(contingency)">{{
            effectText(contingency)
          }}</FlaggedValue>
          <template v-else>{{ NO_VALUE }}</template>
        </td>
      </tr>
    </tbody>
  </table>
</template>

<style scoped>
table {
  table-layout: fixed;
}

th:first-child {
  width: 28%;
}

.figures :is(th, td) {
  vertical-align: baseline;
  overflow-wrap: anywhere;
}

.figures :is(td, thead th + th) {
  padding-left: var(--space-2);
  text-align: left;
}

td > .abnormal {
  color: inherit;
  font-weight: inherit;
  white-space: normal;
}

td :deep(svg) {
  color: var(--medium-text);
}
</style>
