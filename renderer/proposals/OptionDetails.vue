<script setup lang="ts">
import { computed } from 'vue';
import { LOCAL_OPTIMUM } from '../../electron/protocol/local-optimum.ts';
import type { Proposal, ProposalOption } from '../../electron/protocol/records.ts';
import type { ConsoleState } from '../../electron/protocol/state.ts';
import { redispatchOf } from './effects.ts';
import { gapText } from './optimality.ts';
import { risksOf } from './risks.ts';
import ContingencyChanges from '../contingencies/ContingencyChanges.vue';
import RedispatchTable from '../operating/RedispatchTable.vue';
import BeforeAndAfter from './BeforeAndAfter.vue';
import StepList from './StepList.vue';

const props = defineProps<{ state: ConsoleState; proposal: Proposal; option: ProposalOption }>();

const moves = computed(() => redispatchOf(props.state, props.option));
const risks = computed(() => risksOf(props.option));
const comparison = computed(() => {
  const { before, after, contingencies } = props.option;
  return after && contingencies && { before, after, changes: contingencies };
});
</script>

<template>
  <div>
    <details v-if="comparison || risks.length > 0">
      <summary>Contingencies and risks</summary>
      <div class="stack close">
        <ContingencyChanges v-if="comparison" :comparison />
        <ul v-if="risks.length > 0" class="small" aria-label="Risks">
          <li v-for="{ text } in risks" :key="text" class="list-row">{{ text }}</li>
        </ul>
      </div>
    </details>
    <details v-if="option.steps.length > 0">
      <summary>Redispatch and steps</summary>
      <div class="stack close">
        <RedispatchTable v-if="moves" :moves from="Now" to="Final" />
        <StepList :steps="option.steps" />
      </div>
    </details>
    <details>
      <summary>Dispatch before and after</summary>
      <div class="stack close">
        <BeforeAndAfter :option />
        <p v-if="proposal.gap !== undefined" class="muted small">{{ gapText(state, proposal.gap) }}</p>
        <p v-else-if="state.wholeCase" class="muted small">{{ LOCAL_OPTIMUM }}</p>
      </div>
    </details>
  </div>
</template>

<style scoped>
details {
  border-top: 1px solid var(--border);
}

summary {
  padding: 0.3rem 0;
  font-size: var(--text-sm);
  font-weight: var(--weight-medium);
  cursor: pointer;
}

details > div {
  padding-bottom: var(--space-3);
}
</style>
