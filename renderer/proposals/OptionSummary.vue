<script setup lang="ts">
import { computed } from 'vue';
import { benefitOf } from '../../electron/protocol/benefit.ts';
import type { ProposalOption } from '../../electron/protocol/records.ts';
import { nameOutages } from '../../electron/protocol/security.ts';
import type { ConsoleState } from '../../electron/protocol/state.ts';
import { titleOf, violationsText } from '../captions.ts';
import { mw, mwh, percent, perHour } from '../format.ts';
import { cautionsOf, redispatchInBrief, redispatchOf, reliefOf } from './effects.ts';
import { risksOf } from './risks.ts';
import AppNotice from '../ui/AppNotice.vue';
import FlaggedValue from '../ui/FlaggedValue.vue';

const props = defineProps<{ state: ConsoleState; option: ProposalOption; notAdvised: boolean }>();

const HOURS_A_DAY = 24;
const RISKS_IN_VIEW = 4;
const amountMw = computed(() => Math.abs(props.option.savingMw));
const curtailment = computed(() => {
  const { lessCurtailedMw: lessMw } = benefitOf(props.option);
  if (!lessMw) return undefined;
  if (lessMw < 0) return `Curtails ${mw(-lessMw)} more`;
  const isEnded = mw(props.option.after?.curtailedMw) === mw(0);
  return isEnded ? `Ends ${mw(props.option.before.curtailedMw)} of curtailment` : `Curtails ${mw(lessMw)} less`;
});
const moves = computed(() => redispatchOf(props.state, props.option));
const isUrgent = computed(() => props.option.relieves.length > 0);
const violations = computed(() => props.option.after?.violations ?? []);
const risks = computed(() => risksOf(props.option));
</script>

<template>
  <h3 :class="{ long: option.operations.length > 1 }">{{ titleOf(option.operations) }}</h3>
  <p v-for="{ verb, text } in reliefOf(option)" :key="verb" class="lead">{{ verb }} {{ text }}</p>
  <AppNotice v-for="caution in cautionsOf(state, option)" :key="caution" tone="medium">{{ caution }}</AppNotice>
  <AppNotice v-if="option.obstacle" tone="medium" title="It cannot be approved.">{{ option.obstacle }}</AppNotice>
  <AppNotice v-else-if="violations.length > 0" tone="medium" title="A limit is broken afterwards:">
    {{ violationsText(violations) }}.
  </AppNotice>
  <AppNotice v-else-if="notAdvised" tone="medium" title="Not advised:">
    N-1 is asked for, and this switch is not found to keep the grid as secure as it is.
  </AppNotice>
  <dl>
    <template v-if="option.secures">
      <dt class="caption">Secures</dt>
      <dd>
        <strong>The loss of {{ nameOutages(option.secures) }}</strong>
      </dd>
    </template>
    <template v-if="option.after && !isUrgent">
      <dt class="caption">{{ (option.savingPerH ?? option.savingMw) < 0 ? 'Costs' : 'Saves' }}</dt>
      <dd v-if="option.savingPerH !== undefined">
        <strong class="amount">{{ perHour(Math.abs(option.savingPerH)) }}</strong>
        <p v-if="curtailment">{{ curtailment }}</p>
        <p class="muted">The DC grid loses {{ mw(amountMw, 2) }} {{ option.savingMw < 0 ? 'more' : 'less' }}</p>
      </dd>
      <dd v-else>
        <strong class="amount">{{ mw(amountMw, 2) }}</strong>
        <p class="muted">
          {{ percent(Math.abs(option.savingShare), 1) }} of the loss · {{ mwh(HOURS_A_DAY * amountMw) }} a day
        </p>
      </dd>
    </template>
    <template v-if="moves?.length">
      <dt class="caption">Moves</dt>
      <dd>{{ redispatchInBrief(moves) }}</dd>
    </template>
    <template v-if="option.after && (risks.length > 0 || (!option.obstacle && violations.length === 0))">
      <dt class="caption">Risks</dt>
      <dd>
        <p v-for="risk in risks.slice(0, RISKS_IN_VIEW)" :key="risk">
          <FlaggedValue abnormal class="risk">{{ risk }}</FlaggedValue>
        </p>
        <details v-if="risks.length > RISKS_IN_VIEW">
          <summary>{{ risks.length - RISKS_IN_VIEW }} more</summary>
          <p v-for="risk in risks.slice(RISKS_IN_VIEW)" :key="risk">
            <FlaggedValue abnormal class="risk">{{ risk }}</FlaggedValue>
          </p>
        </details>
        <p v-if="risks.length === 0">No added overload on the way or after an outage.</p>
      </dd>
    </template>
  </dl>
</template>

<style scoped>
h3 {
  font-size: var(--text-2xl);
  line-height: 1.15;
}

h3.long {
  font-size: var(--text-xl);
}

dl {
  display: grid;
  grid-template-columns: 3.6rem minmax(0, 1fr);
  gap: var(--space-2);
  align-items: baseline;
}

p > .risk {
  font-size: var(--text-sm);
  font-weight: var(--weight-medium);
  white-space: normal;
}

.amount {
  font-size: var(--text-xl);
  line-height: 1.15;
}
</style>
