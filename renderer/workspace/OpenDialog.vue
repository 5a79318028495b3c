<script setup lang="ts">
import { computed, reactive, shallowRef, useId, watch } from 'vue';
import type { SessionFiles } from '../../electron/protocol/workspace-requests.ts';
import { useWorkspaceStore } from '../stores/workspace.ts';
import { useSubmission } from '../ui/use-submission.ts';
import AppDialog from '../ui/AppDialog.vue';
import PathField from './PathField.vue';

const files = useWorkspaceStore();
const { busy, refusal, submit } = useSubmission();
const group = useId();
const typed = reactive({ casePath: '', profilePath: '', scriptPath: '' });
/** A bundled or recent case; without one, the files that are typed. */
const chosen = shallowRef<SessionFiles>();
watch(typed, () => (chosen.value = undefined));

const lists = computed(() =>
  [
    { name: 'Bundled', cases: files.workspace?.bundled ?? [] },
    { name: 'Recent', cases: files.workspace?.recent ?? [] },
  ].filter(({ cases }) => cases.length > 0),
);

function fileNames({ casePath, profilePath, scriptPath, linkPath }: SessionFiles): string {
  return [casePath, profilePath, scriptPath, linkPath].flatMap((path) => path?.split(/[\\/]/).at(-1) ?? []).join(' · ');
}

function open(): void {
  const { casePath, profilePath, scriptPath } = typed;
  const own = { casePath, profilePath: profilePath || undefined, scriptPath: scriptPath || undefined };
  void submit(() => files.open(chosen.value ?? own));
}
</script>

<template>
  <AppDialog title="Open a case" wide action="Open" :busy :refusal @submit="open">
    <div class="columns">
      <div class="stack lists">
        <fieldset v-for="{ name, cases } in lists" :key="name" class="choices">
          <legend class="caption">{{ name }}</legend>
          <label
            v-for="(each, index) in cases"
            :key="index"
            class="row choice"
            :title="each.files.casePath"
            @dblclick="open"
          >
            <input
              type="radio"
              :name="group"
              :checked="chosen === each.files"
              :autofocus="index === 0"
              @change="chosen = each.files"
            />
            <span class="grow">
              <strong class="truncate">{{ each.title }}</strong>
              <span class="muted small truncate">{{ fileNames(each.files) }}</span>
            </span>
          </label>
        </fieldset>
      </div>
      <div class="stack">
        <h3>Or your own files</h3>
        <PathField
          v-model="typed.casePath"
          label="Case: JSON, MatACDC or PowerModelsACDC"
          purpose="case"
          :required="!chosen"
        />
        <PathField v-model="typed.profilePath" label="Load profile (optional)" purpose="profile" />
        <PathField v-model="typed.scriptPath" label="Fault script (optional)" purpose="script" />
        <p class="muted small">Your own case starts on the emulator. Connect to a rig from the Link page.</p>
      </div>
    </div>
    <template #note>
      <p class="muted small grow" role="status">{{ busy ? 'Opening…' : 'Opening a case ends the running session.' }}</p>
    </template>
  </AppDialog>
</template>

<style scoped>
.columns {
  display: grid;
  grid-template-columns: repeat(2, minmax(0, 1fr));
  gap: var(--space-5);
}

.lists {
  max-height: 52vh;
  overflow-y: auto;
}

.choice .truncate {
  display: block;
}
</style>
