<script setup lang="ts">
import { Menu } from '@lucide/vue';
import { useId, useTemplateRef } from 'vue';
import type { MenuAction } from '../../electron/protocol/workspace-requests.ts';
import { useMenuActions } from './menu-actions.ts';
import { MENU } from './shortcuts.ts';

const perform = useMenuActions();
const id = useId();
const menu = useTemplateRef('menu');

function choose(action: MenuAction): void {
  menu.value?.hidePopover();
  perform(action);
}

function step(by: 1 | -1): void {
  const buttons = [...(menu.value?.querySelectorAll('button') ?? [])];
  buttons.at((buttons.findIndex((button) => button === document.activeElement) + by) % buttons.length)?.focus();
}
</script>

<template>
  <button type="button" class="flat opener" :popovertarget="id" aria-label="Menu" title="Menu">
    <Menu aria-hidden="true" />
  </button>
  <div :id ref="menu" popover class="menu" @keydown.down.prevent="step(1)" @keydown.up.prevent="step(-1)">
    <ul v-for="(items, group) in MENU" :key="group">
      <li v-for="({ action, name, shortcut }, index) in items" :key="action">
        <button type="button" class="flat row" :autofocus="group + index === 0" @click="choose(action)">
          <span class="grow">{{ name }}</span>
          <span class="muted small">{{ shortcut }}</span>
        </button>
      </li>
    </ul>
  </div>
</template>

<style scoped>
.opener {
  display: grid;
  flex: none;
  place-content: center;
  width: calc(var(--rail-width) - 1px);
  anchor-name: --menu;
}

.opener svg {
  width: 1.5rem;
  height: 1.5rem;
}

.menu {
  inset: anchor(--menu bottom) auto auto var(--gutter);
  width: 24rem;
  padding: 0;
  border: 1px solid var(--border-strong);
  border-radius: var(--radius);
  background: var(--surface-raised);
  box-shadow: var(--shadow);
  color: var(--text);
}

ul {
  padding: var(--space-1) 0;
}

ul + ul {
  border-top: 1px solid var(--border);
}

li button {
  width: 100%;
  height: 2rem;
  padding: 0 var(--space-4);
  text-align: left;
}
</style>
