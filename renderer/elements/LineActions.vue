<script setup lang="ts">
import { Lock, LockOpen } from '@lucide/vue';
import { computed, ref } from 'vue';
import { ratedLimitMw } from '../../electron/protocol/operating-case.ts';
import type { ConsoleState } from '../../electron/protocol/state.ts';
import type { Line } from '../../solver/case/case.ts';
import { useCommandStore } from '../stores/commands.ts';
import AppButton from '../ui/AppButton.vue';
import LockDialog from './LockDialog.vue';
import OverrideAction from './OverrideAction.vue';
import ReleaseDialog from './ReleaseDialog.vue';

const props = defineProps<{ state: ConsoleState; line: Line }>();

const commands = useCommandStore();
const dialog = ref<'lock' | 'release'>();
const asking = ref(false);

const lock = computed(() => props.state.locks.find(({ lineId }) => lineId === props.line.id));
const breaker = computed(() => props.state.reading?.snapshot.breakers[props.state.grid.lines.indexOf(props.line)]);
const ratedMw = computed(() => ratedLimitMw(props.state.grid, props.line));
const action = computed(() => (breaker.value === 'open' ? 'close' : 'open'));

async function askToSwitch(): Promise<void> {
  if (asking.value) return;
  asking.value = true;
  await commands.send({ type: 'request-switch', operations: [{ lineId: props.line.id, action: action.value }] });
  asking.value = false;
}
</script>

<template>
  <AppButton
    v-if="line.switchable"
    small
    :disabled="!!lock"
    :aria-disabled="asking"
    :title="lock && 'Release the lock first'"
    @click="askToSwitch"
  >
    Ask to {{ action }}
  </AppButton>
  <AppButton
    v-if="lock || line.switchable"
    small
    :icon="lock ? LockOpen : Lock"
    @click="dialog = lock ? 'release' : 'lock'"
  >
    {{ lock ? 'Release' : 'Lock' }}
  </AppButton>
  <OverrideAction
    :state
    kind="line-derate"
    :element-id="line.id"
    :present-mw="ratedMw < Infinity ? ratedMw : undefined"
  />
  <LockDialog v-if="dialog === 'lock'" :line-id="line.id" :closed="breaker !== 'open'" @close="dialog = undefined" />
  <ReleaseDialog v-if="dialog === 'release' && lock" :lock @close="dialog = undefined" />
</template>
