<script setup lang="ts">
import { computed } from 'vue';
import type { Alarm } from '../../electron/protocol/records.ts';
import { useCommandStore } from '../stores/commands.ts';
import { useScreenStore } from '../stores/screen.ts';
import { awaitsAcknowledgement } from './alarm-order.ts';
import AppButton from '../ui/AppButton.vue';

const props = defineProps<{ alarms: readonly Alarm[] }>();

const screen = useScreenStore();
const commands = useCommandStore();
const alarmIds = computed(() => props.alarms.filter(awaitsAcknowledgement).map(({ id }) => id));
// Not `disabled`, which would drop the keyboard's focus once it has been pressed.
const unavailable = computed(() => screen.readOnly || alarmIds.value.length === 0);

function acknowledge(): void {
  if (!unavailable.value) void commands.send({ type: 'acknowledge', alarmIds: alarmIds.value });
}
</script>

<template>
  <AppButton small :aria-disabled="unavailable" @click="acknowledge"><slot>Acknowledge</slot></AppButton>
</template>
