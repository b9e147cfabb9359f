<script setup lang="ts">
import { computed } from 'vue';
import type { Link } from '../document/network';
import { useDocument } from '../document/store';
import { kindColor } from './appearance';
import { useCamera } from './camera';
import { pressLink } from './gestures/wiring';
import { useGraph } from './store';
import { wirePath } from './wire-shape';

const { link } = defineProps<{ link: Link }>();
const [store, graph, camera] = [useDocument(), useGraph(), useCamera()];

const path = computed(() => {
  const ends = graph.drawing?.lifted?.key !== link.key && graph.endsOf(link);
  return ends ? wirePath(...ends) : '';
});
const state = computed(() => {
  if (graph.chosenLink?.key === link.key || graph.insertion?.key === link.key) return 'chosen';
  return store.selection.includes(link.wire.from) || store.selection.includes(link.wire.to) ? 'lit' : '';
});
</script>

<template>
  <svg class="wire" :class="state" :style="{ color: kindColor(link.kind) }" :data-link="link.key">
    <path
      class="grip"
      :d="path"
      @pointerdown="pressLink($event, link)"
      @dblclick.stop="graph.search = { at: camera.toGraph($event), link }"
    />
    <path class="line" :d="path" />
  </svg>
</template>

<style scoped>
.wire {
  position: absolute;
  width: 1px;
  height: 1px;
  overflow: visible;
  fill: none;
  pointer-events: none;
}

.grip {
  stroke-width: 12;
  pointer-events: stroke;
}

.line {
  stroke: color-mix(in srgb, currentColor 62%, var(--surface-0));
  stroke-width: 1.75;
}

.lit .line,
.grip:hover + .line {
  stroke: currentColor;
  stroke-width: 2.25;
}

.wire.chosen .line {
  stroke: var(--selection);
  stroke-width: 3;
}

.distant .line {
  stroke-width: 4;
}
</style>
