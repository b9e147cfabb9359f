<script setup lang="ts">
/** One tooltip for the page: any element with `data-tip` has one, at no cost until it is hovered. */
import { nextTick, shallowRef, useTemplateRef } from 'vue';
import { useWindowEvent } from './events';
import { shortcutLabel } from './shortcut';

const delay = 450;
const margin = 6;

const bubble = useTemplateRef('bubble');
const tip = shallowRef<{ text: string; keys?: string }>();
const place = shallowRef({ left: '0', top: '0' });
let owner: HTMLElement | null = null;
let timer: number | undefined;

async function show(element: HTMLElement): Promise<void> {
  if (!element.isConnected || !element.dataset.tip) return;
  tip.value = { text: element.dataset.tip, keys: element.dataset.tipKeys };
  await nextTick();
  if (!bubble.value) return;
  const { offsetWidth: width, offsetHeight: height } = bubble.value;
  const anchor = element.getBoundingClientRect();
  const left = Math.min(anchor.left + (anchor.width - width) / 2, innerWidth - width - margin);
  const fitsBelow = anchor.bottom + height + 2 * margin < innerHeight;
  const top = fitsBelow ? anchor.bottom + margin : anchor.top - height - margin;
  place.value = { left: `${Math.max(margin, left)}px`, top: `${top}px` };
}

function hide(): void {
  clearTimeout(timer);
  tip.value = undefined;
}

function follow(target: EventTarget | null): void {
  const element = target instanceof Element ? target.closest<HTMLElement>('[data-tip]') : null;
  if (element === owner) return;
  owner = element;
  hide();
  if (element) timer = window.setTimeout(() => show(element), delay);
}

useWindowEvent('pointerover', (event) => follow(event.buttons ? null : event.target));
useWindowEvent('keyup', (event) => event.key === 'Tab' && follow(event.target));
for (const type of ['pointerdown', 'keydown', 'wheel'] as const) useWindowEvent(type, hide, true);
</script>

<template>
  <div v-if="tip" ref="bubble" class="tooltip floating" role="tooltip" :style="place">
    {{ tip.text }}<kbd v-if="tip.keys">{{ shortcutLabel(tip.keys) }}</kbd>
  </div>
</template>

<style scoped>
.tooltip {
  position: fixed;
  z-index: var(--layer-notice);
  width: max-content;
  max-width: 300px;
  padding: 5px 9px;
  border-radius: var(--radius);
  overflow-wrap: anywhere;
  white-space: pre-line;
  pointer-events: none;
}

kbd {
  margin-left: 10px;
}
</style>
