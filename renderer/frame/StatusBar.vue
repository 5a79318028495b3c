<script setup lang="ts">
import { computed } from 'vue';
import { type ConsoleState, dataAgeMs } from '../../electron/protocol/state.ts';
import { calendarDate, clockTime } from '../../electron/protocol/times.ts';
import { duration, energy, money, mw, NO_VALUE, percent, wholeDuration } from '../format.ts';
import { gapLabel } from '../proposals/optimality.ts';
import { useCommandStore } from '../stores/commands.ts';
import { useLiveStore } from '../stores/live.ts';
import { type DialogName, useNavigationStore } from '../stores/navigation.ts';
import { useScreenStore } from '../stores/screen.ts';
import { ENDPOINT_NAMES, MARGIN_CHOICES, METHOD_CHOICES, MODE_NAMES } from '../captions.ts';
import StatusCell from './StatusCell.vue';

const props = defineProps<{ state: ConsoleState }>();

const live = useLiveStore();
const screen = useScreenStore();
const commands = useCommandStore();
const navigation = useNavigationStore();

const plant = computed(() => (props.state.plant.kind === 'rig' ? `Rig · ${props.state.plant.name}` : 'Emulator'));

const link = computed(() => {
  const { endpoints } = props.state;
  if (screen.outOfTouch) return { value: 'Unknown', abnormal: true };
  const notUp = endpoints.filter(({ state }) => state !== 'up');
  if (notUp.length === 0) return { value: endpoints.length > 0 ? 'Up' : ENDPOINT_NAMES.connecting };
  const upCount = endpoints.length - notUp.length;
  const value = upCount > 0 ? `${upCount} of ${endpoints.length} up` : ENDPOINT_NAMES[notUp[0].state];
  return { value, abnormal: notUp.some(({ state }) => state !== 'connecting') };
});

const solver = computed(() => {
  const { dispatch, search, settings, mode } = props.state;
  if (!dispatch) return NO_VALUE;
  // The search runs beside the dispatch, and the gap is its own.
  const shown = settings.method === 'topology' && mode === 'dispatch' && search?.gap !== undefined && search;
  return shown ? `${duration(shown.solveMs)} · ${percent(shown.gap, 2)}` : duration(dispatch.solveMs);
});

const lossLabel = computed(() => {
  const sigmaMw = props.state.goodReading?.lossSigmaMw;
  return sigmaMw ? `Loss ± ${mw(2 * sigmaMw, 1)}` : 'Loss';
});

const utcMs = computed(() => props.state.at.utcMs + screen.nowMs - props.state.at.elapsedMs);
const speed = computed(() => (screen.replaying ? 1 : (live.view?.live?.speed ?? 1)));

const opens = (dialog: DialogName) => () => (navigation.dialog = dialog);
const ifInControl = (action: () => unknown): (() => unknown) | undefined => (screen.readOnly ? undefined : action);
</script>

<template>
  <StatusCell :label="plant" :value="state.grid.name" :width="18" wraps class="case" :on-open="opens('about-case')" />
  <StatusCell label="Link" v-bind="link" :width="7.5" />
  <StatusCell
    label="Data age"
    :value="wholeDuration(dataAgeMs(state, screen.nowMs))"
    :abnormal="screen.stale && !!state.reading"
    :width="7"
  />
  <StatusCell label="Mode" :value="MODE_NAMES[state.mode]" :width="7.5" :on-open="ifInControl(opens('mode'))" />
  <StatusCell
    :label="`Method · margin ${MARGIN_CHOICES[state.settings.margin].name.toLowerCase()}`"
    :value="METHOD_CHOICES[state.settings.method].name"
    :width="11.5"
    :on-open="ifInControl(opens('method'))"
  />
  <StatusCell :label="gapLabel(state)" :value="solver" :stale="screen.stale" :width="10.5" />
  <StatusCell :label="lossLabel" :value="mw(state.goodReading?.lossMw, 2)" :stale="screen.stale" :width="7.5" />
  <StatusCell v-if="state.account" label="Money saved" :value="money(state.account.costSaved)" :width="8.5" />
  <StatusCell v-else label="Energy saved" :value="energy(state.energy.savedMwh)" :width="8.5" />
  <StatusCell
    label="Operator"
    :value="state.operator ?? (screen.readOnly ? 'Nobody' : 'Sign in')"
    :width="9.5"
    wraps
    :on-open="ifInControl(commands.askForName)"
  />
  <StatusCell
    :label="speed === 1 ? calendarDate(utcMs) : `Simulated, ${speed}×`"
    :value="`${clockTime(utcMs)} UTC`"
    :width="9"
  />
</template>

<style scoped>
.cell.case {
  flex-grow: 6;
  flex-shrink: 100;
  min-width: 9rem;
}
</style>
