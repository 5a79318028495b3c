<script setup lang="ts">
import { Search } from '@lucide/vue';
import { useEventListener } from '@vueuse/core';
import { computed, nextTick, ref, useId, useTemplateRef, watch } from 'vue';
import { capitalised } from '../../solver/case/wording.ts';
import { keyOf, type Target, targetsNamed } from './elements.ts';
import AppButton from '../ui/AppButton.vue';

const props = defineProps<{ targets: Target[] }>();
const emit = defineEmits<{ found: [target: Target] }>();

const MOST_LISTED = 7;

const id = useId();
const root = useTemplateRef('root');
const open = ref(false);
const text = ref('');
const place = ref(0);
const matches = computed(() => targetsNamed(props.targets, text.value));
const listed = computed(() => matches.value.slice(0, MOST_LISTED));
watch(text, () => (place.value = 0));

async function begin(): Promise<void> {
  open.value = true;
  await nextTick();
  const field = root.value?.querySelector('input');
  field?.focus();
  field?.select();
}

function step(by: 1 | -1): void {
  place.value = (place.value + by + listed.value.length) % listed.value.length || 0;
}

function choose(target: Target | undefined): void {
  if (target) emit('found', target);
}

function onKey(event: KeyboardEvent): void {
  if (!(event.ctrlKey || event.metaKey) || event.key?.toLowerCase() !== 'f') return;
  if (document.querySelector('dialog[open]')) return;
  event.preventDefault();
  void begin();
}
useEventListener('keydown', onKey);
</script>

<template>
  <div ref="root">
    <AppButton small :icon="Search" label="Find an element" @click="begin" />
    <div v-if="open" class="finder">
      <ul v-if="listed.length > 0" :id role="listbox" aria-label="Elements found">
        <li
          v-for="(target, index) in listed"
          :id="`${id}-${index}`"
          :key="keyOf(target.element)"
          class="row"
          role="option"
          :aria-selected="index === place"
          @mousedown.prevent
          @click="choose(target)"
        >
          <strong class="grow truncate">{{ target.element.id }}</strong>
          <span class="muted small">{{ capitalised(target.element.kind) }}</span>
        </li>
      </ul>
      <p v-if="text.trim() && matches.length === 0" class="muted small" role="status">No element has such a name.</p>
      <p v-else-if="matches.length > MOST_LISTED" class="muted small">
        {{ matches.length - MOST_LISTED }} more: type on
      </p>
      <input
        v-model="text"
        role="combobox"
        aria-label="Name of an element"
        placeholder="Bus, line, converter, generator or load"
        maxlength="300"
        autocomplete="off"
        :aria-expanded="listed.length > 0"
        :aria-controls="listed.length > 0 ? id : undefined"
        :aria-activedescendant="listed.length > 0 ? `${id}-${place}` : undefined"
        @keydown.down.prevent="step(1)"
        @keydown.up.prevent="step(-1)"
        @keydown.enter.prevent="choose(listed[place])"
        @keydown.esc.stop="root?.querySelector('button')?.focus()"
        @blur="open = false"
      />
    </div>
  </div>
</template>

<style scoped>
.finder {
  position: absolute;
  right: calc(100% + var(--space-2));
  bottom: 0;
  width: 22rem;
  padding: var(--space-1);
  border: 1px solid var(--border-strong);
  border-radius: var(--radius);
  background: var(--surface-raised);
  box-shadow: var(--shadow);
}

ul {
  max-height: calc(100cqh - 5.5rem);
  overflow-y: auto;
}

input {
  width: 100%;
  margin-top: var(--space-1);
}

li,
p {
  padding: var(--space-1) var(--space-2);
}

li {
  cursor: pointer;
}

li:hover {
  background: var(--surface-hover);
}

li[aria-selected='true'] {
  background: var(--accent-soft);
}
</style>
