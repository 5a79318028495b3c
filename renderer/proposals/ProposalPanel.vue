<script setup lang="ts">
import { ChevronsDown, ChevronsUp } from '@lucide/vue';
import { computed, ref, shallowRef, useTemplateRef, watch } from 'vue';
import type { Proposal } from '../../electron/protocol/records.ts';
import { type ConsoleState, isSwitching } from '../../electron/protocol/state.ts';
import { abnormalitiesOf } from '../frame/abnormalities.ts';
import { useCommandStore } from '../stores/commands.ts';
import { useScreenStore } from '../stores/screen.ts';
import { titleOf } from '../captions.ts';
import { awaitedShedding } from './awaited-decision.ts';
import { lastOutcomeOf } from './last-outcome.ts';
import { deliveryText } from './optimality.ts';
import { useProposalStore } from './proposal-store.ts';
import { isNotAdvised } from './risks.ts';
import AppButton from '../ui/AppButton.vue';
import AppNotice from '../ui/AppNotice.vue';
import AppPanel from '../ui/AppPanel.vue';
import ConfirmBar from './ConfirmBar.vue';
import DecisionCard from './DecisionCard.vue';
import NothingWaiting from './NothingWaiting.vue';
import OfferBar from './OfferBar.vue';
import OptionChooser from './OptionChooser.vue';
import OptionDetails from './OptionDetails.vue';
import ProposalTags from './ProposalTags.vue';
import RejectDialog from './RejectDialog.vue';
import SheddingBar from './SheddingBar.vue';
import SheddingSummary from './SheddingSummary.vue';
import StepList from './StepList.vue';
import StopBar from './StopBar.vue';

const props = defineProps<{ state: ConsoleState }>();

const screen = useScreenStore();
const commands = useCommandStore();
const shown = useProposalStore();
const panel = useTemplateRef('panel');
/** Held apart, so that the dialog stays on the proposal for which it was opened. */
const rejecting = shallowRef<Proposal>();
const isOpened = ref(false);

const sequence = computed(() => (isSwitching(props.state) ? props.state.sequence : undefined));
const shedding = computed(() => (screen.stale ? undefined : awaitedShedding(props.state)));
const offer = computed(
  () =>
    !sequence.value &&
    !shedding.value &&
    shown.proposal &&
    shown.option && { proposal: shown.proposal, option: shown.option },
);
const abnormalities = computed(() => (screen.stale ? [] : abnormalitiesOf(props.state)));
const outcome = computed(() => lastOutcomeOf(props.state, screen.nowMs));
/** With nothing to decide and nothing amiss, it gives its room to the page. */
const isIdle = computed(
  () =>
    !(sequence.value || offer.value || shedding.value || screen.outOfTouch || outcome.value?.needsReading) &&
    abnormalities.value.length === 0,
);
const isCollapsed = computed(() => isIdle.value && !isOpened.value);
const isUrgent = computed(
  () =>
    (offer.value && !shown.caveat && props.state.proposals.some(({ urgent }) => urgent)) ||
    (!sequence.value && abnormalities.value.some(({ tone }) => tone === 'high')),
);

// When its buttons go, the keyboard stays in the panel instead of falling to the top of the page.
watch([() => !sequence.value, () => !shown.selection, () => !offer.value, isIdle], () => panel.value?.keepFocus());
</script>

