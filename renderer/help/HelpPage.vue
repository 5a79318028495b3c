<script setup lang="ts">
import SymbolKey from '../diagram/SymbolKey.vue';
import { MENU } from '../frame/shortcuts.ts';
import { TERMS } from './terms.ts';
import AppPanel from '../ui/AppPanel.vue';

const SHORTCUTS = [
  { name: 'Page, proposal, alarms in turn', shortcut: 'F6' },
  ...MENU.flat().filter(({ shortcut }) => shortcut),
];
</script>

<template>
  <AppPanel title="Help">
    <div class="topics">
      <section>
        <h3>Switching a line</h3>
        <ol>
          <li>Read the proposal. <strong>Preview</strong> shows it on the diagram.</li>
          <li><strong>Select</strong> it, and <strong>Confirm</strong> before the countdown ends.</li>
          <li>The console checks again, logs your decision, and takes the steps.</li>
        </ol>
        <p>Pick a line to ask for a switch of your own, or to lock or derate it.</p>
      </section>
      <section>
        <h3>Security</h3>
        <p>
          The grid is secure if it stays within its short-term limits after losing any one line or converter, with the
          set-points held. <strong>Contingencies</strong> ranks them all, and shows each with its remedy.
        </p>
      </section>
      <section>
        <h3>Colours</h3>
        <p>
          Grey is normal. Blue waits for you, or is your own doing. Red, orange and yellow are alarms of high, medium
          and low priority; a red one sounds until it is acknowledged. Violet is never live: it frames a replay, or the
          state after a contingency.
        </p>
      </section>
      <section>
        <h3>Terms</h3>
        <p v-for="(meaning, term) in TERMS" :key="term">
          <strong>{{ term }}.</strong> {{ meaning }}
        </p>
      </section>
      <section class="full-width">
        <h3>Symbols and keys of the diagram</h3>
        <SymbolKey />
      </section>
      <section class="full-width">
        <h3>Shortcuts</h3>
        <dl class="small">
          <div v-for="{ name, shortcut } in SHORTCUTS" :key="name" class="row list-row">
            <dt class="grow">{{ name.replace('…', '') }}</dt>
            <dd>
              <kbd>{{ shortcut }}</kbd>
            </dd>
          </div>
        </dl>
      </section>
    </div>
  </AppPanel>
</template>

<style scoped>
.topics {
  display: grid;
  grid-template-columns: 1fr 1fr;
  gap: var(--space-5) var(--space-6);
  max-width: 84rem;
  padding: 0 var(--space-1);
}

section {
  display: grid;
  gap: var(--space-2);
  align-content: start;
}

ol {
  padding-left: var(--space-5);
  list-style: decimal;
}

dl {
  columns: 3;
  column-gap: var(--space-6);
}

dl > div {
  break-inside: avoid;
}
</style>
