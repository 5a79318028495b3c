<script setup lang="ts">
import { computed, ref, useId, watch } from 'vue';
import { MONEY } from '../../solver/case/units.ts';
import { capitalised } from '../../solver/case/wording.ts';
import { shownUnit } from '../format.ts';
import { type Choices, type Field, textOf, valueOf } from './fields.ts';

const props = defineProps<{ field: Field; value: unknown; choices?: Choices; problem?: string }>();
const emit = defineEmits<{ change: [value: unknown] }>();

const id = useId();
/** A case is edited in its stored units, whatever the grid's size. */
const unit = computed(() => props.field.unit?.replace(MONEY, () => shownUnit(MONEY)));
const taken = computed(() => textOf(props.field, props.value));
const typed = ref(taken.value);
const isTyping = ref(false);
watch(taken, (text) => (typed.value = text));

function take(): void {
  isTyping.value = false;
  emit('change', valueOf(props.field, typed.value));
}

const ticked = computed({
  get: () => (Array.isArray(props.value) ? props.value : []),
  set: (names) => emit('change', names.length > 0 ? names : undefined),
});

function choose({ target }: Event): void {
  emit('change', props.choices?.[(target as HTMLSelectElement).selectedIndex][0]);
}

function giveUp(): void {
  typed.value = taken.value;
  take();
}

const common = computed(() => ({
  id,
  'aria-invalid': props.problem !== undefined,
  'aria-describedby': props.problem && `${id}-problem`,
}));
</script>

<template>
  <div :class="['field', { wide: choices, wider: field.text || field.series }]">
    <label :id="`${id}-label`" :for="id">{{ field.label }}</label>
    <div
      v-if="field.anyOf"
      class="ticks"
      role="group"
      :aria-labelledby="`${id}-label`"
      :aria-describedby="common['aria-describedby']"
    >
      <label v-for="name in field.anyOf" :key="name" class="row">
        <input v-model="ticked" type="checkbox" :value="name" />{{ capitalised(name) }}
      </label>
    </div>
    <input
      v-else-if="field.flag"
      v-bind="common"
      type="checkbox"
      :checked="value === true"
      @change="emit('change', value !== true)"
    />
    <select v-else-if="choices" v-bind="common" class="slim" @change="choose">
      <option v-for="([choice, name], index) in choices" :key="index" :selected="choice === value">{{ name }}</option>
    </select>
    <input
      v-else
      v-bind="common"
      v-model="typed"
      class="slim"
      :placeholder="field.blank"
      :data-typing="isTyping || undefined"
      autocomplete="off"
      spellcheck="false"
      @input="isTyping = true"
      @change="take"
      @keydown.esc="giveUp"
    />
    <span v-if="field.unit" class="muted unit">{{ unit }}</span>
    <p v-if="problem" :id="`${id}-problem`" class="problem" role="alert">{{ problem }}</p>
  </div>
</template>

<style scoped>
.field {
  display: grid;
  grid-template-columns: minmax(0, 1fr) 6.75rem 3rem;
  align-items: center;
  gap: 0 var(--space-1);
  min-height: 2.1rem;
  font-size: var(--text-sm);
}

.wider {
  grid-template-columns: 7rem minmax(0, 1fr);
}

.wide > select {
  grid-column: 2 / -1;
}

.ticks {
  display: grid;
  grid-column: 2 / -1;
  gap: var(--space-1);
  padding: var(--space-1) 0;
}

.unit {
  font-size: var(--text-xs);
  white-space: nowrap;
}

.problem {
  grid-column: 1 / -1;
  padding: var(--space-1) 0;
  color: var(--high-text);
}
</style>
