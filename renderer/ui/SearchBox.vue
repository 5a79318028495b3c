<script setup lang="ts">
defineProps<{ label: string }>();
const text = defineModel<string>({ required: true });
</script>

<template>
  <input v-model="text" class="slim small" type="search" maxlength="200" :aria-label="label" :placeholder="label" />
</template>

<style scoped>
input {
  width: 14rem;
}
</style>
