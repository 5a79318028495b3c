<script setup lang="ts">
import { ref } from 'vue';
import type { ConsoleState } from '../../electron/protocol/state.ts';
import { dateTime } from '../../electron/protocol/times.ts';
import { useReplayStore } from '../replay/replay-store.ts';
import { useNavigationStore } from '../stores/navigation.ts';
import { useEventLog } from './event-log.ts';
import AlarmList from '../alarms/AlarmList.vue';
import AppButton from '../ui/AppButton.vue';
import AppPanel from '../ui/AppPanel.vue';
import PriorityMark from '../ui/PriorityMark.vue';
import RefusalNotice from '../ui/RefusalNotice.vue';
import SearchBox from '../ui/SearchBox.vue';

defineProps<{ state: ConsoleState }>();

const replay = useReplayStore();
const navigation = useNavigationStore();
const search = ref('');
const alarmsOnly = ref(false);
const { events, hasOlder, problem, loadOlder } = useEventLog(search, alarmsOnly);
</script>

<template>
  <div class="tiled two-panels">
    <AlarmList :alarms="state.alarms" />
    <AppPanel title="Events" flush>
      <template #tools>
        <label class="row small only"><input v-model="alarmsOnly" type="checkbox" />Alarms only</label>
        <SearchBox v-model="search" label="Search events" />
      </template>
      <RefusalNotice :reason="problem" />
      <table class="table">
        <thead>
          <tr>
            <th class="tight">Time, UTC</th>
            <th>Event</th>
            <th class="tight">Element</th>
            <th class="tight number">Entry</th>
          </tr>
        </thead>
        <tbody>
          <tr v-for="{ seq, utcMs, event, text, element } in events" :key="seq">
            <td class="tight muted">
              <button
                v-if="replay.active"
                type="button"
                class="plain"
                title="Go to this moment"
                @click="replay.goToEntry(seq)"
              >
                {{ dateTime(utcMs) }}
              </button>
              <template v-else>{{ dateTime(utcMs) }}</template>
            </td>
            <td :class="['breakable', { strong: event.type === 'decision' }]">
              <PriorityMark
                v-if="event.type === 'alarm'"
                :priority="event.alarm.priority"
                :hollow="event.change !== 'raised'"
              />
              {{ text }}
            </td>
            <td class="tight">
              <button
                v-if="element"
                type="button"
                class="plain truncate element"
                @click="navigation.showElement(element)"
              >
                {{ element.id }}
              </button>
            </td>
            <td class="tight number muted">{{ seq }}</td>
          </tr>
          <tr v-if="events.length === 0 && (search || alarmsOnly)">
            <td colspan="4" class="muted">No event matches.</td>
          </tr>
        </tbody>
      </table>
      <AppButton v-if="hasOlder" small class="older" @click="loadOlder">Show older events</AppButton>
    </AppPanel>
  </div>
</template>

<style scoped>
.only {
  margin-right: var(--space-2);
}

.element {
  display: block;
  max-width: 10rem;
}

.older {
  margin: var(--space-3);
}
</style>
