<script setup lang="ts">
import { computed } from 'vue';
import type { DispatchRecord } from '../../electron/protocol/records.ts';
import { savingMw, type ConsoleState } from '../../electron/protocol/state.ts';
import { duration, energy, mw, percent } from '../format.ts';
import { costText } from '../outages/security-summary.ts';
import FactList from '../ui/FactList.vue';

const props = defineProps<{ state: ConsoleState }>();

const STATUS_NAMES: Record<DispatchRecord['status'], string> = {
  optimal: 'Optimal',
  feasible: 'Feasible',
  emergency: 'Emergency',
};

function delivery({ mode, held, awaited, dispatch, inEffect }: ConsoleState): string {
  if (held) return 'held';
  if (mode === 'monitor') return 'not sent';
  if (dispatch?.ramping) return 'ramping';
  return awaited || inEffect?.id === dispatch?.id ? 'sent' : 'not confirmed';
}

const facts = computed(() => {
  const { dispatch } = props.state;
  return (
    dispatch && {
      'Set-points': `${STATUS_NAMES[dispatch.status]}, ${delivery(props.state)}`,
      'Solved in': duration(dispatch.solveMs),
      'Loss at these set-points': mw(dispatch.lossMw, 2),
      'Saved by switching': dispatch.noSwitchingLossMw === undefined ? undefined : mw(savingMw(props.state), 2),
      'Cost of security': costText(props.state.security?.screening?.cost),
      'Load band held': dispatch.heldBand === undefined ? undefined : percent(dispatch.heldBand),
      'Energy lost this session': energy(props.state.energy.lostMwh),
      'Saving passed up': energy(props.state.energy.passedUpMwh),
    }
  );
});
</script>

<template>
  <div v-if="facts">
    <h3 class="caption">Last dispatch</h3>
    <FactList :facts />
  </div>
</template>

<style scoped>
h3 {
  padding-bottom: var(--space-1);
}
</style>
