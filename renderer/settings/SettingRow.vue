<script setup lang="ts">
import { computed, useId } from 'vue';
import { shownUnit, toShown, toStored } from '../format.ts';
import { isValid, rangeText, type SettingField } from './setting-fields.ts';

const props = defineProps<{ field: SettingField; changed: boolean }>();
const value = defineModel<string | number>({ required: true });
const id = useId();

const unit = computed(() => props.field.unit ?? '');
const shown = computed({
  get: () => (typeof value.value === 'number' ? toShown(value.value, unit.value) : value.value),
  set: (typed) => (value.value = typeof typed === 'number' ? toStored(typed, unit.value) : typed),
});
const range = computed(() => {
  const stored = props.field.range;
  return stored && { ...stored, least: toShown(stored.least, unit.value), most: toShown(stored.most, unit.value) };
});
</script>

<template>
  <div :class="['list-row', 'setting', { changed }]">
    <label :for="id">
      {{ field.title }}<span v-if="field.unit" class="visually-hidden">, {{ shownUnit(unit) }}</span>
      <span v-if="changed" class="caption"> changed</span>
    </label>
    <select v-if="field.choices" :id v-model="value">
      <option v-for="(choice, key) in field.choices" :key :value="key">{{ choice.name }}</option>
    </select>
    <template v-else-if="range">
      <input
        :id
        v-model.number="shown"
        type="number"
        :step="range.whole ? 1 : 'any'"
        :min="range.least"
        :max="range.most"
        :title="`Takes ${rangeText(range)}`"
        :aria-invalid="!isValid(field.key, value)"
      />
      <span class="muted small" aria-hidden="true">{{ shownUnit(unit) }}</span>
      <p v-if="!isValid(field.key, value)" class="small full-width problem" role="alert">
        Enter {{ rangeText(range) }}.
      </p>
    </template>
  </div>
</template>

<style scoped>
.setting {
  position: relative;
  display: grid;
  grid-template-columns: minmax(0, 1fr) 6.5rem 3rem;
  gap: 0 var(--space-2);
  align-items: center;
}

input {
  text-align: right;
}

select {
  grid-column: span 2;
}

.changed :is(input, select) {
  background: var(--accent-soft);
}

.changed .caption {
  color: var(--accent);
}

.problem {
  color: var(--high-text);
}
</style>
