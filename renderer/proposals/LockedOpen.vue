<script setup lang="ts">
import { computed } from 'vue';
import type { ConsoleState } from '../../electron/protocol/state.ts';
import { useNavigationStore } from '../stores/navigation.ts';
import AppButton from '../ui/AppButton.vue';

const props = defineProps<{ state: ConsoleState }>();

const navigation = useNavigationStore();
const lineIds = computed(() => props.state.locks.filter(({ closed }) => !closed).map(({ lineId }) => lineId));
</script>

<template>
  <div v-if="lineIds.length > 0" class="row wrap">
    <p>A locked line is not proposed until it is released:</p>
    <AppButton v-for="id in lineIds" :key="id" small @click="navigation.showElement({ kind: 'line', id })"
      >See {{ id }}</AppButton
    >
  </div>
</template>
