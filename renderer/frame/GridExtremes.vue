<script setup lang="ts">
import { computed } from 'vue';
import type { ConsoleState } from '../../electron/protocol/state.ts';
import { commonVoltageUnit } from '../../solver/case/units.ts';
import { highestAcLoading } from '../ac-side.ts';
import { isOverload } from '../diagram/conditions.ts';
import { figure, mw, percent, perHour, withUnit } from '../format.ts';
import { limitsInForceMw, loadingOf, voltageOutside } from '../readings.ts';
import FlaggedValue from '../ui/FlaggedValue.vue';

const props = defineProps<{ state: ConsoleState }>();

const economics = computed(() => props.state.goodReading?.economics);
const acLoading = computed(() => highestAcLoading(props.state));
const extremes = computed(() => {
  const snapshot = props.state.goodReading?.snapshot;
  if (!snapshot) return undefined;
  const { buses } = props.state.grid;
  const limitsMw = limitsInForceMw(props.state);
  const loadings = limitsMw.map((limitMw, index) => loadingOf(limitMw, snapshot.lineMw[index]) ?? -Infinity);
  const voltagesPu = snapshot.busPu.filter((vPu) => vPu !== null);
  const overloaded = limitsMw.some((limitMw, index) => isOverload(snapshot.lineMw[index], limitMw));
  const outside = buses.some((bus, index) => voltageOutside(bus, snapshot.busPu[index], props.state.settings));
  const { unit, scale, digits } = commonVoltageUnit(buses);
  return {
    overloaded,
    outside,
    loading: Math.max(...loadings),
    voltages: `${figure(scale * Math.min(...voltagesPu), digits, unit)} – ${withUnit(scale * Math.max(...voltagesPu), digits, unit)}`,
  };
});
</script>

<template>
  <dl v-if="extremes" class="nowrap">
    <template v-if="economics">
      <dt class="caption">Cost</dt>
      <dd>{{ perHour(economics.costPerH) }}</dd>
      <dt class="caption">Curtailed</dt>
      <dd>{{ mw(economics.curtailedMw) }}</dd>
      <dt class="caption">Schedule deviation</dt>
      <dd>{{ mw(economics.deviationMw) }}</dd>
    </template>
    <dt class="caption">Highest {{ state.wholeCase && 'DC' }} loading</dt>
    <dd>
      <FlaggedValue :abnormal="extremes.overloaded">{{ percent(extremes.loading) }}</FlaggedValue>
    </dd>
    <template v-if="acLoading">
      <dt class="caption">Highest AC loading</dt>
      <dd :title="`AC branch ${acLoading.branchId}. Calculated by the AC/DC optimal power flow, not measured.`">
        <FlaggedValue :abnormal="isOverload(acLoading.loading, 1)">{{ percent(acLoading.loading) }}</FlaggedValue>
      </dd>
    </template>
    <dt class="caption">DC voltages</dt>
    <dd>
      <FlaggedValue :abnormal="extremes.outside">{{ extremes.voltages }}</FlaggedValue>
    </dd>
  </dl>
</template>

<style scoped>
dl {
  display: grid;
  grid-auto-flow: column;
  grid-template-rows: auto auto;
  column-gap: var(--space-3);
  margin-left: auto;
  padding: 0 var(--space-1) 0 var(--space-2);
  line-height: 1.2;
}

dd {
  font-weight: var(--weight-strong);
}
</style>
