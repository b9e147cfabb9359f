<script setup lang="ts">
/** Dots that slide with the view. Moving a layer by less than one pitch repaints nothing. */
import { computed } from 'vue';
import { useCamera } from './camera';

const camera = useCamera();
const style = computed(() => {
  const { x, y, k } = camera.transform;
  const pitch = 24 * k * 2 ** Math.ceil(Math.log2(0.75 / k));
  return { backgroundSize: `${pitch}px ${pitch}px`, translate: `${x % pitch}px ${y % pitch}px` };
});
</script>

<template>
  <div class="grid" :style="style" />
</template>

<style scoped>
.grid {
  position: absolute;
  inset: -40px;
  background-image: radial-gradient(var(--surface-3) 1px, transparent 1.3px);
  pointer-events: none;
  will-change: translate;
}
</style>
