<script setup lang="ts">
import { soundAlarm } from '../alarms/alarm-sound.ts';
import { usePreferenceStore } from '../stores/preferences.ts';
import AppButton from '../ui/AppButton.vue';
import SegmentedChoice from '../ui/SegmentedChoice.vue';

const preferences = usePreferenceStore();

const THEMES = [
  { value: 'light', name: 'Light' },
  { value: 'dark', name: 'Dark' },
] as const;
</script>

<template>
  <div class="row line">
    <span class="grow">Theme</span>
    <SegmentedChoice v-model="preferences.theme" label="Theme" :choices="THEMES" />
  </div>
  <div class="row line">
    <span class="grow">Sound for high-priority alarms</span>
    <AppButton small @click="soundAlarm">Try it</AppButton>
  </div>
</template>

<style scoped>
.line {
  height: calc(var(--control-height) + var(--space-2) + 1px);
  border-top: 1px solid var(--border);
}
</style>
