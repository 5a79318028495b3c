<script setup lang="ts">
import type { LineLock } from '../../electron/protocol/records.ts';
import { lockText } from '../captions.ts';
import CommandDialog from '../operating/CommandDialog.vue';
import FactList from '../ui/FactList.vue';

defineProps<{ lock: LineLock }>();
</script>

<template>
  <CommandDialog
    :title="`Release ${lock.lineId}`"
    action="Release line"
    :command="{ type: 'release-line', lineId: lock.lineId }"
  >
    <p>Releasing switches nothing. It lets the line be proposed, or asked for, again.</p>
    <FactList :facts="{ Lock: lockText(lock), Note: lock.note, By: lock.operator }" />
  </CommandDialog>
</template>
