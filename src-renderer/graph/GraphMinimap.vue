<script setup lang="ts">
/** The whole network in small, while part of it is out of view. Click or drag to go there. */
import { computed } from 'vue';
import { trackDrag } from '../design/drag';
import { enclosing, grown, holdsBox } from '../document/boxes';
import type { Box } from '../document/items';
import { lookOf } from './appearance';
import { useCamera } from './camera';
import { useGraph } from './store';

const [graph, camera] = [useGraph(), useCamera()];
const [width, height] = [140, 90];

const whole = computed(() => enclosing(graph.pieces.map(({ box }) => box)));
const needed = computed(() => whole.value && !holdsBox(camera.visible, whole.value));
const map = computed(() => {
  const box = grown(whole.value!, 0.08 * whole.value!.width);
  const scale = Math.min(width / box.width, height / box.height);
  return { scale, x: box.x - (width / scale - box.width) / 2, y: box.y - (height / scale - box.height) / 2 };
});

function shrink(box: Box): Box {
  const { scale, x, y } = map.value;
  return {
    x: (box.x - x) * scale,
    y: (box.y - y) * scale,
    width: box.width * scale,
    height: box.height * scale,
  };
}

/** One path for each colour, so that a pan has few elements to compare. */
const layers = computed(() =>
  [...Map.groupBy(graph.cards, ({ type }) => lookOf(type).color)].map(([color, cards]) => ({
    color,
    path: cards
      .map(shrink)
      .map((box) => `M${box.x},${box.y}h${box.width}v${Math.max(1, box.height)}h${-box.width}z`)
      .join(''),
  })),
);

function press(event: PointerEvent): void {
  const { left, top } = (event.currentTarget as Element).getBoundingClientRect();
  const { scale, x, y } = map.value;
  const move = (at: PointerEvent): void =>
    camera.centreOn([x + (at.clientX - left) / scale, y + (at.clientY - top) / scale]);
  move(event);
  trackDrag(event, { move });
}
</script>

<template>
  <svg
    v-if="needed"
    class="minimap"
    role="img"
    aria-label="Minimap"
    :width="width"
    :height="height"
    @pointerdown.left.stop="press"
    @dblclick.stop
  >
    <path v-for="{ color, path } in layers" :key="color" :d="path" :style="{ fill: color }" />
    <rect v-bind="shrink(camera.visible)" />
  </svg>
</template>

<style scoped>
.minimap {
  position: absolute;
  right: 8px;
  bottom: 8px;
  border-radius: var(--radius);
  background: var(--surface-1);
  box-shadow: 0 0 0 1px var(--line-strong);
  will-change: transform;
}

path {
  fill-opacity: 0.7;
}

rect {
  fill: #fff1;
  stroke: var(--text-dim);
}
</style>
