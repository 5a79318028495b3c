<script setup lang="ts">
import type { ConsoleState } from '../../electron/protocol/state.ts';
import AppDialog from '../ui/AppDialog.vue';
import BindingConstraints from './BindingConstraints.vue';

defineProps<{ state: ConsoleState }>();
</script>

<template>
  <AppDialog title="Binding constraints">
    <BindingConstraints v-if="state.dispatch?.status === 'emergency'" :state :dispatch="state.dispatch" />
    <p v-else>The dispatch meets every limit again.</p>
  </AppDialog>
</template>
