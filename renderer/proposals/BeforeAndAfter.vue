<script setup lang="ts">
import { computed } from 'vue';
import type { ProposalOption } from '../../electron/protocol/records.ts';
import type { StudyResult } from '../../solver/advice/switch-option.ts';
import { counted } from '../../solver/case/wording.ts';
import { busVoltage, mw, NO_VALUE, percent, perHour } from '../format.ts';

const props = defineProps<{ option: ProposalOption }>();

interface Cell {
  figure: string;
  /** The element at which it is found. */
  place?: string;
}

const MEASURES: Record<string, (studyResult: StudyResult) => Cell> = {
  Loss: ({ lossMw }) => ({ figure: mw(lossMw, 2) }),
  'Highest loading': ({ highestLoading }) => ({
    figure: percent(highestLoading?.share),
    place: highestLoading && `line ${highestLoading.lineId}`,
  }),
  'Highest voltage': ({ highestVoltage }) => ({
    figure: highestVoltage ? busVoltage(highestVoltage.busId, highestVoltage.vPu) : NO_VALUE,
    place: highestVoltage && `bus ${highestVoltage.busId}`,
  }),
  'Worst outage': ({ worstOutage: outage }) => ({
    figure: outage?.cutOffMw ? `${mw(outage.cutOffMw)} cut` : percent(outage?.highestLoading?.share),
    place: outage && `losing ${outage.lineId}`,
  }),
  'Not withstood': ({ insecureOutages }) => ({
    figure: insecureOutages === undefined ? NO_VALUE : counted(insecureOutages, 'outage'),
  }),
};

const ECONOMIC_MEASURES: typeof MEASURES = {
  Cost: ({ costPerH }) => ({ figure: perHour(costPerH) }),
  Curtailed: ({ curtailedMw }) => ({ figure: mw(curtailedMw) }),
  'Off schedule': ({ deviationMw }) => ({ figure: mw(deviationMw) }),
};

const rows = computed(() =>
  Object.entries({ ...(props.option.before.costPerH !== undefined && ECONOMIC_MEASURES), ...MEASURES }).map(
    ([name, measure]) => ({
      name,
      cells: [props.option.before, props.option.after].map((studyResult): Cell =>
        studyResult ? measure(studyResult) : { figure: NO_VALUE },
      ),
    }),
  ),
);
</script>

<template>
  <table class="figures" aria-label="Before and after">
    <thead>
      <tr class="caption">
        <th>At best dispatch</th>
        <th>Before</th>
        <th>After</th>
      </tr>
    </thead>
    <tbody>
      <tr v-for="{ name, cells } in rows" :key="name">
        <th scope="row" class="muted">{{ name }}</th>
        <td v-for="({ figure, place }, index) in cells" :key="index">
          <span class="figure">{{ figure }}</span>
          <span v-if="place" class="place muted truncate" :title="place">{{ place }}</span>
        </td>
      </tr>
    </tbody>
  </table>
</template>

<style scoped>
table {
  table-layout: fixed;
}

th,
td {
  vertical-align: baseline;
}

.figure {
  font-weight: var(--weight-medium);
}

.place {
  display: block;
  padding-left: var(--space-2);
  font-size: var(--text-xs);
  line-height: 1.2;
}
</style>
