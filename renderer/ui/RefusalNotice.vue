<script setup lang="ts">
import AppNotice from './AppNotice.vue';

defineProps<{ reason?: string }>();
</script>

<template>
  <AppNotice v-if="reason" tone="medium" role="alert" class="multiline">{{ reason }}</AppNotice>
</template>
