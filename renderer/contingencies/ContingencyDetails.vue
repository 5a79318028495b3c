<script setup lang="ts">
import { computed } from 'vue';
import { remedySteps } from '../../electron/protocol/security.ts';
import { capitalised } from '../../solver/case/wording.ts';
import { shownUnits } from '../format.ts';
import { useScreenStore } from '../stores/screen.ts';
import { violationText } from '../captions.ts';
import { type ContingencyRow, VERDICT_NAMES } from './contingency-rows.ts';
import { effectText } from './security-summary.ts';
import AppButton from '../ui/AppButton.vue';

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
      : 'The next dispatch needs no notable move.';
  if (verdict === 'secure') return 'None is prepared, since every short-term limit holds.';
  return verdict === 'cuts-load' ? 'No switch is known that would restore it.' : 'None has been worked out so far.';
});
</script>

<template>
  <section class="card stack close padded details" aria-label="Outage" tabindex="0">
    <div class="row">
      <h3 class="grow">{{ row.outage.id }}: {{ VERDICT_NAMES[row.verdict].toLowerCase() }}</h3>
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
      <h4 class="caption">{{ row.violations.length > 0 ? 'Beyond short-term limits' : 'Afterwards' }}</h4>
      <p v-if="row.violations.length === 0 || row.cutOffMw > 0">{{ capitalised(effectText(row)) }}</p>
      <p v-for="(violation, index) in row.violations" :key="index" class="small violation">
        {{ violationText(violation) }}
      </p>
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
