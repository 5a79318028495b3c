<script setup lang="ts">
import { computed, ref, watch } from 'vue';
import type { Reply } from '../../electron/protocol/gateway.ts';
import type { GridCase } from '../../solver/case/case.ts';
import { useLiveStore } from '../stores/live.ts';
import { useToastStore } from '../stores/toasts.ts';
import { useWorkspaceStore } from '../stores/workspace.ts';
import { useSubmission } from '../ui/use-submission.ts';
import { useStudyStore } from './study-store.ts';
import AppButton from '../ui/AppButton.vue';
import AppDialog from '../ui/AppDialog.vue';
import AppNotice from '../ui/AppNotice.vue';
import FormField from '../ui/FormField.vue';
import GuardedButton from '../ui/GuardedButton.vue';

const props = defineProps<{ grid: GridCase; run: boolean }>();

const ON_RIG =
  'The console is connected to a rig, and a study does not end that session. Save the grid, and open it as a case.';

const live = useLiveStore();
const files = useWorkspaceStore();
const toasts = useToastStore();
const study = useStudyStore();
const { busy, refusal, submit } = useSubmission();

const path = ref(study.kept?.path ?? `${props.grid.name.replace(/[^\p{L}\p{N}]+/gu, '-').slice(0, 80)}.json`);
/** The file that is in the way. */
const existing = ref<string>();
watch(path, () => (existing.value = undefined), { flush: 'sync' });

const isSaved = computed(() => !study.isChanged && path.value === study.kept?.path);
const barred = computed(() => (props.run && live.state?.plant.kind === 'rig' ? ON_RIG : undefined));

async function browse(): Promise<void> {
  path.value = (await live.ask('study-choose-path', { suggested: path.value || 'grid.json' })) ?? path.value;
}

async function saveAndRun(replace: boolean): Promise<Reply<unknown>> {
  if (!props.run || !isSaved.value) {
    const { grid } = props;
    const reply = await live.request('study-save', { grid, path: path.value, replace });
    if (!reply.ok) return reply;
    const { saved, copyPath } = reply.value;
    path.value = reply.value.path;
    existing.value = saved ? undefined : path.value;
    if (!saved) return reply;
    study.kept = { grid, path: path.value };
    toasts.show('done', `Saved as ${path.value}.${copyPath ? ` What it held before is in ${copyPath}.` : ''}`);
  }
  if (barred.value) return { ok: false, reason: barred.value };
  const reply = props.run ? await files.open({ casePath: path.value }) : ({ ok: true, value: null } as const);
  if (reply.ok) study.dialog = undefined;
  return reply;
}
</script>

<template>
  <AppDialog
    :title="run ? 'Run on the emulator' : 'Save as a case'"
    wide
    :action="!run ? 'Save' : isSaved ? 'Run' : 'Save and run'"
    :disabled="!!barred"
    :busy
    :refusal="barred ?? refusal"
    @submit="submit(() => saveAndRun(false))"
  >
    <div class="row bottom">
      <FormField label="Case file" class="grow">
        <input v-model.trim="path" required autofocus maxlength="4096" spellcheck="false" />
      </FormField>
      <AppButton v-if="live.view?.host === 'desktop'" @click="browse">Browse…</AppButton>
    </div>
    <p class="muted small">A name without a folder goes to the folder “cases” of the console’s data folder.</p>
    <AppNotice v-if="existing" tone="medium" role="alert" title="This file exists.">
      Give another name, or replace it. A copy of what it holds now is kept beside it.
    </AppNotice>
    <template #note>
      <p class="muted small grow">{{ run && live.state && !barred ? 'This ends the running session.' : '' }}</p>
    </template>
    <template v-if="existing" #action>
      <GuardedButton :subject="existing" :unavailable="busy" @press="submit(() => saveAndRun(true))">
        {{ run ? 'Replace and run' : 'Replace' }}
      </GuardedButton>
    </template>
  </AppDialog>
</template>
