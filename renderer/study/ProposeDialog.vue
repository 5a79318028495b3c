<script setup lang="ts">
import { computed, ref } from 'vue';
import type { Line } from '../../solver/case/case.ts';
import type { Operation } from '../../solver/case/topology.ts';
import { useReplayStore } from '../replay/replay-store.ts';
import { useCommandStore } from '../stores/commands.ts';
import { useLiveStore } from '../stores/live.ts';
import { useNavigationStore } from '../stores/navigation.ts';
import { useSubmission } from '../ui/use-submission.ts';
import { titleOf } from '../captions.ts';
import AppDialog from '../ui/AppDialog.vue';

const props = defineProps<{ operations: Operation[]; lines: Line[] }>();

const live = useLiveStore();
const replay = useReplayStore();
const commands = useCommandStore();
const navigation = useNavigationStore();
const { busy, refusal, submit } = useSubmission();

/** Why the live grid has no use for an operation. A line of the same name elsewhere is another line. */
function blockingReasonOf({ lineId, action }: Operation): string | undefined {
  const studied = props.lines.find(({ id }) => id === lineId);
  const lines = live.state?.grid.lines ?? [];
  const line = lines.findIndex(({ id, from, to }) => id === lineId && from === studied?.from && to === studied.to);
  if (line < 0) return 'the live grid has no such line';
  const breaker = live.state?.reading?.snapshot.breakers[line];
  return breaker === (action === 'open' ? 'open' : 'closed') ? `it is ${breaker} already` : undefined;
}

const ticked = ref(props.operations.filter((each) => !blockingReasonOf(each)).map(({ lineId }) => lineId));
const chosen = computed(() =>
  props.operations.filter((each) => ticked.value.includes(each.lineId) && !blockingReasonOf(each)),
);

/** The one way from a study to the plant: the same request as "Ask to open", which switches nothing. */
async function send(): Promise<void> {
  if (chosen.value.length === 0) return;
  if (replay.active) replay.close();
  const sent = await submit(() => commands.attempt({ type: 'request-switch', operations: chosen.value }));
  if (sent) navigation.page = 'overview';
}
</script>

<template>
  <AppDialog
    title="Propose to the live console"
    :action="busy ? 'Assessing…' : 'Propose'"
    :disabled="chosen.length === 0"
    :busy
    :refusal
    @submit="send"
  >
    <label v-for="operation in operations" :key="operation.lineId" class="row">
      <input v-model="ticked" type="checkbox" :value="operation.lineId" :disabled="!!blockingReasonOf(operation)" />
      <strong>{{ titleOf([operation]) }}</strong>
      <span v-if="blockingReasonOf(operation)" class="muted">Left out: {{ blockingReasonOf(operation) }}.</span>
    </label>
    <p class="muted">
      Only these positions are sent, as your own proposal. The console assesses it afresh on the live grid, without the
      study’s other changes, and nothing is switched until it is selected and confirmed.
    </p>
  </AppDialog>
</template>
