<script setup lang="ts">
/** Frames as cells from left to right. A drag scrubs, and with Shift marks a range. */
import { computed, useTemplateRef, type CSSProperties } from 'vue';
import { useSize } from '../bridge/size';
import { trackDrag } from '../design/drag';
import { ticksBetween } from './ticks';

type Run = readonly [number, number];

const props = defineProps<{
  first: number;
  last: number;
  frame: number;
  cached?: readonly Run[];
  cooking?: number;
  marked?: Run;
  keys?: readonly number[];
}>();
const emit = defineEmits<{ seek: [frame: number]; mark: [range: Run | undefined] }>();

const track = useTemplateRef('track');
const size = useSize(track);

const count = computed(() => props.last - props.first + 1);
const ticks = (pixels: number): number[] =>
  ticksBetween(props.first, props.last, (pixels * count.value) / Math.max(size.width, 1));
const [labelled, minor] = [computed(() => ticks(48)), computed(() => ticks(7))];

const share = (frames: number): string => `${(100 * frames) / count.value}%`;
const at = (frame: number): CSSProperties => ({ left: share(frame - props.first + 0.5) });
function span([from, to]: Run): CSSProperties {
  const [start, end] = [Math.max(from, props.first), Math.min(to, props.last)];
  return { left: share(start - props.first), width: share(Math.max(end - start + 1, 0)) };
}

function frameUnder({ clientX }: PointerEvent): number {
  const box = track.value!.getBoundingClientRect();
  const cell = Math.floor(((clientX - box.left) / box.width) * count.value);
  return props.first + Math.min(Math.max(cell, 0), count.value - 1);
}

function press(event: PointerEvent): void {
  const from = frameUnder(event);
  if (!event.shiftKey) emit('seek', from);
  trackDrag(event, {
    move(moved) {
      const to = frameUnder(moved);
      if (event.shiftKey) emit('mark', [Math.min(from, to), Math.max(from, to)]);
      else emit('seek', to);
    },
    click: () => event.shiftKey && emit('mark', undefined),
  });
}
</script>

<template>
  <div
    class="ruler"
    role="slider"
    tabindex="0"
    aria-label="Playhead"
    :aria-valuemin="first"
    :aria-valuemax="last"
    :aria-valuenow="frame"
    :data-cached="cached?.map((run) => run.join('-')).join(',')"
    @pointerdown.left="press"
  >
    <div ref="track" class="track">
      <div v-if="marked" class="marked" :style="span(marked)" />
      <i v-for="tick in minor" :key="tick" class="tick" :style="at(tick)" />
      <span v-for="tick in labelled" :key="tick" class="label" :style="at(tick)">{{ tick }}</span>
      <div v-if="cached" class="bar">
        <div v-for="run in cached" :key="run[0]" class="cached" :style="span(run)" />
        <div v-if="cooking !== undefined" class="cooking" :style="span([cooking, cooking])" />
      </div>
      <i
        v-for="key in keys?.filter((k) => k >= first && k <= last)"
        :key="key"
        class="key"
        :style="at(key)"
      />
      <div class="playhead" :style="at(frame)">
        <b>{{ frame }}</b>
      </div>
    </div>
  </div>
</template>

<style scoped>
.ruler {
  flex: 1;
  align-self: stretch;
  min-width: 0;
  padding: 0 12px;
  overflow: hidden;
  border-radius: var(--radius);
  background: var(--surface-0);
  font-size: 10px;
  font-variant-numeric: tabular-nums;
  cursor: ew-resize;
  touch-action: none;
}
.track {
  position: relative;
  height: 100%;
}
.track *:not(b) {
  position: absolute;
}
.marked {
  inset-block: 0;
  border-inline: 1px solid var(--accent);
  background: var(--accent-wash);
}
.tick {
  bottom: 8px;
  width: 1px;
  height: 4px;
  background: var(--line-strong);
}
.label {
  top: 3px;
  bottom: 8px;
  color: var(--text-faint);
  translate: -50%;
}
.label::after {
  position: absolute;
  bottom: 0;
  left: 50%;
  height: 7px;
  border-left: 1px solid var(--text-faint);
  content: '';
}
.bar {
  inset: auto 0 3px;
  height: 3px;
  border-radius: 2px;
  background: var(--surface-3);
}
.cached,
.cooking {
  height: 100%;
  min-width: 2px;
  border-radius: 2px;
  background: var(--success);
}
.cooking {
  background: var(--warning);
}
.key {
  bottom: 9px;
  width: 7px;
  height: 7px;
  background: var(--keyed);
  rotate: 45deg;
  translate: -3px;
}
.playhead {
  inset-block: 2px 0;
  width: 1px;
  background: var(--accent);
}
.playhead b {
  position: absolute;
  min-width: 22px;
  padding: 1px 4px;
  border-radius: 3px;
  background: var(--accent);
  color: var(--text-on-accent);
  font-weight: 600;
  text-align: center;
  translate: -50%;
}
</style>
