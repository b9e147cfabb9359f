<script setup lang="ts">
import type { Component } from 'vue';

defineProps<{ primary?: boolean; quiet?: boolean; icon?: Component }>();
</script>

<template>
  <button type="button" class="text-button" :class="{ primary, quiet }">
    <component :is="icon" v-if="icon" :size="14" />
    <slot />
  </button>
</template>

<style scoped>
.text-button {
  display: inline-flex;
  flex: none;
  align-items: center;
  justify-content: center;
  gap: 6px;
  height: var(--control-height);
  padding: 0 10px;
  border-radius: var(--radius);
  background: var(--surface-3);
  font-weight: 500;
  white-space: nowrap;
}

.quiet {
  padding: 0 7px;
  background: none;
  color: var(--text-dim);
}

.text-button:hover:enabled,
.text-button[data-state='open'] {
  background: var(--surface-4);
  color: var(--text);
}

.primary {
  background: var(--accent);
  color: var(--text-on-accent);
  font-weight: 600;
}

.primary:hover:enabled {
  background: var(--accent-bright);
  color: var(--text-on-accent);
}

.primary:focus-visible {
  outline-offset: 2px;
}
</style>
