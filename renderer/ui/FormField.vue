<script setup lang="ts">
defineProps<{ label: string; hint?: string }>();
</script>

<template>
  <div class="column field">
    <label class="column">
      <span class="caption">{{ label }}</span>
      <slot />
    </label>
    <p v-if="hint" class="muted small">{{ hint }}</p>
  </div>
</template>

<style scoped>
.field,
label {
  gap: var(--space-1);
  min-width: 0;
}
</style>
