<script setup lang="ts">
import { X } from '@lucide/vue';
import { computed } from 'vue';
import type { ElementRef } from '../../electron/protocol/elements.ts';
import { OVERRIDDEN } from '../../electron/protocol/records.ts';
import type { ConsoleState } from '../../electron/protocol/state.ts';
import { lockText, overrideText } from '../captions.ts';
import { droopPicture } from './details/droop.ts';
import { factsOf } from './details/facts.ts';
import { keyOf, titleOf } from './elements.ts';
import { MARK_SIZE } from './labels/label.ts';
import AppButton from '../ui/AppButton.vue';
import FactList from '../ui/FactList.vue';
import PriorityMark from '../ui/PriorityMark.vue';
import DroopChart from './details/DroopChart.vue';
import LimitGauge from './details/LimitGauge.vue';
import MarkSymbol from './symbols/MarkSymbol.vue';

const { state, element, stale } = defineProps<{ state: ConsoleState; element: ElementRef; stale: boolean }>();
defineEmits<{ close: [] }>();

const facts = computed(() => factsOf(state, stale, element));
const droop = computed(() => {
  const index = element.kind === 'converter' ? state.grid.converters.findIndex(({ id }) => id === element.id) : -1;
  return index < 0 ? undefined : droopPicture(state, stale, index);
});

const isThis = (other?: ElementRef): boolean => other !== undefined && keyOf(other) === keyOf(element);
const alarms = computed(() => state.alarms.filter((alarm) => isThis(alarm.element)));
const restrictions = computed(() => [
  ...state.locks
    .filter(({ lineId }) => isThis({ kind: 'line', id: lineId }))
    .map((lock) => ({ ...lock, kind: 'lock' as const, text: lockText(lock) })),
  ...state.overrides
    .filter(({ kind, elementId }) => isThis({ kind: OVERRIDDEN[kind], id: elementId }))
    .map((override) => ({ ...override, kind: 'override' as const, text: overrideText(override) })),
]);
</script>

<template>
  <section class="stack close padded" aria-label="Details" @keydown.esc="$emit('close')">
    <header class="row">
      <div class="grow">
        <h2 class="large">{{ titleOf(element) }}</h2>
        <p class="caption">{{ facts?.place ?? 'Not in this grid' }}</p>
      </div>
      <AppButton small variant="quiet" :icon="X" label="Close the details" @click="$emit('close')" />
    </header>

    <template v-if="facts">
      <slot name="poles" />
      <p :class="{ stale: facts.stale }">
        <strong class="figure">{{ facts.figure }}</strong>
        <span class="muted">{{ facts.meaning }}{{ facts.stale ? ' (stale)' : '' }}</span>
      </p>
      <ul v-if="alarms.length + restrictions.length > 0" class="stack close small">
        <li v-for="{ id, priority, state: alarmState, message } in alarms" :key="id" class="row top">
          <PriorityMark :priority :hollow="alarmState === 'returned-unacknowledged'" />
          <p class="grow">{{ message }}</p>
        </li>
        <li v-for="{ kind, text, operator, note } in restrictions" :key="kind" class="row top">
          <svg :viewBox="`0 0 ${MARK_SIZE} ${MARK_SIZE}`" aria-hidden="true"><MarkSymbol :mark="{ kind }" /></svg>
          <p class="grow">
            <strong>{{ text }}</strong>{{ operator ? ` by ${operator}` : '' }}{{ note ? `: ${note}` : '' }}
          </p>
        </li>
      </ul>
      <LimitGauge v-if="facts.gauge" v-bind="facts.gauge" />
      <DroopChart v-if="droop" :picture="droop" />
      <slot name="actions" />
      <FactList class="small" :class="{ stale: facts.stale }" :facts="facts.list" />
    </template>
  </section>
</template>

<style scoped>
header {
  align-items: start;
}

.figure {
  margin-right: var(--space-2);
  font-size: var(--text-xl);
}

li > svg {
  flex: none;
  width: 1.4em;
  height: 1.4em;
}
</style>
