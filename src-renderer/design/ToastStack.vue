<script setup lang="ts">
import { CircleAlert, CircleCheck, Info, X } from '@lucide/vue';
import IconButton from './IconButton.vue';
import { dismiss, toasts } from './toasts';

const icons = { info: Info, success: CircleCheck, error: CircleAlert };
</script>

<template>
  <div class="toasts" aria-live="polite">
    <div
      v-for="shown in toasts"
      :key="shown.message"
      class="toast floating"
      :class="shown.tone"
      :role="shown.tone === 'error' ? 'alert' : 'status'"
    >
      <component :is="icons[shown.tone]" class="tone" :size="16" />
      <p>{{ shown.message }}</p>
      <IconButton :icon="X" label="Dismiss" @click="dismiss(shown)" />
    </div>
  </div>
</template>

<style scoped>
.toasts {
  position: fixed;
  z-index: var(--layer-notice);
  right: 16px;
  bottom: 96px;
  display: grid;
  gap: 8px;
  width: 340px;
}

.toast {
  display: flex;
  gap: 9px;
  padding: 7px 7px 7px 12px;
  pointer-events: auto;
}

.tone {
  margin-top: 4px;
  color: var(--accent);
}

.error .tone {
  color: var(--danger);
}

.success .tone {
  color: var(--success);
}

p {
  flex: 1;
  padding: 4px 0;
  overflow-wrap: anywhere;
  white-space: pre-line;
  user-select: text;
}
</style>
