<script setup lang="ts">
import type { Component } from 'vue';

const { active = undefined } = defineProps<{
  icon: Component;
  label: string;
  /** Given only for a toggle. */
  active?: boolean;
  shortcut?: string;
}>();
</script>

<template>
  <button
    type="button"
    class="icon-button"
    :aria-label="label"
    :aria-pressed="active"
    :data-tip="label"
    :data-tip-keys="shortcut"
  >
    <component :is="icon" :size="15" />
  </button>
</template>

<style scoped>
.icon-button {
  display: inline-grid;
  flex: none;
  place-items: center;
  width: var(--control-height);
  height: var(--control-height);
  border-radius: var(--radius);
  color: var(--text-dim);
}

.icon-button:hover:enabled,
.icon-button[data-state='open'] {
  background: var(--surface-4);
  color: var(--text);
}

.icon-button[aria-pressed='true'] {
  background: var(--accent-wash);
  color: var(--accent);
}
</style>
