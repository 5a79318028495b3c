<script setup lang="ts">
/** A fact with no value is left out. One with a meaning has it beneath. */
defineProps<{ facts: Record<string, string | undefined>; meanings?: Partial<Record<string, string>> }>();
</script>

<template>
  <dl>
    <template v-for="(value, name) in facts" :key="name">
      <div v-if="value !== undefined" class="list-row" :class="{ explained: meanings?.[name] }">
        <dt class="muted">{{ name }}</dt>
        <dd>{{ value }}</dd>
        <dd v-if="meanings?.[name]" class="meaning muted">{{ meanings[name] }}</dd>
      </div>
    </template>
  </dl>
</template>

<style scoped>
div {
  display: flex;
  justify-content: space-between;
  gap: var(--space-4);
}

dt {
  flex: none;
}

dd {
  font-weight: var(--weight-medium);
  text-align: right;
  overflow-wrap: anywhere;
}

.explained {
  flex-wrap: wrap;
  row-gap: 0;
}

.meaning {
  width: 100%;
  font-size: var(--text-xs);
  font-weight: normal;
  text-align: left;
}
</style>
