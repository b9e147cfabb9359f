<script setup lang="ts">
/** The wire being drawn, with the reason if it would be refused, and the selection box. */
import { computed } from 'vue';
import { kindColor } from './appearance';
import { useCamera } from './camera';
import { socketPoint, useGraph } from './store';
import { wirePath } from './wire-shape';

const [graph, camera] = [useGraph(), useCamera()];

const wire = computed(() => {
  // A wire dropped on the canvas stays while its node is chosen.
  const origin = graph.drawing?.origin ?? graph.search?.socket;
  const end = graph.looseEnd?.at ?? graph.search?.at;
  if (!origin || !end) return undefined;
  const start = socketPoint(origin);
  return {
    path: origin.port.input === undefined ? wirePath(start, end) : wirePath(end, start),
    color: graph.looseEnd?.refusal ? 'var(--danger)' : kindColor(origin.port.kinds[0]),
  };
});
const refusalPlace = computed(() => {
  const [x, y] = camera.toWindow(graph.looseEnd?.at ?? [0, 0]);
  return { left: `${Math.min(x - 40, innerWidth - 280)}px`, top: `${y + 22}px` };
});
</script>

<template>
  <svg class="overlay">
    <path v-if="wire" :d="wire.path" :style="{ stroke: wire.color }" />
    <rect v-if="graph.marquee" v-bind="graph.marquee" />
  </svg>
  <Teleport to="body">
    <p v-if="graph.looseEnd?.refusal" class="refusal floating" role="tooltip" :style="refusalPlace">
      {{ graph.looseEnd.refusal }}
    </p>
  </Teleport>
</template>

<style scoped>
.overlay {
  position: absolute;
  z-index: 4;
  width: 1px;
  height: 1px;
  overflow: visible;
  pointer-events: none;
}

path {
  fill: none;
  stroke-linecap: round;
  stroke-width: 2.25;
}

rect {
  fill: var(--accent-wash);
  stroke: var(--accent);
}

.refusal {
  position: fixed;
  z-index: var(--layer-notice);
  max-width: 270px;
  padding: 6px 10px;
  border-color: var(--danger);
  overflow-wrap: anywhere;
  pointer-events: none;
}
</style>
