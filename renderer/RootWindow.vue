<script setup lang="ts">
import App from './App.vue';
import { useLiveStore } from './stores/live.ts';
import WallDisplay from './wall/WallDisplay.vue';

const live = useLiveStore();
</script>

<template>
  <WallDisplay v-if="live.view?.wall" />
  <App v-else-if="live.view || live.unreachable" />
</template>
