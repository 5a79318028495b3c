<script setup lang="ts">
import { FolderOpen, History, Hourglass, OctagonAlert, Unplug } from '@lucide/vue';
import { useLiveStore } from '../stores/live.ts';
import { useNavigationStore } from '../stores/navigation.ts';
import AppButton from '../ui/AppButton.vue';
import EmptyState from '../ui/EmptyState.vue';

const live = useLiveStore();
const navigation = useNavigationStore();
</script>

<template>
  <div class="card" role="status">
    <EmptyState v-if="live.unreachable" title="The console cannot be reached" :icon="Unplug">{{
      live.unreachable
    }}</EmptyState>
    <EmptyState v-else-if="!live.view" title="Connecting to the console" :icon="Hourglass" />
    <EmptyState
      v-else
      :title="live.view.problem ? 'The session could not start' : 'No session is running'"
      :icon="live.view.problem ? OctagonAlert : FolderOpen"
    >
      <p class="multiline">
        {{ live.view.problem ?? 'Open a case to run it on the emulator, or look back at a logged session.' }}
      </p>
      <template #actions>
        <AppButton
          variant="primary"
          :icon="FolderOpen"
          :disabled="!live.inControl"
          @click="navigation.dialog = 'open-case'"
          >Open a case</AppButton
        >
        <AppButton :icon="History" @click="navigation.page = 'sessions'">Logged sessions</AppButton>
      </template>
    </EmptyState>
  </div>
</template>
