<script setup lang="ts">
import { Gauge, Lock, Pin, ShieldOff } from '@lucide/vue';
import { computed } from 'vue';
import type { ElementRef } from '../../electron/protocol/elements.ts';
import { OVERRIDDEN } from '../../electron/protocol/records.ts';
import { elementOf } from '../../electron/protocol/signals.ts';
import type { ConsoleState } from '../../electron/protocol/state.ts';
import { lockText, overrideText } from '../captions.ts';
import { CAUSE_NAMES, SIGNAL_NAMES, signalRows } from '../estimator/signal-rows.ts';
import { useNavigationStore } from '../stores/navigation.ts';

const props = defineProps<{ state: ConsoleState }>();

const navigation = useNavigationStore();
const restrictions = computed(() => [
  ...props.state.locks.map((lock) => ({
    ...lock,
    icon: Lock,
    element: { kind: 'line', id: lock.lineId } satisfies ElementRef,
    text: lockText(lock),
    note: lock.cause === 'operator' ? lock.note : undefined,
  })),
  ...props.state.overrides.map((override) => ({
    ...override,
    icon: Pin,
    element: { kind: OVERRIDDEN[override.kind], id: override.elementId },
    text: overrideText(override),
  })),
  ...(props.state.exemptions ?? []).map(({ outage, note, operator }) => ({
    icon: ShieldOff,
    element: outage,
    text: 'Contingency exempt',
    note,
    operator,
  })),
  ...(props.state.signalOverrides?.length || props.state.reading?.snapshot.replaced
    ? signalRows(props.state)
    : []
  ).flatMap(({ cause, override, ...signal }) => {
    if (!cause) return [];
    const text = `${SIGNAL_NAMES[signal.list]}: ${CAUSE_NAMES[cause].toLowerCase()}`;
    return { ...override, icon: Gauge, element: elementOf(signal), text };
  }),
]);
</script>

<template>
  <section class="card column" aria-label="Locks and overrides">
    <h2 class="row">
      <span class="grow">Locks and overrides</span
      ><span class="muted regular">{{ restrictions.length || 'None' }}</span>
    </h2>
    <ul>
      <li v-for="({ icon, element, text, note, operator }, index) in restrictions" :key="index">
        <button
          type="button"
          class="plain row small"
          :title="[text, note, operator].filter(Boolean).join('\n')"
          @click="navigation.showElement(element)"
        >
          <component :is="icon" class="icon" aria-hidden="true" />
          <span class="grow breakable"
            ><strong>{{ element.id }}</strong> {{ text }} <span v-if="note" class="muted">· {{ note }}</span></span
          >
        </button>
      </li>
    </ul>
  </section>
</template>

<style scoped>
h2 {
  padding: var(--space-2) var(--space-3) 0.1rem;
}

ul {
  padding: 0 var(--space-3);
  overflow-y: auto;
}

button {
  width: 100%;
  min-height: 1.45rem;
  line-height: 1.15;
  outline-offset: -2px;
}

.icon {
  --icon-size: 1em;
  color: var(--accent);
}
</style>
