<script setup lang="ts">
import type { BreakerState } from '../../electron/protocol/plant.ts';
import { percent } from '../format.ts';
import { LOADING_STEPS, type Mark } from './conditions.ts';
import { KEY_HELP } from './keys.ts';
import { MARK_SIZE } from './labels/label.ts';
import { boxAround } from './layout/geometry.ts';
import BreakerSymbol from './symbols/BreakerSymbol.vue';
import BusSymbol from './symbols/BusSymbol.vue';
import LineSymbol from './symbols/LineSymbol.vue';
import MarkSymbol from './symbols/MarkSymbol.vue';
import PlantSymbol from './symbols/PlantSymbol.vue';

const at = { x: 0, y: 0 };
const ends = [-22, 22].map((x) => ({ x, y: 0 }));
const shape = { points: ends, breakers: [], arrow: { ...at, heading: 0 } };
const upright = { ...shape, points: ends.map(({ x }) => ({ x: 0, y: x })), breakers: [at] };

const bus = (text: string, props: object = {}): Entry => ({
  text,
  is: BusSymbol,
  props: { bar: boxAround(at, 20, 2.5), ...props },
});
const plant = (text: string, kind: string, outage = false): Entry => ({
  text,
  is: PlantSymbol,
  props: { kind, at, outage },
});
const breaker = (text: string, state: BreakerState): Entry => ({ text, is: BreakerSymbol, props: { at, state } });
const line = (text: string, props: object): Entry => ({
  text,
  is: LineSymbol,
  props: { shape, breaker: 'closed', direction: 1, ...props },
});
const mark = (text: string, own: Mark): Entry => {
  return { text, is: MarkSymbol, props: { mark: own, transform: `translate(${-MARK_SIZE / 2} ${-MARK_SIZE / 2})` } };
};

interface Entry {
  text: string;
  is: object;
  props: object;
}

const ENTRIES: Entry[] = [
  bus('Busbar, with its voltage'),
  bus('Busbar above ▲ or below ▼ its limits', { outside: true }),
  bus('De-energised busbar', { dead: true }),
  plant('Converter: + is into the DC grid', 'converter'),
  plant('Converter tripped or out of service', 'converter', true),
  plant('DC/DC stage', 'dc-dc'),
  plant('Generator, or AC network', 'generator'),
  plant('Wind or solar farm', 'wind'),
  plant('Load', 'load'),
  plant('Fixed DC injection', 'injection'),
  breaker('Breaker closed', 'closed'),
  breaker('Breaker open', 'open'),
  breaker('Breaker in transit', 'in-transit'),
  breaker('Breaker position unknown', 'unknown'),
  line(`Line loaded below ${percent(LOADING_STEPS[0])}`, { loadingStep: 0 }),
  ...LOADING_STEPS.map((share, step) => line(`Line loaded from ${percent(share)}`, { loadingStep: step + 1 })),
  line('Open line', { open: true, direction: 0 }),
  line('Tripped line', { open: true, tripped: true, direction: 0 }),
  line('Bipole with one pole tripped', {
    shape: upright,
    direction: 0,
    poleBreakers: ['open', 'closed'],
    poles: [{ open: true, tripped: true }, { open: false }],
    transform: 'rotate(-90)',
  }),
  line('Overloaded line', { overloaded: true }),
  line('Line that a proposal would switch', { proposed: true }),
  line('Stale flow; stale figures are in italics', { stale: true }),
  mark('High-priority alarm', { kind: 'alarm', priority: 'high', returned: false }),
  mark('Medium-priority alarm', { kind: 'alarm', priority: 'medium', returned: false }),
  mark('Low-priority alarm', { kind: 'alarm', priority: 'low', returned: false }),
  mark('Alarm returned, not acknowledged', { kind: 'alarm', priority: 'high', returned: true }),
  mark('Line locked out', { kind: 'lock' }),
  mark('Operator’s override', { kind: 'override' }),
];
</script>

<template>
  <div class="stack small">
    <ul aria-label="Symbols">
      <li v-for="{ text, is, props } in ENTRIES" :key="text" class="row">
        <svg viewBox="-26 -15 52 30" aria-hidden="true"><component :is v-bind="props" /></svg>
        {{ text }}
      </li>
    </ul>
    <p class="muted">
      A preview shows each line’s flow before → after. The breakers at a line’s two ends show one measured position. A
      bipole has a breaker for each pole.
    </p>
    <ul aria-label="Keys on the diagram">
      <li v-for="[keys, does] in KEY_HELP" :key="keys">
        <kbd>{{ keys }}</kbd> {{ does }}
      </li>
    </ul>
    <p class="muted">
      In the trends, a triangle marks an approval, a cross a rejection and a square an alarm. The wheel or + and − zoom,
      dragging or Shift+Arrows pan, the arrows move the cursor, and End goes back to the present.
    </p>
  </div>
</template>

<style scoped>
ul {
  columns: 19rem;
}

li {
  padding-bottom: var(--space-1);
  break-inside: avoid;
}

svg {
  flex: none;
  width: 3.7rem;
  border-radius: var(--radius);
  background: var(--diagram-background);
}
</style>
