<script setup lang="ts">
import type { DispatchRecord } from '../../electron/protocol/records.ts';
import { QUANTITIES } from '../../solver/case/quantities.ts';
import { worstFirst } from '../../solver/model/limits.ts';
import { amountText, elementOf } from '../captions.ts';

defineProps<{ dispatch: DispatchRecord }>();
</script>

<template>
  <table class="table" aria-label="Binding constraints">
    <thead>
      <tr>
        <th>Constraint</th>
        <th class="number">Limit</th>
        <th class="number">Excess</th>
      </tr>
    </thead>
    <tbody>
      <tr v-for="(violation, index) in worstFirst(dispatch.violations ?? [])" :key="index">
        <th scope="row" class="breakable">
          {{ elementOf(violation) }} <span class="muted regular">{{ QUANTITIES[violation.quantity].label }}</span>
        </th>
        <td class="number">{{ amountText(violation.limit, violation) }}</td>
        <td class="number">
          <strong>{{ amountText(Math.abs(violation.value - violation.limit), violation) }}</strong>
        </td>
      </tr>
    </tbody>
  </table>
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
