<script setup lang="ts">
import { X } from '@lucide/vue';
import { DialogContent, DialogOverlay, DialogPortal, DialogRoot, DialogTitle } from 'reka-ui';
import IconButton from './IconButton.vue';

const { width = 440 } = defineProps<{ title: string; width?: number }>();
const emit = defineEmits<{ close: [] }>();

function focusPreferred(event: Event): void {
  const preferred = (event.target as HTMLElement).querySelector<HTMLElement>('[autofocus]');
  if (!preferred) return;
  event.preventDefault();
  preferred.focus();
}
</script>

<template>
  <DialogRoot open @update:open="emit('close')">
    <DialogPortal>
      <DialogOverlay class="dialog-scrim" />
      <DialogContent
        class="dialog floating"
        :style="{ width: `${width}px` }"
        :aria-describedby="undefined"
        @open-auto-focus="focusPreferred"
        @interact-outside.prevent
      >
        <DialogTitle class="dialog-title ellipsis">{{ title }}</DialogTitle>
        <div class="dialog-body"><slot /></div>
        <footer v-if="$slots.footer" class="dialog-footer"><slot name="footer" /></footer>
        <IconButton class="dialog-close" :icon="X" label="Close" @click="emit('close')" />
      </DialogContent>
    </DialogPortal>
  </DialogRoot>
</template>

<style>
.dialog-scrim {
  position: fixed;
  z-index: var(--layer-dialog);
  inset: 0;
  background: var(--scrim);
}

.dialog {
  position: fixed;
  z-index: var(--layer-dialog);
  top: 50%;
  left: 50%;
  display: flex;
  flex-direction: column;
  max-width: calc(100vw - 48px);
  max-height: calc(100vh - 48px);
  translate: -50% -50%;
}

.dialog-title {
  flex: none;
  padding: 14px 44px 10px 18px;
  font-size: var(--font-large);
  font-weight: 600;
}

.dialog-body {
  min-height: 0;
  padding: 4px 18px 18px;
  overflow: auto;
  overflow-wrap: anywhere;
}

.dialog-footer {
  display: flex;
  flex: none;
  align-items: center;
  justify-content: flex-end;
  gap: 8px;
  padding: 12px 18px;
  border-top: 1px solid var(--line);

  --control-height: 28px;
}

.dialog-close {
  position: absolute;
  top: 12px;
  right: 12px;
}
</style>
