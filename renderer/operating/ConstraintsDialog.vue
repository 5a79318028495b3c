<script setup lang="ts">
import type { ConsoleState } from '../../electron/protocol/state.ts';
import { reliefText } from '../proposals/shedding-text.ts';
import AppDialog from '../ui/AppDialog.vue';
import BindingConstraints from './BindingConstraints.vue';

defineProps<{ state: ConsoleState }>();
</script>

<template>
  <AppDialog title="Binding constraints">
    <template v-if="state.dispatch?.status === 'emergency'">
      <p>
        No dispatch meets every limit; this one violates them least.
        <strong>{{ reliefText(state, state.dispatch) }}</strong>
      </p>
      <BindingConstraints :dispatch="state.dispatch" />
      <p class="muted">Approve an urgent proposal if one comes, release a lock or an override, or shed load.</p>
    </template>
    <p v-else>The dispatch meets every limit again.</p>
  </AppDialog>
</template>
