<script setup lang="ts">
import { OctagonAlert } from '@lucide/vue';
import { computed, onErrorCaptured, ref, watch } from 'vue';
import { useNavigationStore } from '../stores/navigation.ts';
import { useScreenStore } from '../stores/screen.ts';
import { PAGES } from './pages.ts';
import AppButton from '../ui/AppButton.vue';
import EmptyState from '../ui/EmptyState.vue';
import NoSession from '../workspace/NoSession.vue';

const screen = useScreenStore();
const navigation = useNavigationStore();
const page = computed(() => PAGES[navigation.page]);
const failure = ref<string>();

// A page that has failed must not stay up looking current. The status, the proposal and the alarms go on around it.
onErrorCaptured((error) => void (failure.value = error.message));
watch([page, () => screen.showing], () => (failure.value = undefined));
</script>

<template>
  <div v-if="failure !== undefined" class="card" role="alert">
    <EmptyState title="This page could not be drawn" :icon="OctagonAlert">
      The cycle goes on, and the other pages may still work. {{ failure }}
      <template #actions><AppButton @click="failure = undefined">Try again</AppButton></template>
    </EmptyState>
  </div>
  <component :is="page.component" v-else-if="page.standalone" />
  <component :is="page.component" v-else-if="screen.state" :key="screen.showing" :state="screen.state" />
  <NoSession v-else />
</template>
