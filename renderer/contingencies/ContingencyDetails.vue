<script setup lang="ts">
import { computed } from 'vue';
import { remedySteps } from '../../electron/protocol/security.ts';
import { capitalised, nameSome } from '../../solver/case/wording.ts';
import { peakLoadingOf } from '../../solver/model/limits.ts';
import { kv, mw, percent, shownUnits } from '../format.ts';
import { useScreenStore } from '../stores/screen.ts';
import { violationText } from '../captions.ts';
import { type ContingencyRow, VERDICT_NAMES } from './contingency-rows.ts';
import { loadingText } from './effect-text.ts';
import AppButton from '../ui/AppButton.vue';
import FactList from '../ui/FactList.vue';

const props = defineProps<{ row: ContingencyRow }>();
const emit = defineEmits<{ exempt: [] }>();

const screen = useScreenStore();
const steps = computed(() =>
  props.row.remedy ? remedySteps(props.row.remedy, shownUnits.value).map(capitalised) : [],
);
const noRemedy = computed(() => {
  const { remedy, verdict } = props.row;
  if (remedy)
    return remedy.kind === 'none'
      ? 'None was found within the time limit. It is tried again.'
      : 'The next dispatch needs no notable redispatch.';
  if (verdict === 'insecure' || verdict === 'marginal') return 'None has been calculated so far.';
  return verdict === 'cuts-load'
    ? 'No switch is known that would restore it.'
    : 'None is prepared, since every short-term limit holds.';
});
const facts = computed(() => {
  const { collapsedBusIds, cutOffMw, islandedBusIds = [], lostInfeedMw, lostInfeedConverterId } = props.row;
  const { highestLoading, highestReturnLoading: back, highestNeutralVoltage: neutral } = props.row;
  return {
    Collapses: nameSome(collapsedBusIds) || undefined,
    'Load cut off': cutOffMw > 0 ? mw(cutOffMw) : undefined,
    Islanded: nameSome(islandedBusIds) || undefined,
    'Lost infeed': lostInfeedConverterId && `${mw(lostInfeedMw)} at ${lostInfeedConverterId}`,
    'Highest loading': loadingText(peakLoadingOf({ highestLoading })),
    'Highest return': back && `${back.lineId} at ${percent(back.share)}`,
    'Highest neutral': neutral && `${kv(neutral.kv, 2)} at ${neutral.busId}`,
  };
});
</script>

<template>
  <section class="card stack close padded details" aria-label="Contingency" tabindex="0">
    <div class="row">
      <h3 class="grow">{{ row.outage.id }}: {{ VERDICT_NAMES[row.verdict] }}</h3>
      <AppButton small :disabled="screen.readOnly" @click="emit('exempt')">
        {{ row.exemption ? 'End exemption…' : 'Exempt…' }}
      </AppButton>
    </div>
    <p v-if="row.exemption">Exempted by {{ row.exemption.operator }}: {{ row.exemption.note }}</p>
    <p v-if="row.verdict === 'marginal'">It is within its limits at this reading, and lately was not.</p>
    <div>
      <h4 class="caption">Remedy{{ row.remedy?.moves.length ? ', in power into the DC grid' : '' }}</h4>
      <p v-for="step in steps" :key="step">{{ step }}</p>
      <p v-if="steps.length === 0" class="muted">{{ noRemedy }}</p>
    </div>
    <div>
      <h4 class="caption">Consequences</h4>
      <p v-for="(violation, index) in row.violations" :key="index" class="small violation">
        {{ violationText(violation) }}
      </p>
      <FactList :facts class="small" />
    </div>
  </section>
</template>

<style scoped>
.details {
  overflow-y: auto;
}

.violation {
  color: var(--medium-text);
}
</style>
