<script setup lang="ts">
import { FlaskConical, FolderOpen, Play, Redo2, Save, Undo2 } from '@lucide/vue';
import { storeToRefs } from 'pinia';
import { useEventListener } from '@vueuse/core';
import { useNavigationStore } from '../stores/navigation.ts';
import { useScreenStore } from '../stores/screen.ts';
import { useStudyStore } from './study-store.ts';
import AppButton from '../ui/AppButton.vue';
import AppDialog from '../ui/AppDialog.vue';
import AppNotice from '../ui/AppNotice.vue';
import SaveDialog from './SaveDialog.vue';
import StartChoices from './StartChoices.vue';

const screen = useScreenStore();
const navigation = useNavigationStore();
const study = useStudyStore();
const { dialog } = storeToRefs(study);

/** A field that holds typing which is not yet taken has its own undo. */
function onKey(event: KeyboardEvent): void {
  if (!(event.ctrlKey || event.metaKey) || document.querySelector('dialog[open]')) return;
  const field = event.target instanceof HTMLInputElement ? event.target : undefined;
  const key = event.key?.toLowerCase();
  if (key === 's') {
    field?.blur();
    if (study.isValid) dialog.value = 'save';
  } else if ((key === 'z' || key === 'y') && field?.dataset.typing === undefined) {
    (key === 'y' || event.shiftKey ? study.redo : study.undo)();
  } else return;
  event.preventDefault();
}

useEventListener('keydown', onKey);
</script>

<template>
  <section class="row grow bar" aria-label="Study">
    <h2 class="row large nowrap badge"><FlaskConical class="icon" aria-hidden="true" />Study: not live</h2>
    <div class="grow">
      <template v-if="study.grid">
        <p class="truncate">
          <strong>{{ study.grid.name }}</strong>
          <span v-if="study.isChanged" class="muted"> (changes not saved)</span>
        </p>
        <p class="truncate muted small">From {{ study.origin?.title }}</p>
      </template>
    </div>
    <template v-if="study.grid">
      <AppButton small :icon="Undo2" label="Undo" :disabled="!study.canUndo" @click="study.undo" />
      <AppButton small :icon="Redo2" label="Redo" :disabled="!study.canRedo" @click="study.redo" />
      <AppButton small :icon="FolderOpen" @click="dialog = 'start'">Start from…</AppButton>
      <AppButton small :icon="Save" :disabled="!study.isValid" @click="dialog = 'save'">Save…</AppButton>
      <AppButton small :icon="Play" :disabled="!study.isValid" @click="dialog = 'run'">Run on the emulator…</AppButton>
    </template>
    <AppButton small variant="primary" @click="navigation.page = 'overview'">
      Back to {{ screen.replaying ? 'the replay' : 'live' }}
    </AppButton>

    <AppDialog v-if="dialog === 'start'" title="Start a study from" wide @close="dialog = undefined">
      <AppNotice v-if="study.isChanged" tone="medium">
        The present study has changes that are not saved. Starting another discards them.
      </AppNotice>
      <StartChoices @begun="dialog = undefined" />
    </AppDialog>
    <SaveDialog
      v-else-if="dialog && study.grid"
      :grid="study.grid"
      :run="dialog === 'run'"
      @close="dialog = undefined"
    />
  </section>
</template>

<style scoped>
.bar {
  padding-right: var(--space-2);
  background: var(--replay-soft);
}

.badge {
  align-self: stretch;
  margin-right: var(--space-2);
  padding: 0 var(--space-4);
  background: var(--replay);
  color: var(--on-replay);
}
</style>
