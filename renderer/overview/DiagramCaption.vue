<script setup lang="ts">
import { ChevronsDown, ChevronsUp } from '@lucide/vue';
import { computed } from 'vue';
import { redispatchInBrief, redispatchOf } from '../proposals/effects.ts';
import { useScreenStore } from '../stores/screen.ts';
import { titleOf } from '../captions.ts';
import AppButton from '../ui/AppButton.vue';
import PaperScenarioButton from '../workspace/PaperScenarioButton.vue';

defineProps<{ note?: string }>();
const tallTrends = defineModel<boolean>('tallTrends', { required: true });

const screen = useScreenStore();
const waiting = computed(() => screen.state?.proposals.map(({ options }) => titleOf(options[0].operations)).join('; '));
const moves = computed(() => screen.state && screen.preview && redispatchOf(screen.state, screen.preview));
</script>

<template>
  <div class="row small breakable line">
    <strong v-if="screen.preview" class="tag preview"
      >Preview: {{ titleOf(screen.preview.operations) }}, before → after</strong
    >
    <strong v-else-if="waiting" class="tag preview">Marked: {{ waiting }}</strong>
    <strong v-if="screen.stale && screen.state?.goodReading" class="tag old">Last good values</strong>
    <p v-if="moves?.length" class="grow">Redispatch: {{ redispatchInBrief(moves) }}</p>
    <p v-else class="grow muted">{{ note }}</p>
    <AppButton
      small
      variant="quiet"
      class="muted"
      :icon="tallTrends ? ChevronsDown : ChevronsUp"
      @click="tallTrends = !tallTrends"
    >
      {{ tallTrends ? 'Shrink trends' : 'Enlarge trends' }}
    </AppButton>
    <PaperScenarioButton />
  </div>
</template>

<style scoped>
.line {
  padding: 0 0.15rem 0.15rem var(--space-3);
  line-height: 1.15;
}

.tag {
  max-width: 50%;
  padding: 0.1rem var(--space-2);
  border-radius: var(--radius);
}

.preview {
  background: var(--accent);
  color: var(--on-accent);
}

.old {
  background: var(--medium);
  color: var(--on-medium);
}
</style>
