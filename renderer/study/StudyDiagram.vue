<script setup lang="ts">
import { Factory, Minus, Plus, Spline, UtilityPole, Wind } from '@lucide/vue';
import { computed, shallowRef, watch } from 'vue';
import { type ElementRef, LISTS } from '../../electron/protocol/elements.ts';
import { entryFor } from '../../electron/protocol/security.ts';
import { describeOutage } from '../../solver/analysis/contingency/contingencies.ts';
import { equivalentId } from '../../solver/model/dc-layer.ts';
import { addAcBus, addBus, addTerminal, join, type Terminal, TERMINALS } from './additions.ts';
import { elementOf, type Item, withPlaces } from './edits.ts';
import { pictureOf } from './picture.ts';
import { useResultsStore } from './results-store.ts';
import { wholeId } from '../../solver/case/merge-conductors.ts';
import { useStudyStore } from './study-store.ts';
import GridDiagram from '../diagram/GridDiagram.vue';
import AppButton from '../ui/AppButton.vue';
import EmptyState from '../ui/EmptyState.vue';
import StudyVerdict from './StudyVerdict.vue';

const ICONS = { wind: Wind, shore: UtilityPole, load: Factory };
const NO_POSITIONS: [] = [];

const study = useStudyStore();
const results = useResultsStore();
/** While lines are being drawn: the bus at which the next one starts, once that is picked. */
const joining = shallowRef<{ from?: string }>();
watch(() => study.origin, stopJoining);

const found = computed(() => results.shown.answer?.state);
const after = computed(() => results.outage && entryFor(found.value?.contingencies, results.outage));
const picture = computed(() => study.lastValid && pictureOf(study.lastValid.grid, found.value, after.value));

const highlighted = computed<ElementRef | undefined>(() => {
  if (joining.value) return joining.value.from === undefined ? undefined : { kind: 'bus', id: joining.value.from };
  const { selected } = study;
  const kind = (Object.keys(LISTS) as ElementRef['kind'][]).find((each) => LISTS[each] === selected?.list);
  const outage = after.value?.outage;
  if (outage?.kind === 'line' && study.lastValid)
    return { kind: 'line', id: wholeId(study.lastValid.grid, 'lines', outage.id) };
  return outage ?? (kind && selected && { kind, id: selected.id });
});

/** What the diagram draws as a generator behind a converter may stand for an AC network. */
function itemOf({ kind, id }: ElementRef): Item | undefined {
  const acBus = kind === 'generator' && study.grid?.converters.find((each) => equivalentId(each.id) === id)?.ac?.bus;
  const item: Item = acBus ? { list: 'acBuses', id: acBus } : { list: LISTS[kind], id };
  return study.grid && elementOf(study.grid, item) && item;
}

/** A click on any part of a terminal means its bus. */
function busOf({ list, id }: Item): string | undefined {
  const { converters = [], generators = [], loads = [] } = study.grid ?? {};
  const units = list === 'generators' ? generators : list === 'loads' ? loads : [];
  const converterId = list === 'converters' ? id : units.find((unit) => unit.id === id)?.converter;
  return list === 'buses' ? id : converters.find((converter) => converter.id === converterId)?.bus;
}

function pick(element?: ElementRef): void {
  const item = element && itemOf(element);
  results.outage = undefined;
  if (!joining.value) return void (study.selected = item);
  const [from, to] = [joining.value.from, item && busOf(item)];
  if (from === undefined || to === undefined || from === to) return void (joining.value = { from: to });
  study.add((grid) => join(grid, { list: 'buses', id: from }, to));
  joining.value = {};
}

function stopJoining(): void {
  joining.value = undefined;
}
watch(() => study.grid?.buses.length, stopJoining);
</script>

<template>
  <section class="card headed sheet" aria-label="Studied grid" @keydown.esc="stopJoining">
    <fieldset
      class="row tools"
      aria-label="Add to the grid"
      :disabled="study.problems.some(({ item, key }) => !item && key)"
    >
      <span class="caption">Add</span>
      <AppButton
        v-for="(name, terminal) in TERMINALS"
        :key="terminal"
        small
        :icon="ICONS[terminal]"
        @click="study.add((grid) => addTerminal(grid, terminal as Terminal))"
      >
        {{ name }}
      </AppButton>
      <AppButton small :icon="Minus" @click="study.add(addBus)">Bus</AppButton>
      <AppButton small :icon="Plus" @click="study.add(addAcBus)">AC bus</AppButton>
      <AppButton
        small
        :icon="Spline"
        :variant="joining && 'primary'"
        :aria-pressed="!!joining"
        :disabled="(study.grid?.buses.length ?? 0) < 2"
        @click="joining = joining ? undefined : {}"
      >
        Lines
      </AppButton>
      <p class="grow truncate small hint" role="status">
        <template v-if="joining?.from !== undefined">From {{ joining.from }}: click the other end.</template>
        <template v-else-if="joining">Click two buses to join them. Esc ends.</template>
        <template v-else-if="after">After {{ describeOutage(after.outage) }}</template>
      </p>
    </fieldset>
    <GridDiagram
      v-if="picture"
      :state="picture"
      :stale="results.shown.stale"
      :selected="highlighted"
      :positions="NO_POSITIONS"
      movable
      editing
      @select="pick"
      @move="study.edit((grid) => withPlaces(grid, $event))"
    />
    <EmptyState v-else-if="study.grid?.buses.length" title="The grid is drawn once its fields are corrected" />
    <EmptyState v-else title="Add the first terminal">
      A wind farm, an onshore grid or a load centre comes with its bus and converter. Join them with Lines. At least one
      onshore grid must be there to hold the voltage.
    </EmptyState>
    <StudyVerdict v-if="picture" :after />
  </section>
</template>

<style scoped>
.sheet {
  --diagram-background: var(--replay-soft);
  background: var(--diagram-background);
}

.tools {
  gap: var(--space-1);
  padding: var(--space-1) var(--space-3);
  border-bottom: 1px solid var(--border);
  background: var(--surface-panel);
}

.caption {
  margin-right: var(--space-1);
}

.hint {
  margin-left: var(--space-2);
  font-weight: var(--weight-strong);
}
</style>
