<script setup lang="ts">
import { computed } from 'vue';
import type { ConsoleState } from '../../electron/protocol/state.ts';
import { commonVoltageUnit } from '../../solver/case/units.ts';
import { isOverload } from '../diagram/conditions.ts';
import { figure, mw, percent, perHour, withUnit } from '../format.ts';
import { limitsInForceMw, loadingOf, voltageOutside } from '../readings.ts';
import FlaggedValue from '../ui/FlaggedValue.vue';

const props = defineProps<{ state: ConsoleState }>();

const economics = computed(() => props.state.goodReading?.economics);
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
  <dl v-if="extremes" class="row nowrap">
    <template v-if="economics">
      <dt class="caption">Cost</dt>
      <dd class="spaced">{{ perHour(economics.costPerH) }}</dd>
      <dt class="caption">Curtailed</dt>
      <dd class="spaced">{{ mw(economics.curtailedMw) }}</dd>
      <dt class="caption">Off schedule</dt>
      <dd class="spaced">{{ mw(economics.deviationMw) }}</dd>
    </template>
    <dt class="caption">Highest loading</dt>
    <dd class="loading">
      <FlaggedValue :abnormal="extremes.overloaded">{{ percent(extremes.loading) }}</FlaggedValue>
    </dd>
    <dt class="caption">Voltages</dt>
    <dd>
      <FlaggedValue :abnormal="extremes.outside">{{ extremes.voltages }}</FlaggedValue>
    </dd>
  </dl>
</template>

<style scoped>
dl {
  align-items: baseline;
  padding: 0 var(--space-1) 0 var(--space-3);
}

dd {
  font-weight: var(--weight-strong);
}

.loading {
  min-width: 3.5rem;
}

.loading,
.spaced {
  padding-right: var(--space-2);
}
</style>
