<script setup lang="ts">
import { computed, ref } from 'vue';
import type { ConsoleState } from '../../electron/protocol/state.ts';
import { dateTime } from '../../electron/protocol/times.ts';
import { useCommandStore } from '../stores/commands.ts';
import { useNavigationStore } from '../stores/navigation.ts';
import { useScreenStore } from '../stores/screen.ts';
import { inForce } from './in-force.ts';
import { useShifts } from './use-shifts.ts';
import CommandDialog from '../operating/CommandDialog.vue';
import AppButton from '../ui/AppButton.vue';
import AppPanel from '../ui/AppPanel.vue';
import FormField from '../ui/FormField.vue';
import PriorityMark from '../ui/PriorityMark.vue';
import RefusalNotice from '../ui/RefusalNotice.vue';
import ShiftLog from './ShiftLog.vue';

const props = defineProps<{ state: ConsoleState }>();

const screen = useScreenStore();
const commands = useCommandStore();
const navigation = useNavigationStore();
const { shifts, problem } = useShifts();
const groups = computed(() => inForce(props.state, props.state.at.elapsedMs));
const draft = ref<string>();
</script>

<template>
  <div class="tiled page">
    <AppPanel title="Note for the next shift" class="full-width">
      <template #tools>
        <AppButton small :disabled="screen.readOnly" @click="draft = state.note?.text ?? ''">Write the note…</AppButton>
        <AppButton small :disabled="screen.readOnly" @click="commands.askForName">
          {{ state.operator ? 'Hand over…' : 'Sign in…' }}
        </AppButton>
      </template>
      <template v-if="state.note">
        <p class="text">{{ state.note.text }}</p>
        <p class="muted small">{{ state.note.operator }}, {{ dateTime(state.note.utcMs) }} UTC</p>
      </template>
      <p v-else class="muted">No note has been left.</p>
    </AppPanel>

    <AppPanel title="In force">
      <div class="stack">
        <section v-for="[heading, items] in groups" :key="heading" :aria-label="`In force: ${heading}`">
          <h3 class="caption">{{ heading }}</h3>
          <ul>
            <li v-for="({ text, element, priority, returned }, index) in items" :key="index" class="row top list-row">
              <PriorityMark v-if="priority" :priority :hollow="returned" />
              <button v-if="element" type="button" class="plain" @click="navigation.showElement(element)">
                {{ text }}
              </button>
              <span v-else>{{ text }}</span>
            </li>
          </ul>
        </section>
      </div>
    </AppPanel>

    <AppPanel title="What happened">
      <RefusalNotice :reason="problem" />
      <div class="stack">
        <ShiftLog
          v-for="(shift, index) in shifts"
          :key="shift.from.seq"
          :shift
          :title="index === 0 ? 'This shift' : 'The last shift'"
        />
      </div>
    </AppPanel>

    <CommandDialog
      v-if="draft !== undefined"
      title="Write the note"
      action="Save"
      :command="{ type: 'leave-note', note: draft }"
      @close="draft = undefined"
    >
      <FormField label="Note" hint="It stays, also over a restart, until it is rewritten. An empty one withdraws it.">
        <textarea v-model="draft" rows="5" maxlength="1000" autofocus />
      </FormField>
    </CommandDialog>
  </div>
</template>

<style scoped>
.page {
  grid-template: fit-content(35%) minmax(0, 1fr) / minmax(0, 2fr) minmax(0, 3fr);
}

.text {
  font-size: var(--text-lg);
  white-space: pre-wrap;
}

li > button {
  min-width: 0;
  overflow-wrap: anywhere;
}
</style>
