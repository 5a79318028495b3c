<script setup lang="ts">
import ConnectDialog from '../link/ConnectDialog.vue';
import ConstraintsDialog from '../operating/ConstraintsDialog.vue';
import MethodDialog from '../operating/MethodDialog.vue';
import ModeDialog from '../operating/ModeDialog.vue';
import SignInDialog from '../operating/SignInDialog.vue';
import { useCommandStore } from '../stores/commands.ts';
import { useNavigationStore } from '../stores/navigation.ts';
import { useScreenStore } from '../stores/screen.ts';
import CaseDialog from '../workspace/CaseDialog.vue';
import OpenDialog from '../workspace/OpenDialog.vue';

const OF_THE_SESSION = { 'about-case': CaseDialog, mode: ModeDialog, method: MethodDialog, limits: ConstraintsDialog };

const screen = useScreenStore();
const commands = useCommandStore();
const navigation = useNavigationStore();

function close(): void {
  navigation.dialog = undefined;
}
</script>

<template>
  <OpenDialog v-if="navigation.dialog === 'open-case'" @close="close" />
  <ConnectDialog v-else-if="navigation.dialog === 'connect'" @close="close" />
  <component
    :is="OF_THE_SESSION[navigation.dialog]"
    v-else-if="navigation.dialog && screen.state"
    :key="screen.showing"
    :state="screen.state"
    @close="close"
  />
  <SignInDialog v-if="commands.signingIn" />
</template>
