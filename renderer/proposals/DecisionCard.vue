<script setup lang="ts">
import { computed } from 'vue';
import type { Proposal, ProposalOption } from '../../electron/protocol/records.ts';
import type { ConsoleState } from '../../electron/protocol/state.ts';
import { titleOf, violationsText } from '../captions.ts';
import { isOverload } from '../diagram/conditions.ts';
import { percent } from '../format.ts';
import { cautionsOf } from './effects.ts';
import { benefitText, reasonsOf } from './rationale.ts';
import { leadingRisks, noRiskText, risksOf } from './risks.ts';
import { stagesOf } from './stages.ts';
import AppNotice from '../ui/AppNotice.vue';
import FlaggedValue from '../ui/FlaggedValue.vue';

const props = defineProps<{ state: ConsoleState; proposal: Proposal; option: ProposalOption; notAdvised: boolean }>();

const reasons = computed(() => reasonsOf(props.proposal, props.option));
const benefit = computed(() => benefitText(props.option));
const violations = computed(() => props.option.after?.violations ?? []);
const cautions = computed(() => cautionsOf(props.state, props.option));
const risks = computed(() => risksOf(props.option));
const leading = computed(() => leadingRisks(risks.value));
const stages = computed(() => stagesOf(props.option.steps));
</script>

<template>
  <div class="stack decision" role="group" aria-label="Decision">
    <h3 :class="{ long: option.operations.length > 1 }">{{ titleOf(option.operations) }}</h3>
    <AppNotice v-if="option.obstacle" tone="medium" title="It cannot be approved.">{{ option.obstacle }}</AppNotice>
    <AppNotice v-else-if="violations.length > 0" tone="medium" title="Violation afterwards:">
      {{ violationsText(violations) }}.
    </AppNotice>
    <AppNotice v-else-if="notAdvised" tone="medium" title="Not advised:">it does not keep N-1 security.</AppNotice>
    <AppNotice v-if="cautions.length > 0" tone="medium">{{ cautions.join(' ') }}</AppNotice>
    <dl>
      <template v-if="reasons.length > 0">
        <dt class="caption">Why</dt>
        <dd :class="{ urgent: option.relieves.length > 0 }">{{ reasons.join(' ') }}</dd>
      </template>
      <template v-if="benefit">
        <dt class="caption">Benefit</dt>
        <dd>
          <strong class="amount">{{ benefit.amount }}</strong>
          <p class="small">{{ benefit.detail }}</p>
        </dd>
      </template>
      <template v-if="option.after && (risks.length > 0 || (!option.obstacle && violations.length === 0))">
        <dt class="caption">Risk</dt>
        <dd>
          <p v-for="({ text }, place) in leading" :key="text" class="small">
            <FlaggedValue abnormal class="risk">{{ text }}</FlaggedValue>
            <span v-if="place === leading.length - 1 && risks.length > leading.length" class="muted">
              {{ ' ' }}{{ risks.length - leading.length }}&nbsp;more&nbsp;below.
            </span>
          </p>
          <p v-if="risks.length === 0">{{ noRiskText(option) }}</p>
        </dd>
      </template>
      <template v-if="stages.length > 0">
        <dt class="caption">Steps</dt>
        <dd>
          <ol class="small" aria-label="Steps in brief">
            <li v-for="{ numbers, name, loading } in stages" :key="numbers">
              <span class="muted">{{ numbers }}</span>
              <span>{{ name }}</span>
              <FlaggedValue v-if="loading > 0" :abnormal="isOverload(loading, 1)" title="Planned loading">
                ≈ {{ percent(loading) }}
              </FlaggedValue>
            </li>
          </ol>
        </dd>
      </template>
    </dl>
  </div>
</template>

<style scoped>
.decision {
  gap: var(--space-2);
  line-height: 1.2;
  overflow-wrap: anywhere;
}

h3 {
  font-size: var(--text-xl);
  line-height: 1.15;
}

h3.long {
  font-size: var(--text-lg);
}

dl {
  display: grid;
  grid-template-columns: max-content minmax(0, 1fr);
  gap: var(--space-2);
  align-items: baseline;
}

.urgent {
  font-weight: var(--weight-strong);
}

.amount {
  font-size: var(--text-lg);
}

p > .risk {
  font-weight: var(--weight-medium);
  white-space: normal;
}

li {
  display: grid;
  grid-template-columns: 1.9rem minmax(0, 1fr) max-content;
  gap: var(--space-1);
}
</style>
