<script setup lang="ts">
import type { DispatchRecord } from '../../electron/protocol/records.ts';
import type { ConsoleState } from '../../electron/protocol/state.ts';
import { QUANTITIES } from '../../solver/case/quantities.ts';
import { sheddingText } from '../frame/abnormalities.ts';
import { amountText } from '../captions.ts';

defineProps<{ state: ConsoleState; dispatch: DispatchRecord }>();
</script>

<template>
  <p>
    No dispatch keeps every limit; this one breaks them least.
    <strong>{{ sheddingText(state, dispatch) }}</strong>
  </p>
  <table class="table" aria-label="Limits in the way">
    <thead>
      <tr>
        <th>In the way</th>
        <th class="number">Limit</th>
        <th class="number">Beyond it by</th>
      </tr>
    </thead>
    <tbody>
      <tr v-for="(violation, index) in dispatch.violations" :key="index">
        <th scope="row" class="breakable">
          {{ violation.elementId }} <span class="muted regular">{{ QUANTITIES[violation.quantity].label }}</span>
        </th>
        <td class="number">{{ amountText(violation.limit, violation) }}</td>
        <td class="number">
          <strong>{{ amountText(Math.abs(violation.value - violation.limit), violation) }}</strong>
        </td>
      </tr>
    </tbody>
  </table>
  <p class="muted">Approve an urgent proposal if one comes, release a lock or an override, or shed load.</p>
</template>

<style scoped>
.table thead th {
  position: static;
}

.table :is(th, td) {
  height: 1.85rem;
  padding: 0 var(--space-2);
}
</style>
