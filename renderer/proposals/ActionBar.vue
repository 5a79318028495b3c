<template>
  <!-- Of one height at every stage, with three places for buttons, so that none of them ever moves. -->
  <div class="action-bar">
    <div class="line"><slot /></div>
    <div><slot name="left" /></div>
    <div><slot name="middle" /></div>
    <div><slot name="right" /></div>
  </div>
</template>

<style scoped>
.action-bar {
  display: grid;
  flex: none;
  grid-template: var(--control-height) 2.6rem / repeat(3, minmax(0, 1fr));
  gap: var(--space-2);
  padding: var(--space-2) var(--space-3) var(--space-3);
  border-top: 1px solid var(--border);
  background: var(--surface-sunken);
}

.action-bar > div {
  display: grid;
  grid-template-columns: minmax(0, 1fr);
  align-items: center;
}

.line {
  grid-column: 1 / -1;
  line-height: 1.15;
}

.action-bar :deep(button) {
  height: 100%;
}
</style>
