<script setup lang="ts">
import { onBeforeUnmount, watchEffect } from 'vue';
import { useScreenStore } from '../stores/screen.ts';
import { useStudyStore } from './study-store.ts';
import ElementForm from './ElementForm.vue';
import StartChoices from './StartChoices.vue';
import StudyDiagram from './StudyDiagram.vue';
import StudyResults from './StudyResults.vue';

const screen = useScreenStore();
const study = useStudyStore();

watchEffect(() => (screen.studied = study.lastValid?.grid ?? study.grid));
onBeforeUnmount(() => (screen.studied = undefined));
</script>

<template>
  <div v-if="study.grid" class="tiled study">
    <StudyDiagram />
    <ElementForm class="form" :grid="study.grid" />
    <StudyResults />
  </div>
  <section v-else class="card start" aria-label="Start a study">
    <div class="stack">
      <h2>Try things on a copy of a grid</h2>
      <p class="muted">Change it, see what follows, or build a new one. The live cycle goes on meanwhile, untouched.</p>
      <StartChoices />
    </div>
  </section>
</template>

<style scoped>
.study {
  grid-template: minmax(0, 1fr) max(19.5rem, 32%) / minmax(0, 1fr) 23rem;
}

.form {
  grid-area: 1 / 2 / 3;
}

.start {
  display: grid;
  grid-template-columns: minmax(0, 38rem);
  place-content: center;
}

h2 {
  font-size: var(--text-xl);
}
</style>
