<script setup lang="ts">
import { Activity, FilePlus, History, Undo2 } from '@lucide/vue';
import { computed, ref } from 'vue';
import type { ConsoleState } from '../../electron/protocol/state.ts';
import { useReplayStore } from '../replay/replay-store.ts';
import { useLiveStore } from '../stores/live.ts';
import { useWorkspaceStore } from '../stores/workspace.ts';
import { useSubmission } from '../ui/use-submission.ts';
import { EMPTY_GRID } from './additions.ts';
import { withPlaces } from './edits.ts';
import { type Origin, originAt } from './origin.ts';
import { useStudyStore } from './study-store.ts';
import { unsavedGrid } from './unsaved.ts';
import AppButton from '../ui/AppButton.vue';
import RefusalNotice from '../ui/RefusalNotice.vue';
import PathField from '../workspace/PathField.vue';

const emit = defineEmits<{ begun: [] }>();

const live = useLiveStore();
const replay = useReplayStore();
const files = useWorkspaceStore();
const study = useStudyStore();
const { busy, refusal, submit } = useSubmission();
const path = ref('');
const unsaved = study.isChanged ? undefined : unsavedGrid();

const lists = computed(() => ({ 'Bundled cases': files.workspace?.bundled, 'Recent cases': files.workspace?.recent }));

function begin(origin: Origin): void {
  study.begin(origin);
  emit('begun');
}

function beginAt(state: ConsoleState | undefined, what: string): void {
  const origin = state && originAt(state, what);
  if (!origin) return void (refusal.value = 'There is no good reading of the plant to start from yet.');
  // The operator may have moved buses since the session began.
  const positions = state === live.state ? files.workspace?.positions : undefined;
  begin({ ...origin, grid: withPlaces(origin.grid, positions ?? []) });
}

async function open(casePath: string): Promise<void> {
  if (!casePath) return void (refusal.value = 'Give the path of a case file first.');
  const reply = await submit(() => live.request('study-open', { path: casePath }));
  if (reply) begin({ ...reply.value, title: casePath.replace(/^.*[\\/]|"$/g, '') });
}

function openTyped(event: KeyboardEvent): void {
  if (!(event.target instanceof HTMLInputElement)) return;
  event.preventDefault();
  void open(path.value);
}
</script>

<template>
  <div class="stack">
    <div class="row wrap">
      <AppButton v-if="replay.active" :icon="History" @click="beginAt(replay.state, 'the replay')">
        The replayed moment
      </AppButton>
      <AppButton :icon="Activity" :disabled="!live.state" @click="beginAt(live.state, 'the live state')">
        The live state
      </AppButton>
      <AppButton :icon="FilePlus" @click="begin({ title: 'an empty grid', grid: EMPTY_GRID, notes: [] })">
        An empty grid
      </AppButton>
      <AppButton
        v-if="unsaved"
        :icon="Undo2"
        @click="begin({ title: 'unsaved work', grid: unsaved, notes: [], unsaved: true })"
      >
        Unsaved work on {{ unsaved.name }}
      </AppButton>
    </div>
    <template v-for="(cases, name) in lists" :key="name">
      <div v-if="cases?.length" role="group" :aria-label="name">
        <p class="caption legend">{{ name }}</p>
        <div class="row wrap">
          <AppButton
            v-for="({ title, files: { casePath } }, index) in cases"
            :key="index"
            small
            :title="casePath"
            @click="open(casePath)"
          >
            {{ title }}
          </AppButton>
        </div>
      </div>
    </template>
    <div class="row bottom">
      <PathField
        v-model="path"
        class="grow"
        label="Case file: JSON, MatACDC or PowerModelsACDC"
        purpose="case"
        @keydown.enter="openTyped"
      />
      <AppButton :aria-disabled="busy" @click="open(path)">Open</AppButton>
    </div>
    <RefusalNotice :reason="refusal" />
  </div>
</template>
