<script setup lang="ts">
import { computed, watchEffect } from 'vue';
import { useAlarmSound } from './alarms/alarm-sound.ts';
import { moveBetweenAreas } from './frame/shortcuts.ts';
import { useNavigationStore } from './stores/navigation.ts';
import { useScreenStore } from './stores/screen.ts';
import AlarmStrip from './alarms/AlarmStrip.vue';
import RestrictionStrip from './elements/RestrictionStrip.vue';
import ApplicationMenu from './frame/ApplicationMenu.vue';
import ConditionLine from './frame/ConditionLine.vue';
import DialogHost from './frame/DialogHost.vue';
import LiveAnnouncer from './frame/LiveAnnouncer.vue';
import NavigationRail from './frame/NavigationRail.vue';
import PageHost from './frame/PageHost.vue';
import StatusBar from './frame/StatusBar.vue';
import ToastStack from './frame/ToastStack.vue';
import WindowNotices from './frame/WindowNotices.vue';
import ProposalPanel from './proposals/ProposalPanel.vue';
import ReplayBar from './replay/ReplayBar.vue';
import StudyBar from './study/StudyBar.vue';

const screen = useScreenStore();
const navigation = useNavigationStore();
const studying = computed(() => navigation.page === 'study');
/** A study has the window to itself, so that no figure of the plant stands beside its own. */
const session = computed(() => (studying.value ? undefined : screen.state));

useAlarmSound();
addEventListener('keydown', moveBetweenAreas);
watchEffect(() => {
  document.title = [studying.value ? 'Study' : screen.replaying && 'Replay', session.value?.grid.name, 'MTDC Console']
    .filter(Boolean)
    .join(' – ');
});
</script>

<template>
  <div :class="['window', { replaying: screen.replaying, studying }]">
    <header class="full-width">
      <WindowNotices />
      <ReplayBar v-if="screen.replaying && !studying" />
      <div class="status">
        <ApplicationMenu />
        <h1 :class="{ 'visually-hidden': session || studying }">MTDC Console</h1>
        <StudyBar v-if="studying" />
        <StatusBar v-if="session" :state="session" />
      </div>
    </header>
    <NavigationRail />
    <main class="tiled" :class="{ session }">
      <ConditionLine v-if="session" :state="session" />
      <div class="sheet">
        <PageHost />
        <ToastStack />
      </div>
      <template v-if="session">
        <ProposalPanel :key="screen.showing" :state="session" class="proposal" />
        <AlarmStrip :alarms="session.alarms" />
        <RestrictionStrip :state="session" />
      </template>
    </main>
    <LiveAnnouncer v-if="screen.replaying || studying" class="full-width" />
    <DialogHost />
  </div>
</template>

<style scoped>
.window {
  --rail-width: 6.75rem;
  display: grid;
  grid-template: auto minmax(0, 1fr) auto / var(--rail-width) minmax(0, 1fr);
  min-width: 78rem;
  height: 100%;
  min-height: 44rem;
}

.replaying,
.studying {
  --surface-page: var(--replay-soft);
  border: 0.3rem solid var(--replay);
  background: var(--surface-page);
}

.studying {
  border-style: dashed;
}

.status {
  display: flex;
  height: 3.5rem;
  border-bottom: 1px solid var(--border);
  background: var(--surface-panel);
}

h1 {
  align-self: center;
  font-size: var(--text-lg);
}

main {
  grid-template: 'page' minmax(0, 1fr) / minmax(0, 1fr);
  padding: var(--gutter);
}

/* The proposal, the alarms and the locks keep their places on every page. */
main.session {
  grid-template:
    'condition proposal' auto
    'page proposal' minmax(0, 1fr)
    'alarms restrictions' calc(3 * var(--strip-row) + 2px)
    / minmax(0, 1fr) 26rem;
}

main.session:has(> .proposal.collapsed) {
  grid-template-areas: 'condition proposal' 'page page' 'alarms restrictions';
}

.sheet {
  position: relative;
  display: grid;
  grid-area: page;
  grid-template: minmax(0, 1fr) / minmax(0, 1fr);
}

.proposal {
  grid-area: proposal;
}
</style>
