<script setup lang="ts">
import { computed, onMounted, ref, useTemplateRef } from 'vue';
import type { ProposalOption, Selection } from '../../electron/protocol/records.ts';
import { exposuresOf } from '../../electron/protocol/security.ts';
import { wholeDuration } from '../format.ts';
import { useCommandStore } from '../stores/commands.ts';
import { useScreenStore } from '../stores/screen.ts';
import { exposuresInBrief } from './risks.ts';
import AppButton from '../ui/AppButton.vue';
import GuardedButton from '../ui/GuardedButton.vue';
import ActionBar from './ActionBar.vue';

const props = defineProps<{ selection: Selection; option: ProposalOption; timeoutS: number }>();

const screen = useScreenStore();
const commands = useCommandStore();
const reasonField = useTemplateRef('reasonField');
const reason = ref('');
const checking = ref(false);
const accepts = ref(false);
const exposures = computed(() => exposuresOf(props.option));
const leftMs = computed(() => Math.max(0, props.selection.expiresAtMs - screen.nowMs));

// The focus goes to the reason, where the key that pressed Select can do no harm.
onMounted(() => reasonField.value?.focus());

async function confirm(): Promise<void> {
  const { proposalId, optionId } = props.selection;
  const acknowledged = accepts.value ? exposures.value.map(({ outage }) => outage) : undefined;
  checking.value = true;
  await commands.send({ type: 'confirm', proposalId, optionId, acknowledged, reason: reason.value || undefined });
  checking.value = false;
}

function cancel(): void {
  if (!screen.readOnly) void commands.send({ type: 'cancel-selection' });
}
</script>

<template>
  <label v-if="exposures.length > 0" class="row exposure" @keydown.esc.stop="cancel">
    <input v-model="accepts" type="checkbox" :disabled="screen.readOnly || checking" />
    <span>I accept that it leaves {{ exposuresInBrief(option) }}.</span>
  </label>
  <ActionBar class="selected" @keydown.esc.stop="cancel">
    <p v-if="checking" role="status">Checking again on fresh data…</p>
    <p v-else-if="screen.readOnly" class="muted small">Selected, and waiting for the operator to confirm.</p>
    <input
      v-else
      ref="reasonField"
      v-model.trim="reason"
      maxlength="1000"
      aria-label="Reason (optional)"
      placeholder="Reason (optional)"
    />
    <!-- Where Select stood there is nothing to press. -->
    <template #left>
      <div role="timer">
        <strong>{{ wholeDuration(leftMs) }}</strong> left
        <progress :value="leftMs" :max="1000 * timeoutS" aria-hidden="true" />
      </div>
    </template>
    <template #middle>
      <AppButton :disabled="screen.readOnly || checking" @click="cancel">Cancel</AppButton>
    </template>
    <template #right>
      <GuardedButton
        variant="primary"
        :subject="`${selection.proposalId} ${selection.optionId}`"
        :unavailable="screen.readOnly || checking || (exposures.length > 0 && !accepts)"
        @press="confirm"
      >
        Confirm
      </GuardedButton>
    </template>
  </ActionBar>
</template>

<style scoped>
.action-bar.selected {
  background: var(--accent-soft);
}

.exposure {
  flex: none;
  padding: var(--space-2) var(--space-3);
  border-top: 1px solid var(--medium-text);
  background: var(--medium-soft);
  line-height: 1.2;
  font-weight: var(--weight-medium);
}

[role='timer'] {
  user-select: none;
}

progress {
  display: block;
  width: 90%;
  height: 0.3rem;
  margin-top: var(--space-1);
  appearance: none;
}

progress::-webkit-progress-bar {
  background: var(--border);
}

progress::-webkit-progress-value {
  background: var(--accent);
}
</style>
