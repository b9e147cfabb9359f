<script setup lang="ts">
import type { Component } from 'vue';

defineProps<{ icon: Component; title: string }>();
</script>

<template>
  <div class="empty-state">
    <component :is="icon" :size="24" />
    <h3>{{ title }}</h3>
    <p v-if="$slots.default"><slot /></p>
  </div>
</template>

<style scoped>
.empty-state {
  display: flex;
  flex: 1;
  flex-direction: column;
  align-items: center;
  justify-content: center;
  gap: 6px;
  height: 100%;
  min-height: 0;
  padding: 16px;
  color: var(--text-faint);
  text-align: center;
}

h3 {
  color: var(--text-dim);
  font-weight: 500;
}

p {
  max-width: 280px;
}
</style>
