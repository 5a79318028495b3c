<script setup lang="ts">
import { computed } from 'vue';
import type { Look, SecondLook, SettledLook } from '../../electron/protocol/second-look.ts';
import type { ConsoleState } from '../../electron/protocol/state.ts';
import { money, mw, NO_VALUE, percent, perHour, pu, wholeDuration } from '../format.ts';
import AppNotice from '../ui/AppNotice.vue';
import { violationText } from '../words.ts';

const props = defineProps<{ result: SecondLook; state: ConsoleState }>();

type AnyLook = Look & Partial<Omit<SettledLook, keyof Look>>;
type Measure = [name: string, cell: (look: AnyLook) => string];

/** The solver's own relative gap: a smaller difference is none. */
const SAME_SHARE = 1e-4;
/** The losses are about a hundredth of what is paid for. */
const SAME_COST_SHARE = SAME_SHARE / 100;
const STATUSES: Record<SecondLook['status'], string> = {
  optimal: 'Proven optimal.',
  feasible: 'The best that was found; not proven optimal.',
  emergency: 'No dispatch keeps every limit; this one breaks them least.',
  flow: 'The converters follow the case’s own set-points.',
  'not-found': 'Try another margin or line status.',
};

const at = (figure: string, place?: string): string => (place ? `${figure} at ${place}` : figure);

const ECONOMIC_MEASURES: Measure[] = [
  ['Cost an hour', ({ costPerH }) => money(costPerH)],
  ['Curtailed', ({ curtailedMw }) => mw(curtailedMw, 1)],
  ['Off schedule', ({ deviationMw }) => mw(deviationMw, 1)],
];

const measures = computed<Measure[]>(() => [
  ['Loss', ({ lossMw }) => mw(lossMw, 3)],
  ...(props.state.account ? ECONOMIC_MEASURES : []),
  ['Load band held', ({ heldBand }) => percent(heldBand)],
  ['Open lines', ({ openLineIds }) => openLineIds.join(', ') || 'None'],
  ['Highest loading', ({ highestLoading }) => at(percent(highestLoading?.share), highestLoading?.lineId)],
  ['Highest voltage', ({ highestVoltage }) => at(pu(highestVoltage?.vPu), highestVoltage?.busId)],
  ['Lowest voltage', ({ lowestVoltage }) => at(pu(lowestVoltage?.vPu), lowestVoltage?.busId)],
  [
    'Worst outage',
    ({ worstOutage: worst }) => (worst?.cutOffMw ? `${mw(worst.cutOffMw)} cut` : percent(worst?.highestLoading?.share)),
  ],
  ['Load cut off', ({ cutOffMw }) => mw(cutOffMw)],
  ...props.state.grid.converters.map(({ id }, place): Measure => [id, ({ converterMw }) => mw(converterMw[place], 1)]),
]);

const looks = computed(() => [props.result.measured, props.result.dispatched, props.result.again]);
const readingAgeMs = computed(() => props.state.at.elapsedMs - props.result.readingAtMs);

const verdict = computed(() => {
  const { again, dispatched, measured } = props.result;
  const { lossMw, costPerH, cutOffMw = 0 }: AnyLook = dispatched ?? measured;
  if (!again) return 'No dispatch was found.';
  if (again.cutOffMw > cutOffMw) return `${mw(again.cutOffMw)} of load would be cut off.`;
  if (!lossMw) return `The loss would be ${mw(again.lossMw, 3)}.`;
  const what = dispatched ? 'was dispatched' : 'was measured';
  if (costPerH !== undefined && again.costPerH !== undefined) {
    const more = again.costPerH - costPerH;
    if (Math.abs(more) <= SAME_COST_SHARE * Math.abs(costPerH)) return `The same cost as ${what}.`;
    return `${perHour(Math.abs(more))} ${more > 0 ? 'more' : 'less'} than ${what}.`;
  }
  const moreMw = again.lossMw - lossMw;
  if (Math.abs(moreMw) < SAME_SHARE * lossMw) return `The same loss as ${what}.`;
  const size = `${mw(Math.abs(moreMw), 3)} (${percent(Math.abs(moreMw) / lossMw, 1)})`;
  return `${size} ${moreMw > 0 ? 'more' : 'less'} loss than ${what}.`;
});
</script>

<template>
  <AppNotice :tone="result.again?.violations.length === 0 ? 'accent' : 'medium'" :title="verdict">
    {{ STATUSES[result.status] }}
    <ul>
      <li v-for="(violation, index) in result.again?.violations" :key="index">{{ violationText(violation) }}</li>
    </ul>
  </AppNotice>
  <AppNotice v-if="readingAgeMs > 1000 * state.settings.staleAfterS" tone="medium">
    This rests on the last good reading, which was {{ wholeDuration(readingAgeMs) }} old.
  </AppNotice>
  <table class="table" aria-label="What was done, and the second look">
    <thead>
      <tr>
        <th>Figure</th>
        <th v-for="title in ['Measured', 'As dispatched', 'Second look']" :key="title" class="number">{{ title }}</th>
      </tr>
    </thead>
    <tbody>
      <tr v-for="([name, cell], row) in measures" :key="row">
        <th scope="row">{{ name }}</th>
        <td v-for="(look, column) in looks" :key="column" class="number">{{ look ? cell(look) : NO_VALUE }}</td>
      </tr>
    </tbody>
  </table>
</template>

<style scoped>
.table :is(th, td) {
  height: 1.85rem;
}

.table thead th {
  position: static;
}

.table td.number {
  white-space: normal;
}

td:last-child {
  font-weight: var(--weight-strong);
}
</style>
