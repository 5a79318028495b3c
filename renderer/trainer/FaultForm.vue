<script setup lang="ts">
import { computed, ref } from 'vue';
import type { GridCase } from '../../solver/case/case.ts';
import { shownUnit, toStored } from '../format.ts';
import { useCommandStore } from '../stores/commands.ts';
import { useScreenStore } from '../stores/screen.ts';
import { useToastStore } from '../stores/toasts.ts';
import type { FaultKind } from './fault-kinds.ts';
import AppButton from '../ui/AppButton.vue';

const props = defineProps<{ kind: FaultKind; grid: GridCase }>();

const screen = useScreenStore();
const commands = useCommandStore();
const toasts = useToastStore();
const targets = computed(() => props.kind.targets(props.grid));
const chosen = ref(0);
const amount = ref(props.kind.amount?.initial ?? 0);

async function inject(): Promise<void> {
  const target = targets.value[chosen.value];
  if (
    await commands.send({
      type: 'inject-fault',
      fault: target.fault(toStored(amount.value, props.kind.amount?.unit ?? '')),
    })
  ) {
    toasts.show('done', `${props.kind.name} injected: ${target.name}`);
  }
}
</script>

<template>
  <form :aria-label="kind.name" @submit.prevent="inject">
    <div>
      <h3>{{ kind.name }}</h3>
      <p class="muted small">{{ kind.effect }}</p>
    </div>
    <select v-model="chosen" aria-label="Element" :disabled="screen.readOnly || targets.length < 2">
      <option v-for="({ name }, index) in targets" :key="index" :value="index">{{ name }}</option>
    </select>
    <div class="row">
      <template v-if="kind.amount">
        <input
          v-model.number="amount"
          type="number"
          step="any"
          required
          :min="kind.amount.least"
          :aria-label="`${kind.amount.label}, ${shownUnit(kind.amount.unit)}`"
          :disabled="screen.readOnly"
        />
        <span class="muted small">{{ shownUnit(kind.amount.unit) }}</span>
      </template>
    </div>
    <AppButton type="submit" :disabled="screen.readOnly || targets.length === 0">Inject</AppButton>
  </form>
</template>

<style scoped>
form {
  display: grid;
  grid-template-columns: minmax(0, 1fr) 14rem 8rem auto;
  gap: var(--space-3);
  align-items: center;
  padding: var(--space-2) var(--space-3);
}

form + form {
  border-top: 1px solid var(--border);
}

input {
  width: 5.5rem;
  text-align: right;
}
</style>
