<script setup lang="ts">
import { useId } from 'vue';
import type { ProposalOption } from '../../electron/protocol/records.ts';
import { mw, perHour } from '../format.ts';
import { useSteadyList } from '../ui/steady-list.ts';
import { titleOf } from '../captions.ts';
import { reliefOf } from './effects.ts';
import { risksInBrief } from './risks.ts';

const props = defineProps<{ options: ProposalOption[] }>();
const chosenId = defineModel<string>({ required: true });

const savingOf = (option: ProposalOption): string => {
  const { savingMw, savingPerH } = option;
  return (
    reliefOf(option).at(0)?.verb.toLowerCase() ?? (savingPerH === undefined ? mw(savingMw, 2) : perHour(savingPerH))
  );
};

const group = useId();
const { places, hand } = useSteadyList(
  () => props.options,
  ({ id }) => id,
);
</script>

<template>
  <fieldset v-if="places.length > 1" v-on="hand">
    <legend class="row caption"><span class="grow">Alternatives, the recommended first</span>Saving</legend>
    <label v-for="{ key, item, gone } in places" :key class="row choice">
      <input v-model="chosenId" type="radio" :name="group" :value="key" :disabled="gone" />
      <span class="grow words small">
        <span>{{ titleOf(item.operations) }}</span>
        <span class="nowrap">{{ gone ? 'withdrawn' : item.obstacle ? 'no safe sequence' : savingOf(item) }}</span>
        <span :class="['full-width', 'risks', risksInBrief(item) ? 'some' : 'muted']">
          {{ risksInBrief(item) || (item.after ? 'No added risk' : '') }}
        </span>
      </span>
    </label>
  </fieldset>
</template>

<style scoped>
fieldset {
  flex: none;
  padding: var(--space-2) var(--space-1) var(--space-1);
  border-top: 1px solid var(--border);
}

legend {
  float: left;
  width: 100%;
  padding: 0 var(--space-2) 0.15rem;
}

label {
  clear: left;
  min-height: 2.4rem;
  padding: 0.1rem var(--space-2);
}

.words {
  display: grid;
  grid-template-columns: minmax(0, 1fr) max-content;
  column-gap: var(--space-2);
  line-height: 1.15;
  overflow-wrap: anywhere;
}

.risks {
  font-size: var(--text-xs);
}

.some {
  color: var(--medium-text);
}
</style>
