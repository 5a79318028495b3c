<script setup lang="ts">
import { computed } from 'vue';
import type { ProposalOption } from '../../electron/protocol/records.ts';
import type { StudyResult } from '../../solver/advice/switch-option.ts';
import { busVoltage, kv, mw, NO_VALUE, percent, perHour } from '../format.ts';

const props = defineProps<{ option: ProposalOption }>();

interface Cell {
  figure: string;
  /** The element at which it is found. */
  place?: string;
}

/** One that neither side has is left out. */
const MEASURES: Record<string, (studyResult: StudyResult) => Cell | undefined> = {
  Cost: ({ costPerH }) => (costPerH === undefined ? undefined : { figure: perHour(costPerH) }),
  Curtailed: ({ curtailedMw }) => (curtailedMw === undefined ? undefined : { figure: mw(curtailedMw) }),
  'Schedule deviation': ({ deviationMw }) => (deviationMw === undefined ? undefined : { figure: mw(deviationMw) }),
  Loss: ({ lossMw }) => ({ figure: mw(lossMw, 2) }),
  'Highest loading': ({ highestLoading: peak }) =>
    peak && { figure: percent(peak.share), place: `line ${peak.lineId}` },
  'Highest return': ({ highestReturnLoading: peak }) =>
    peak && { figure: percent(peak.share), place: `line ${peak.lineId}` },
  'Highest voltage': ({ highestVoltage: peak }) =>
    peak && { figure: busVoltage(peak.busId, peak.vPu), place: `bus ${peak.busId}` },
  'Highest neutral': ({ highestNeutralVoltage: peak }) =>
    peak && { figure: kv(peak.kv, 2), place: `bus ${peak.busId}` },
};

/** Older journals have only these of the contingencies. */
const OLDER_MEASURES: typeof MEASURES = {
  'Worst line outage': ({ worstOutage: outage }) =>
    outage && {
      figure: outage.cutOffMw ? `${mw(outage.cutOffMw)} cut` : percent(outage.highestLoading?.share),
      place: `losing ${outage.lineId}`,
    },
  'N-1 violations': ({ insecureOutages }) =>
    insecureOutages === undefined ? undefined : { figure: `${insecureOutages}` },
};

const rows = computed(() => {
  const { before, after } = props.option;
  return Object.entries({
    ...MEASURES,
    ...(!before.worstContingency && !after?.worstContingency && OLDER_MEASURES),
  }).flatMap(([name, measure]) => {
    const cells = [before, after].map((studyResult) => studyResult && measure(studyResult));
    return cells.some(Boolean) ? [{ name, cells: cells.map((cell): Cell => cell ?? { figure: NO_VALUE }) }] : [];
  });
});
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
