<script setup lang="ts">
import type { ConsoleState } from '../../electron/protocol/state.ts';
import { describeLoads } from '../../electron/protocol/supply.ts';
import { shownUnits } from '../format.ts';
import type { Abnormality } from '../frame/abnormalities.ts';
import { violationsText } from '../captions.ts';
import type { SheddingOffer } from './shedding-offer.ts';
import BindingConstraints from '../operating/BindingConstraints.vue';
import AppNotice from '../ui/AppNotice.vue';
import LastOutcome from './LastOutcome.vue';
import LockedOpen from './LockedOpen.vue';

defineProps<{ state: ConsoleState; offer: SheddingOffer; abnormalities: Abnormality[] }>();
</script>

<template>
  <div class="stack">
    <AppNotice
      v-for="{ kind, tone, title, text } in abnormalities.filter(({ kind }) => kind === 'cut-off' || kind === 'shed')"
      :key="kind"
      :tone
      :title="`${title}.`"
    >
      {{ text }}
    </AppNotice>
    <h3>Shed {{ describeLoads(offer.loads, shownUnits) }}</h3>
    <p v-if="offer.emergency.violations?.length" class="lead">
      Relieves {{ violationsText(offer.emergency.violations) }}
    </p>
    <AppNotice v-if="offer.blockingReason" tone="medium">{{ offer.blockingReason }}</AppNotice>
    <p>No relieving switch so far. The amount is a little more than the least, since loads wander.</p>
    <LockedOpen :state />
    <BindingConstraints :state :dispatch="offer.emergency" />
    <LastOutcome :state />
  </div>
</template>

<style scoped>
h3 {
  font-size: var(--text-xl);
  line-height: 1.15;
}
</style>
