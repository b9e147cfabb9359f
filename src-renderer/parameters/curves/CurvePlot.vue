<script setup lang="ts">
/** One channel over time. Drag a key to move it, double-click to add one, drag elsewhere to scrub. */
import { computed, shallowRef, useTemplateRef } from 'vue';
import { useSize } from '../../bridge/size';
import { trackDrag } from '../../design/drag';
import { formatNumber } from '../../design/quantity';
import { isKeyed } from '../../document/keys';
import { useDocument } from '../../document/store';
import { useTime } from '../../timeline/store';
import { sampler, type Channel } from '../binding';
import { Axis } from './axis';

const { channel } = defineProps<{ channel: Channel; chosen?: number }>();
const emit = defineEmits<{
  choose: [index: number];
  move: [frame: number, value: number];
  add: [frame: number, value: number];
}>();
const [store, time] = [useDocument(), useTime()];
const plot = useTemplateRef('plot');
const size = useSize(plot);
const gutter = { left: 48, bottom: 18 };

const keys = computed(() => (isKeyed(channel.scalar) ? channel.scalar.keys : []));
const valueAt = computed(() => sampler(channel.scalar, store.project.timeline));
/** The axes stand still during a drag, or the key would run from the mouse. */
const held = shallowRef<{ x: Axis; y: Axis }>();
const axes = computed(() => {
  if (held.value) return held.value;
  const { start, end } = store.project.timeline;
  const x = Axis.around([start, end, ...keys.value.map(([frame]) => frame)], 0.03, gutter.left, size.width);
  const samples = Array.from({ length: 201 }, (_, index) =>
    valueAt.value(start + ((end - start) * index) / 200),
  );
  return {
    x,
    y: Axis.around(
      [...samples, ...keys.value.map(([, value]) => value)],
      0.2,
      size.height - gutter.bottom,
      0,
    ),
  };
});
const line = computed(() => {
  const { x, y } = axes.value;
  const count = Math.ceil(size.width);
  const frames = Array.from({ length: count + 1 }, (_, index) => x.low + ((x.high - x.low) * index) / count);
  return frames
    .map((frame) => `${x.pixelOf(frame).toFixed(1)},${y.pixelOf(valueAt.value(frame)).toFixed(1)}`)
    .join(' ');
});

function pointAt({ clientX, clientY }: MouseEvent): [frame: number, value: number] {
  const { left, top } = plot.value!.getBoundingClientRect();
  return [Math.round(axes.value.x.valueAt(clientX - left)), axes.value.y.valueAt(clientY - top)];
}

function pressKey(event: PointerEvent, index: number): void {
  const [frame, value] = keys.value[index];
  emit('choose', index);
  trackDrag(event, {
    start() {
      held.value = axes.value;
      store.beginGesture();
    },
    move(moved, dx, dy) {
      const [toFrame, toValue] = pointAt(moved);
      const sideways = Math.abs(dx) > Math.abs(dy);
      emit(
        'move',
        moved.shiftKey && !sideways ? frame : toFrame,
        moved.shiftKey && sideways ? value : toValue,
      );
    },
    drop() {
      held.value = undefined;
      store.endGesture();
    },
  });
}

const scrub = (event: PointerEvent): void =>
  trackDrag(event, { move: (moved) => time.seek(pointAt(moved)[0]) });
</script>

<template>
  <div ref="plot" class="plot" @pointerdown.left="scrub" @dblclick="emit('add', ...pointAt($event))">
    <svg
      v-if="size.width > 2 * gutter.left && size.height > 2 * gutter.bottom"
      role="img"
      :aria-label="`Curve of ${channel.label}`"
    >
      <g v-for="value in axes.y.ticks(24)" :key="value" :transform="`translate(0 ${axes.y.pixelOf(value)})`">
        <line :x1="gutter.left" :x2="size.width" />
        <text :x="gutter.left - 6" y="3" text-anchor="end">{{ formatNumber(value, 4) }}</text>
      </g>
      <g v-for="frame in axes.x.ticks(40, 1)" :key="frame" :transform="`translate(${axes.x.pixelOf(frame)})`">
        <line :y2="size.height - gutter.bottom" />
        <text :y="size.height - 5" text-anchor="middle">{{ frame }}</text>
      </g>
      <line class="playhead" :transform="`translate(${axes.x.pixelOf(time.frame)})`" :y2="size.height" />
      <polyline :class="{ keyed: keys.length }" :points="line" />
      <path
        v-for="([frame, value], index) in keys"
        :key="index"
        class="key"
        :class="{ chosen: index === chosen }"
        d="M0,-5 5,0 0,5 -5,0z"
        :transform="`translate(${axes.x.pixelOf(frame)} ${axes.y.pixelOf(value)})`"
        :data-key="frame"
        @pointerdown.left.stop="pressKey($event, index)"
        @dblclick.stop
      />
    </svg>
  </div>
</template>

<style scoped>
.plot {
  position: relative;
  flex: 1;
  min-height: 0;
  background: var(--surface-0);
}

svg {
  position: absolute;
  width: 100%;
  height: 100%;
}

line {
  stroke: var(--surface-2);
}

.playhead {
  stroke: var(--accent);
}

text {
  fill: var(--text-faint);
  font-size: 10px;
}

polyline {
  fill: none;
  stroke: var(--expression);
  stroke-width: 1.75;
}

.keyed {
  stroke: var(--keyed);
}

.key {
  fill: var(--keyed);
  stroke: transparent;
  stroke-width: 10;
  cursor: move;
}

.chosen,
.key:hover {
  fill: var(--text);
}
</style>
