<script setup lang="ts">
import { computed } from 'vue';
import { figure, shownUnit, signed } from '../format.ts';
import type { ConverterRedispatch } from './redispatch.ts';

const props = defineProps<{ moves: ConverterRedispatch[]; from: string; to: string }>();

const hasStages = computed(() => props.moves.some(({ viaMw }) => viaMw.length > 0));
const power = (mw: number): string => figure(mw, 0, 'MW');
</script>

<template>
  <table v-if="moves.length > 0" class="figures" aria-label="Redispatch">
    <thead>
      <tr class="caption">
        <th class="breakable">{{ shownUnit('MW') }} into the grid</th>
        <th>{{ from }}</th>
        <th v-if="hasStages">Intermediate set-points</th>
        <th>{{ to }}</th>
      </tr>
    </thead>
    <tbody>
      <tr v-for="{ id, fromMw, viaMw, toMw } in moves" :key="id">
        <th scope="row" class="muted breakable">{{ id }}</th>
        <td>{{ power(fromMw) }}</td>
        <td v-if="hasStages">{{ viaMw.map(power).join(', ') }}</td>
        <td>
          {{ power(toMw) }} <strong class="small">({{ figure(toMw - fromMw, 0, 'MW', signed) }})</strong>
        </td>
      </tr>
    </tbody>
  </table>
  <p v-else>No redispatch.</p>
</template>
