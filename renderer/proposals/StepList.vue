<script setup lang="ts">
import { ArrowRight, Check, X } from '@lucide/vue';
import type { StepSummary } from '../../electron/protocol/records.ts';
import type { Sequence } from '../../electron/protocol/state.ts';
import { kv, percent, withUnit } from '../format.ts';
import { titleOf } from '../captions.ts';

const props = defineProps<{
  steps: StepSummary[];
  /** How far they have been taken. */
  progress?: Pick<Sequence, 'stepsDone' | 'outcome'>;
}>();

const MARKS = { done: Check, 'under way': ArrowRight, 'not done': X };

function statusOf(index: number): keyof typeof MARKS | undefined {
  if (!props.progress) return undefined;
  if (index < props.progress.stepsDone) return 'done';
  if (props.progress.outcome) return 'not done';
  return index === props.progress.stepsDone ? 'under way' : undefined;
}

function nameOf(step: StepSummary): string {
  if (step.kind === 'operate') return titleOf([step.operation]);
  return step.purpose === 'transition' ? 'Transition dispatch' : 'Final dispatch';
}

/** With what is not known of the plant, where that shows in the figure. */
function atMost({ highestLoading }: StepSummary): string | undefined {
  const { share = 0, uncertainty = 0 } = highestLoading ?? {};
  return percent(share + uncertainty) === percent(share) ? undefined : percent(share + uncertainty);
}

function dutyOf(step: StepSummary): string | undefined {
  if (step.kind !== 'operate') return undefined;
  if (step.interruptedKa !== undefined) return `interrupts ${withUnit(step.interruptedKa, 2, 'kA')}`;
  return step.acrossKv === undefined ? undefined : `${kv(step.acrossKv)} across`;
}
</script>

<template>
  <div>
    <p class="row caption"><span class="grow">Steps</span>Highest loading</p>
    <ol aria-label="Steps">
      <li
        v-for="(step, index) in steps"
        :key="index"
        class="row"
        :aria-current="statusOf(index) === 'under way' && 'step'"
      >
        <template v-for="status in [statusOf(index)]" :key="status">
          <component
            :is="MARKS[status]"
            v-if="status"
            class="mark"
            role="img"
            :aria-label="status"
            aria-hidden="false"
          />
          <span v-else class="mark muted">{{ index + 1 }}</span>
        </template>
        <span class="grow">
          {{ nameOf(step) }} <span class="muted small">{{ dutyOf(step) }}</span>
        </span>
        <span :title="step.highestLoading?.lineId"
          >{{ percent(step.highestLoading?.share)
          }}<span v-if="atMost(step)" class="muted small">, up to {{ atMost(step) }}</span></span
        >
      </li>
    </ol>
  </div>
</template>

<style scoped>
p,
li {
  padding: 0.15rem 0;
  border-bottom: 1px solid var(--border);
}

li[aria-current='step'] {
  background: var(--accent-soft);
  font-weight: var(--weight-strong);
}

.mark {
  flex: none;
  width: 1.1rem;
  height: auto;
  text-align: center;
}
</style>
