<script setup lang="ts">
import { computed } from 'vue';
import type { OfferedLoad } from '../../electron/protocol/records.ts';
import { describeOffer } from '../../electron/protocol/shedding-offer.ts';
import type { ConsoleState } from '../../electron/protocol/state.ts';
import { shedLoads, totalMw } from '../../electron/protocol/supply.ts';
import { mw, shownUnits } from '../format.ts';
import type { Abnormality } from '../frame/abnormalities.ts';
import { violationsText } from '../captions.ts';
import BindingConstraints from '../operating/BindingConstraints.vue';
import AppNotice from '../ui/AppNotice.vue';
import LastOutcome from './LastOutcome.vue';
import LockedOpen from './LockedOpen.vue';

const props = defineProps<{ state: ConsoleState; offer: OfferedLoad[]; abnormalities: Abnormality[] }>();

const shedMw = computed(() => totalMw(shedLoads(props.state)));
</script>

<template>
  <div class="stack">
    <AppNotice
      v-for="{ kind, tone, title, text } in abnormalities.filter(({ kind }) => kind === 'cut-off')"
      :key="kind"
      :tone
      :title="`${title}.`"
    >
      {{ text }}
    </AppNotice>
    <h3>Shed {{ describeOffer(offer, shownUnits) }}</h3>
    <p v-if="state.dispatch?.violations?.length" class="lead">
      Relieves {{ violationsText(state.dispatch.violations) }}
    </p>
    <p v-if="shedMw > 0">{{ mw(shedMw) }} is shed already, so {{ mw(shedMw + totalMw(offer)) }} would be off in all.</p>
    <p>No switch that relieves it has been found. The amount includes a margin for load fluctuation.</p>
    <LockedOpen :state />
    <BindingConstraints v-if="state.dispatch" :dispatch="state.dispatch" />
    <LastOutcome :state />
  </div>
</template>

<style scoped>
h3 {
  font-size: var(--text-xl);
  line-height: 1.15;
}
</style>
