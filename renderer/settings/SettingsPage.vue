<script setup lang="ts">
import { computed, shallowRef, useId } from 'vue';
import { describeSettings } from '../../electron/protocol/describe.ts';
import { DEFAULT_SETTINGS, type Settings, settingsSchema } from '../../electron/protocol/settings.ts';
import type { ConsoleState } from '../../electron/protocol/state.ts';
import { counted } from '../../solver/case/wording.ts';
import { shownUnits } from '../format.ts';
import { useCommandStore } from '../stores/commands.ts';
import { useScreenStore } from '../stores/screen.ts';
import { useToastStore } from '../stores/toasts.ts';
import { useSubmission } from '../ui/use-submission.ts';
import { SETTING_FIELDS } from './setting-fields.ts';
import CommandDialog from '../operating/CommandDialog.vue';
import AppButton from '../ui/AppButton.vue';
import AppPanel from '../ui/AppPanel.vue';
import RefusalNotice from '../ui/RefusalNotice.vue';
import SettingRow from './SettingRow.vue';
import WindowSettings from './WindowSettings.vue';

const props = defineProps<{ state: ConsoleState }>();

const GROUPS = [...new Set(SETTING_FIELDS.map(({ group }) => group))].map((name) => ({
  name,
  fields: SETTING_FIELDS.filter(({ group }) => group === name),
}));

const screen = useScreenStore();
const commands = useCommandStore();
const toasts = useToastStore();
const { busy, refusal, submit } = useSubmission();
const form = useId();
/** What has been typed, valid or not. */
const draft = shallowRef<Partial<Record<keyof Settings, string | number>>>({});
/** Changes that move power, while their consequence is on show. */
const previewed = shallowRef<Partial<Settings>>();

const changes = computed(() =>
  Object.fromEntries(
    Object.entries(draft.value).filter(([key, value]) => value !== props.state.settings[key as keyof Settings]),
  ),
);
const changeCount = computed(() => Object.keys(changes.value).length);
const checked = computed(() => settingsSchema.partial().safeParse(changes.value).data);

function discard(): void {
  draft.value = {};
  refusal.value = undefined;
}

async function apply(): Promise<void> {
  const valid = checked.value;
  if (!valid || changeCount.value === 0) return;
  if (valid.method || valid.margin || valid.security) previewed.value = valid;
  else close(!!(await submit(() => commands.attempt({ type: 'change-settings', changes: valid }))));
}

function close(done: boolean): void {
  previewed.value = undefined;
  if (!done) return;
  discard();
  toasts.show('done', 'The settings are changed and logged.');
}
</script>

<template>
  <AppPanel title="Settings">
    <template #tools>
      <span v-if="changeCount > 0" class="muted small">{{ counted(changeCount, 'change') }} not applied yet</span>
      <AppButton small :disabled="screen.readOnly" @click="draft = DEFAULT_SETTINGS">Fill in defaults</AppButton>
      <AppButton small :aria-disabled="changeCount === 0" @click="discard">Discard</AppButton>
      <AppButton small variant="primary" type="submit" :form :aria-disabled="busy || changeCount === 0 || !checked"
        >Apply</AppButton
      >
    </template>
    <div class="stack">
      <RefusalNotice :reason="refusal" />
      <form :id="form" novalidate @submit.prevent="apply">
        <fieldset v-for="{ name, fields } in GROUPS" :key="name" :disabled="screen.readOnly">
          <legend class="strong legend">{{ name }}</legend>
          <SettingRow
            v-for="field in fields"
            :key="field.key"
            :field
            :changed="field.key in changes"
            :model-value="draft[field.key] ?? state.settings[field.key] ?? DEFAULT_SETTINGS[field.key]"
            @update:model-value="draft = { ...draft, [field.key]: $event }"
          />
        </fieldset>
        <fieldset>
          <legend class="strong legend">This window</legend>
          <WindowSettings />
        </fieldset>
      </form>
    </div>
    <CommandDialog
      v-if="previewed"
      title="Change the dispatch"
      action="Change settings"
      :command="{ type: 'change-settings', changes: previewed }"
      @close="close"
    >
      <p>{{ describeSettings(previewed, shownUnits) }}</p>
    </CommandDialog>
  </AppPanel>
</template>

<style scoped>
form {
  max-width: 84rem;
  padding: 0 var(--space-1);
  columns: 2 28rem;
  column-gap: var(--space-6);
}

fieldset {
  padding-bottom: var(--space-4);
  break-inside: avoid;
}
</style>
