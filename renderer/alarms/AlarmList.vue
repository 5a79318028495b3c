<script setup lang="ts">
import { computed, shallowRef } from 'vue';
import type { Alarm } from '../../electron/protocol/records.ts';
import { calendarDate, clockTime } from '../../electron/protocol/times.ts';
import { wholeDuration } from '../format.ts';
import { useCommandStore } from '../stores/commands.ts';
import { useNavigationStore } from '../stores/navigation.ts';
import { useScreenStore } from '../stores/screen.ts';
import { includesText } from '../ui/columns.ts';
import { useSteadyList } from '../ui/steady-list.ts';
import { groupsOf } from './alarm-groups.ts';
import { hasReturned, isShelved, stateText } from './alarm-order.ts';
import AppButton from '../ui/AppButton.vue';
import AppPanel from '../ui/AppPanel.vue';
import PriorityMark from '../ui/PriorityMark.vue';
import SearchBox from '../ui/SearchBox.vue';
import AcknowledgeButton from './AcknowledgeButton.vue';
import ShelveDialog from './ShelveDialog.vue';

const props = defineProps<{ alarms: Alarm[] }>();

const screen = useScreenStore();
const commands = useCommandStore();
const navigation = useNavigationStore();
const search = shallowRef('');
const shelving = shallowRef<Alarm>();

const found = computed(() =>
  groupsOf(props.alarms)
    .flatMap(({ cause, consequences }) => [
      { ...cause, follows: undefined },
      ...consequences.map((alarm) => ({ ...alarm, follows: cause.message })),
    ])
    .filter((alarm) => includesText(`${alarm.priority} ${alarm.kind} ${alarm.message}`, search.value)),
);
const { places, hand } = useSteadyList(
  () => found.value,
  ({ id }) => id,
);
</script>

<template>
  <AppPanel title="Alarm list" flush>
    <template #tools>
      <SearchBox v-model="search" label="Search alarms" />
      <AcknowledgeButton :alarms="found.filter((alarm) => !isShelved(alarm))">Acknowledge all</AcknowledgeButton>
    </template>
    <p v-if="places.length === 0" class="muted none">
      {{ search ? `No alarm matches “${search}”.` : 'No alarm is active or shelved.' }}
    </p>
    <table v-else class="table">
      <thead>
        <tr>
          <th class="tight">Raised, UTC</th>
          <th>Alarm, and what to do</th>
          <th class="tight">State</th>
          <th class="tight"><span class="visually-hidden">Actions</span></th>
        </tr>
      </thead>
      <tbody v-on="hand">
        <tr v-for="{ key, item, gone } in places" :key :class="{ gone }">
          <td class="tight">
            <div class="row">
              <PriorityMark :priority="item.priority" :hollow="hasReturned(item)" />
              <p>
                {{ clockTime(item.raisedUtcMs) }}<br /><span class="muted small">{{
                  calendarDate(item.raisedUtcMs)
                }}</span>
              </p>
            </div>
          </td>
          <th scope="row" :class="['breakable', { follows: item.follows }]">
            <span v-if="item.follows" :title="`After: ${item.follows}`">↳ </span>
            <button v-if="item.element" type="button" class="plain" @click="navigation.showElement(item.element)">
              {{ item.message }}
            </button>
            <template v-else>{{ item.message }}</template>
            <p class="muted small regular">{{ item.advice }}</p>
          </th>
          <td class="tight">
            <p class="state">{{ stateText(item) }}</p>
            <p v-if="item.shelvedUntilMs !== undefined" class="muted small">
              Shelved, {{ wholeDuration(item.shelvedUntilMs - screen.nowMs) }}
            </p>
            <p v-if="item.shelvedBecause" class="muted small state reason">{{ item.shelvedBecause }}</p>
          </td>
          <td class="tight">
            <div class="row">
              <AcknowledgeButton :alarms="[item]" />
              <AppButton
                v-if="isShelved(item)"
                small
                class="shelf"
                :disabled="screen.readOnly"
                @click="commands.send({ type: 'unshelve', alarmId: item.id })"
                >Unshelve</AppButton
              >
              <AppButton v-else small class="shelf" :disabled="screen.readOnly" @click="shelving = item"
                >Shelve</AppButton
              >
            </div>
          </td>
        </tr>
      </tbody>
    </table>
    <ShelveDialog v-if="shelving" :alarm="shelving" @close="shelving = undefined" />
  </AppPanel>
</template>

<style scoped>
.none {
  padding: var(--space-4) var(--space-3);
}

.table .follows {
  padding-left: 2rem;
  font-weight: normal;
}

.reason {
  white-space: normal;
  overflow-wrap: anywhere;
}

.state {
  width: 8rem;
}

.shelf {
  width: 5.5rem;
}
</style>
