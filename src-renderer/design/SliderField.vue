<script setup lang="ts">
/** `grab` and `release` enclose a drag. The number beside a slider is what the keyboard edits. */
import { computed } from 'vue';
import { trackDrag } from './drag';

const { modelValue, span, logarithmic } = defineProps<{
  modelValue: number;
  span: readonly [number, number];
  logarithmic?: boolean;
}>();
const emit = defineEmits<{ 'update:modelValue': [value: number]; grab: []; release: [] }>();

const geometric = computed(() => logarithmic && span[0] > 0);
const clamp = (fraction: number): number => Math.min(1, Math.max(0, fraction || 0));
const warp = (value: number): number => (geometric.value ? Math.log(value) : value);
const filled = computed(() => clamp((warp(modelValue) - warp(span[0])) / (warp(span[1]) - warp(span[0]))));

function valueAt(fraction: number): number {
  const [low, high] = span;
  if (geometric.value) return Number((low * (high / low) ** fraction).toPrecision(2));
  const step = 10 ** Math.floor(Math.log10((high - low) / 100));
  return Math.round((low + fraction * (high - low)) / step) * step;
}

function press(event: PointerEvent): void {
  if (event.button !== 0) return;
  const { left, width } = (event.currentTarget as HTMLElement).getBoundingClientRect();
  const move = (at: PointerEvent): void =>
    emit('update:modelValue', valueAt(clamp((at.clientX - left) / width)));
  const release = (): void => emit('release');
  emit('grab');
  move(event);
  trackDrag(event, { move, drop: release, click: release, cancel: release });
}
</script>

<template>
  <div class="slider" aria-hidden="true" :style="{ '--filled': `${100 * filled}%` }" @pointerdown="press" />
</template>

<style scoped>
.slider {
  position: relative;
  height: var(--control-height);
  margin: 0 5px;
  background: linear-gradient(to right, var(--text-faint) var(--filled), var(--surface-4) var(--filled))
    center / 100% 2px no-repeat;
  touch-action: none;
}

.slider::after {
  position: absolute;
  top: 50%;
  left: var(--filled);
  width: 10px;
  height: 10px;
  border-radius: 50%;
  background: var(--text-dim);
  content: '';
  translate: -50% -50%;
}

.slider:hover::after,
.slider:active::after {
  background: var(--accent);
}
</style>
