<script setup lang="ts">
/** `value` runs from 0 to 1. */
defineProps<{ value: number }>();
</script>

<template>
  <div class="progress" role="progressbar" :aria-valuenow="Math.round(100 * value)">
    <div :style="{ width: `${100 * value}%` }" />
  </div>
</template>

<style scoped>
.progress {
  height: 4px;
  overflow: hidden;
  border-radius: 2px;
  background: var(--surface-4);
}

.progress > div {
  height: 100%;
  background: var(--accent);
}
</style>
