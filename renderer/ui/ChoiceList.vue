<script setup lang="ts" generic="Value extends string">
import { useId } from 'vue';
import type { Choice } from '../captions.ts';

defineProps<{ label: string; choices: Record<Value, Choice> }>();
const chosen = defineModel<Value>({ required: true });
const group = useId();
</script>

<template>
  <fieldset class="choices">
    <legend class="caption">{{ label }}</legend>
    <label v-for="[value, choice] in Object.entries<Choice>(choices)" :key="value" class="row choice">
      <input v-model="chosen" type="radio" :name="group" :value :autofocus="value === chosen" />
      <span>
        <strong>{{ choice.name }}</strong>
        <span class="muted small">{{ choice.meaning }}</span>
      </span>
    </label>
  </fieldset>
</template>

<style scoped>
strong {
  display: block;
}
</style>
