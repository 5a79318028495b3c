<script setup lang="ts">
import { Plus, Trash2 } from '@lucide/vue';
import { computed, ref, watch } from 'vue';
import { counted } from '../../solver/case/wording.ts';
import { keyOf } from '../diagram/elements.ts';
import { useToastStore } from '../stores/toasts.ts';
import { ATTACHMENTS, join } from './additions.ts';
import { attachedTo, type Draft, elementOf, elementsOf, type Item, valueAt, withField, without } from './edits.ts';
import { ALL_LISTS, type Choices, type Field, formOf, FORMS, type List } from './fields.ts';
import { useStudyStore } from './study-store.ts';
import AppButton from '../ui/AppButton.vue';
import FieldInput from './FieldInput.vue';
import GridTools from './GridTools.vue';

const props = defineProps<{ grid: Draft }>();

const MOST_PROBLEMS = 5;

const study = useStudyStore();
const toasts = useToastStore();
const item = computed(() => study.selected);
const itemKey = computed(() => (item.value ? keyOf({ kind: item.value.list, id: item.value.id }) : ''));
const form = computed(() => formOf(item.value?.list));
const holder = computed(() => (item.value ? elementOf(props.grid, item.value) : props.grid));
const lists = computed(() => ALL_LISTS.filter((list) => props.grid[list]?.length));
const idsOf = (list: List): string[] => elementsOf(props.grid, list).map(({ id }) => id);

const nameRefusal = ref<string>();
watch(itemKey, () => (nameRefusal.value = undefined));

const isHere = (other?: Item): boolean => other?.list === item.value?.list && other?.id === item.value?.id;
const elsewhere = computed(() => study.problems.filter((problem) => !isHere(problem.item) || !problem.key));

function problemAt({ key }: Field): string | undefined {
  const problem = study.problems.find((each) => isHere(each.item) && each.key === key);
  return (key === 'id' ? nameRefusal.value : undefined) ?? problem?.message;
}

/** The rest of a part waits for its first field, which is the one that refers to another element. */
function isOffered({ key, refersTo }: Field): boolean {
  if (!key.includes('.')) return true;
  return valueAt(holder.value, key.split('.')[0]) !== undefined || (!!refersTo && idsOf(refersTo).length > 0);
}

const groups = computed(() =>
  Object.entries(form.value.groups)
    .map(([heading, fields]) => ({ heading, fields: fields.filter(isOffered) }))
    .filter(({ fields }) => fields.length > 0),
);

function choicesOf({ choices, refersTo, blank }: Field): Choices | undefined {
  if (!refersTo) return choices;
  return [...(blank ? [[undefined, blank] as const] : []), ...idsOf(refersTo).map((id) => [id, id] as const)];
}

function change({ key }: Field, value: unknown): void {
  const at = item.value;
  if (at && key === 'id') nameRefusal.value = study.rename(at, String(value ?? ''));
  else study.edit((grid) => withField(grid, at, key, value));
}

/** It stays open once the field is mended. */
function revealProblem(group: unknown, fields: Field[]): void {
  if (group instanceof HTMLDetailsElement && fields.some(problemAt)) group.open = true;
}

const chosenIn = ({ target }: Event): string => (target as HTMLSelectElement).value;

function showList(name: string): void {
  const list = lists.value.find((each) => each === name);
  study.selected = list && { list, id: idsOf(list)[0] };
}

function remove(at: Item): void {
  const count = (grid: Draft): number => ALL_LISTS.reduce((sum, list) => sum + elementsOf(grid, list).length, 0);
  const rest = without(props.grid, at);
  const others = count(props.grid) - count(rest) - 1;
  if (others > 0)
    toasts.show('done', `Deleted ${at.id} and ${counted(others, 'element')} on it. Undo brings them back.`);
  study.edit(() => rest);
}
</script>

<template>
  <section class="card headed" aria-label="Editor">
    <header class="row">
      <select :value="item?.list ?? ''" aria-label="Kind of element" @change="showList(chosenIn($event))">
        <option value="">Whole grid</option>
        <option v-for="list in lists" :key="list" :value="list">{{ FORMS[list].name }}</option>
      </select>
      <template v-if="item">
        <select
          class="grow"
          :value="item.id"
          aria-label="Element"
          @change="study.selected = { list: item.list, id: chosenIn($event) }"
        >
          <option v-for="id in idsOf(item.list)" :key="id" :value="id">{{ id }}</option>
        </select>
        <AppButton small :icon="Trash2" :label="`Delete ${item.id}`" @click="remove(item)" />
      </template>
    </header>

    <div class="padded body">
      <component
        :is="index === 0 ? 'div' : 'details'"
        v-for="({ heading, fields }, index) in groups"
        :key="form.name + heading"
        :ref="(group: unknown) => revealProblem(group, fields)"
      >
        <summary v-if="index > 0">{{ heading }}</summary>
        <FieldInput
          v-for="field in fields"
          :key="itemKey + field.key"
          :field
          :value="valueAt(holder, field.key)"
          :choices="choicesOf(field)"
          :problem="problemAt(field)"
          @change="change(field, $event)"
        />
      </component>

      <GridTools v-if="!item" />
      <div v-else-if="ATTACHMENTS[item.list]" class="stack close attached">
        <h3 class="caption">On {{ item.id }}</h3>
        <div class="row wrap">
          <button
            v-for="{ list, id, key } in attachedTo(grid, item)"
            :key="list + id + key"
            type="button"
            class="plain link small"
            @click="study.selected = { list, id }"
          >
            {{ FORMS[list].name }} {{ id }}
          </button>
        </div>
        <div class="row wrap">
          <AppButton
            v-for="(attach, name) in ATTACHMENTS[item.list]"
            :key="name"
            small
            :icon="Plus"
            :aria-label="`Add: ${name}`"
            @click="study.add((to) => attach(to, item!))"
          >
            {{ name }}
          </AppButton>
          <select
            v-if="item.list !== 'converters' && idsOf(item.list).length > 1"
            :key="itemKey"
            aria-label="Join to"
            @change="study.add((to) => join(to, item!, chosenIn($event)))"
          >
            <option value="" selected disabled>Join to…</option>
            <option v-for="id in idsOf(item.list).filter((other) => other !== item?.id)" :key="id" :value="id">
              {{ id }}
            </option>
          </select>
        </div>
      </div>
    </div>

    <ul v-if="elsewhere.length > 0" class="stack close padded small problems" aria-label="To correct">
      <li v-for="problem in elsewhere.slice(0, MOST_PROBLEMS)" :key="problem.place">
        <button type="button" class="plain" @click="study.selected = problem.item">
          <strong>{{ problem.place }}:</strong> {{ problem.message }}
        </button>
      </li>
      <li v-if="elsewhere.length > MOST_PROBLEMS">And {{ elsewhere.length - MOST_PROBLEMS }} more.</li>
    </ul>
  </section>
</template>

<style scoped>
header {
  gap: var(--space-1);
  padding: var(--space-1) var(--space-3);
  border-bottom: 1px solid var(--border);
}

select {
  max-width: 100%;
  height: 1.85rem;
}

header select {
  font-weight: var(--weight-strong);
}

.body {
  overflow-y: auto;
}

details,
.attached {
  margin-top: var(--space-2);
  padding-top: var(--space-2);
  border-top: 1px solid var(--border);
}

summary {
  font-size: var(--text-sm);
  font-weight: var(--weight-medium);
  cursor: pointer;
}

.link {
  color: var(--accent);
}

.problems {
  background: var(--high-soft);
}
</style>
