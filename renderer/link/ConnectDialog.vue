<script setup lang="ts">
import { CircleCheck, CircleX } from '@lucide/vue';
import { computed, ref, shallowRef, watch } from 'vue';
import type { Replies } from '../../electron/protocol/gateway.ts';
import { useLiveStore } from '../stores/live.ts';
import { useWorkspaceStore } from '../stores/workspace.ts';
import { useSubmission } from '../ui/use-submission.ts';
import AppButton from '../ui/AppButton.vue';
import AppDialog from '../ui/AppDialog.vue';
import ChoiceList from '../ui/ChoiceList.vue';
import FormField from '../ui/FormField.vue';
import PathField from '../workspace/PathField.vue';

const PLANTS = {
  rig: { name: 'A rig', meaning: 'The endpoints of a link file. It starts in Monitor, so nothing is sent.' },
  served: { name: 'The emulator, through a link file', meaning: 'To try a map with no hardware.' },
  emulator: { name: 'The emulator', meaning: 'With a map of its own.' },
};

const live = useLiveStore();
const files = useWorkspaceStore();
const { busy, refusal, submit } = useSubmission();
const plant = ref<keyof typeof PLANTS>('rig');
const linkPath = ref(files.workspace?.current?.linkPath ?? '');
const rigProfilePath = ref('');
const findings = shallowRef<Replies['probe-link']>();
const isPlanned = computed(() => Boolean(live.state?.account ?? live.state?.wholeCase));
const bundled = computed(() => files.workspace?.bundledLinks ?? []);

watch([linkPath, plant], () => (findings.value = refusal.value = undefined));

async function probe(): Promise<void> {
  const probedPath = linkPath.value;
  findings.value = undefined;
  const reply = await submit(() => live.request('probe-link', { linkPath: probedPath }));
  if (linkPath.value === probedPath) findings.value = reply?.value;
}

async function connect(): Promise<void> {
  const current = files.workspace?.current;
  if (!current) return void (refusal.value = 'Open a case first: a link file maps the signals of one.');
  const { casePath, dcOnly } = current;
  const lastEmulated = [current, ...(files.workspace?.recent ?? []).map((each) => each.files)].find(
    (each) => each.casePath === casePath && (!each.linkPath || each.emulate),
  );
  const { profilePath, scriptPath } = lastEmulated ?? current;
  // A profile and a script drive the emulator; a rig has loads and faults of its own, and is given prices only on purpose.
  const emulated =
    plant.value === 'rig' ? { profilePath: rigProfilePath.value || undefined } : { profilePath, scriptPath };
  const link = plant.value === 'emulator' ? {} : { linkPath: linkPath.value, emulate: plant.value === 'served' };
  await submit(() => files.open({ casePath, dcOnly, ...emulated, ...link }));
}
</script>

<template>
  <AppDialog title="Connect to a plant" action="Connect" :busy :refusal @submit="connect">
    <ChoiceList v-model="plant" label="Plant" :choices="PLANTS" />
    <template v-if="plant !== 'emulator'">
      <FormField v-if="bundled.length > 0" label="Bundled link files">
        <select
          :value="bundled.some(({ path }) => path === linkPath) ? linkPath : ''"
          @change="linkPath = ($event.target as HTMLSelectElement).value"
        >
          <option value="">Another file</option>
          <option v-for="{ title, path } in bundled" :key="path" :value="path">{{ title }}</option>
        </select>
      </FormField>
      <PathField v-model="linkPath" label="Link file" purpose="link" required />
    </template>
    <PathField
      v-if="plant === 'rig' && isPlanned"
      v-model="rigProfilePath"
      label="Prices, schedules and AC loads (optional)"
      purpose="profile"
    />
    <div v-if="plant === 'rig'" class="row">
      <AppButton :disabled="!linkPath" :aria-disabled="busy" @click="probe">Probe</AppButton>
      <p class="muted small" role="status">
        {{ busy ? 'Waiting for the plant…' : 'A probe reads each endpoint, and writes nothing.' }}
      </p>
    </div>
    <ul v-if="findings" class="stack" aria-label="Findings of the probe">
      <li
        v-for="({ endpointId, ok, finding }, index) in findings"
        :key="index"
        :class="['row', 'top', { failed: !ok }]"
      >
        <component
          :is="ok ? CircleCheck : CircleX"
          role="img"
          :aria-label="ok ? 'Good' : 'Failed'"
          aria-hidden="false"
        />
        <span class="grow"
          ><strong>{{ endpointId }}</strong> {{ finding }}</span
        >
      </li>
    </ul>
    <template #note><p class="muted small grow">Connecting ends the running session.</p></template>
  </AppDialog>
</template>

<style scoped>
li svg {
  flex: none;
  width: 1.2em;
  height: 1.35em;
}

.failed svg {
  color: var(--high-text);
}
</style>
