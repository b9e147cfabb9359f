<script setup lang="ts">
import { Vector3, type Quaternion } from 'three';
import { computed } from 'vue';

const { turn } = defineProps<{ turn: Quaternion }>();

/** From the furthest to the nearest, which is the order to paint them in. */
const axes = computed(() =>
  ['x', 'y', 'z']
    .map((name, axis) => ({
      name,
      tip: new Vector3().setComponent(axis, 17).applyQuaternion(turn.clone().invert()),
    }))
    .sort((a, b) => a.tip.z - b.tip.z),
);
</script>

<template>
  <svg viewBox="-26 -26 52 52" width="52" height="52" aria-hidden="true">
    <g v-for="{ name, tip } in axes" :key="name" :style="{ color: `var(--axis-${name})` }">
      <line :x2="tip.x" :y2="-tip.y" />
      <circle :cx="tip.x" :cy="-tip.y" r="6.5" />
      <text :x="tip.x" :y="3 - tip.y">{{ name.toUpperCase() }}</text>
    </g>
  </svg>
</template>

<style scoped>
line {
  stroke: currentColor;
  stroke-width: 1.5;
}
circle {
  fill: currentColor;
}
text {
  fill: var(--text-on-accent);
  font-size: 8.5px;
  font-weight: 700;
  text-anchor: middle;
}
</style>
