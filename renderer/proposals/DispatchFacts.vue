<script setup lang="ts">
import { computed } from 'vue';
import { LOCAL_OPTIMUM } from '../../electron/protocol/local-optimum.ts';
import { type ConsoleState, savingMw } from '../../electron/protocol/state.ts';
import { duration, energy, money, mw, percent, perHour } from '../format.ts';
import { TERMS } from '../help/terms.ts';
import { costText } from '../contingencies/security-summary.ts';
import { deliveryText, statusName } from './optimality.ts';
import FactList from '../ui/FactList.vue';

const props = defineProps<{ state: ConsoleState; forWhatIsLeft: boolean }>();

function saving(state: ConsoleState): string | undefined {
  const { noSwitchingLossMw, savingPerH } = state.dispatch ?? {};
  if (state.account) return savingPerH === undefined ? undefined : perHour(savingPerH);
  return noSwitchingLossMw === undefined ? undefined : mw(savingMw(state), 2);
}

const meanings = computed(() => ({ ...TERMS, ...(props.state.wholeCase && { 'Set-points': LOCAL_OPTIMUM }) }));

const facts = computed(() => {
  const { dispatch, account } = props.state;
  return (
    dispatch && {
      'Set-points': `${props.forWhatIsLeft && dispatch.status !== 'emergency' ? 'For the load that is left' : statusName(props.state, dispatch.status)}, ${deliveryText(props.state)}`,
      'Solved in': duration(dispatch.solveMs),
      'Loss at these set-points': mw(dispatch.lossMw, 2),
      ...(dispatch.economics && {
        Cost: perHour(dispatch.economics.costPerH),
        Curtailed: mw(dispatch.economics.curtailedMw, 1),
        'Schedule deviation': mw(dispatch.economics.deviationMw, 1),
      }),
      'Saved by switching': saving(props.state),
      'Cost of security': costText(props.state.security?.screening?.cost),
      'Disturbance margin': dispatch.heldBand === undefined ? undefined : percent(dispatch.heldBand),
      'Energy lost this session': energy(props.state.energy.lostMwh),
      'Curtailed this session': account && energy(account.curtailedMwh),
      'Missed savings': account ? money(account.costPassedUp) : energy(props.state.energy.passedUpMwh),
    }
  );
});
</script>

<template>
  <div v-if="facts">
    <h3 class="caption legend">Last dispatch</h3>
    <FactList :facts :meanings />
  </div>
</template>