<template>
  <AppPanel
    ref="panel"
    title="Proposal"
    :class="{ waiting: (offer && !shown.caveat) || sequence || isUrgent, urgent: isUrgent, collapsed: isCollapsed }"
  >
    <template #tools>
      <AppButton
        v-if="isIdle"
        small
        variant="quiet"
        :icon="isOpened ? ChevronsUp : ChevronsDown"
        label="Last dispatch"
        :aria-expanded="isOpened"
        @click="isOpened = !isOpened"
      />
      <ProposalTags v-else :switching="!!sequence" :shedding="!!shedding" />
    </template>

    <div v-if="sequence" class="stack">
      <h3 class="running">{{ titleOf(sequence.operations) }}</h3>
      <p role="status">
        Step {{ Math.min(sequence.stepsDone + 1, sequence.steps.length) }} of {{ sequence.steps.length }}. Each is read
        back before the next.
      </p>
      <AppNotice
        v-if="sequence.stop"
        tone="medium"
        role="status"
        :title="sequence.stop.tooLate ? 'Stop came too late.' : 'Stopping.'"
      >
        {{ sequence.stop.tooLate ? 'Every breaker has had its command.' : 'No further breaker will move.' }}
        The final dispatch follows.
      </AppNotice>
      <StepList :steps="sequence.steps" :progress="sequence" />
    </div>
    <div v-else-if="offer" :class="['stack', 'close', 'offer', { stale: screen.stale }]">
      <AppNotice v-if="shown.caveat" tone="medium" :title="`${shown.caveat.tag}.`">{{ shown.caveat.reason }}</AppNotice>
      <!-- The condition line has the rest. -->
      <AppNotice
        v-else-if="abnormalities.length > 0 && !offer.proposal.urgent"
        :tone="abnormalities[0].tone"
        :title="`${abnormalities[0].title}.`"
      />
      <DecisionCard :state v-bind="offer" :not-advised="!shown.caveat && isNotAdvised(state, offer.option)" />
      <OptionDetails :state v-bind="offer" />
    </div>
    <div v-else-if="isCollapsed" class="muted small">
      <p>Nothing is waiting</p>
      <p v-if="outcome">{{ outcome.heading }}</p>
      <p v-else-if="state.dispatch">Set-points {{ deliveryText(state) }}</p>
    </div>
    <SheddingSummary v-else-if="shedding" :state :offer="shedding" :abnormalities />
    <NothingWaiting v-else :state :abnormalities />

    <template #footer>
      <StopBar v-if="sequence" :stopping="!!sequence.stop" />
      <template v-else-if="offer">
        <OptionChooser
          v-if="!shown.selection"
          :key="offer.proposal.id"
          :options="offer.proposal.options"
          :model-value="offer.option.id"
          @update:model-value="shown.show(offer.proposal.id, $event)"
        />
        <ConfirmBar
          v-if="shown.selection"
          :selection="shown.selection"
          :option="offer.option"
          :timeout-s="state.settings.selectionTimeoutS"
        />
        <OfferBar
          v-else
          :proposal-id="offer.proposal.id"
          :option="offer.option"
          :has-caveat="!!shown.caveat"
          :previewing="shown.previewing"
          @update:previewing="shown.preview"
          @select="commands.send({ type: 'select', proposalId: offer.proposal.id, optionId: offer.option.id })"
          @reject="rejecting = offer.proposal"
        />
      </template>
      <SheddingBar :state :offer="shedding" />
      <RejectDialog
        v-if="rejecting"
        :proposal="rejecting"
        :rest-min="state.settings.rejectionRestMin"
        @close="rejecting = undefined"
      />
    </template>
  </AppPanel>
</template>

<style scoped>
.panel.waiting {
  --signal: var(--accent);
  --on-signal: var(--on-accent);
  border-color: var(--signal);
}

.panel.urgent {
  --signal: var(--high);
  --on-signal: var(--on-high);
}

.waiting > :deep(header) {
  border-color: var(--signal);
  background: var(--signal);
  color: var(--on-signal);
}

.offer :deep(.notice) {
  padding: var(--space-1) var(--space-2);
  font-size: var(--text-sm);
  line-height: 1.2;
}

/* One row, as high as the condition line beside it. */
.panel.collapsed {
  flex-direction: row;
  align-items: center;
  gap: var(--space-2);
  padding: 0 var(--space-1) 0 var(--space-3);
}

.collapsed > :deep(header) {
  display: contents;
}

.collapsed > :deep(header button) {
  order: 1;
}

.collapsed > :deep(.body) {
  padding: 0;
  overflow: visible;
  background: none;
  line-height: 1.1;
}

.running {
  font-size: var(--text-xl);
}
</style>
