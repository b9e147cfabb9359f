import { defineStore } from 'pinia';
import { computed, ref, shallowRef, watch } from 'vue';
import { toggle } from '../bridge/preference';
import { useDocument } from '../document/store';

type Range = readonly [first: number, last: number];

function clamp(frame: number, [first, last]: Range): number {
  return Math.min(Math.max(Math.round(frame), first), last);
}

/** The playhead. None of this is part of the document. */
export const useTime = defineStore('time', () => {
  const document = useDocument();
  const whole = computed((): Range => [document.project.timeline.start, document.project.timeline.end]);
  const wanted = ref(-Infinity);
  const frame = computed(() => clamp(wanted.value, whole.value));
  const playing = ref(false);
  const live = ref(false);
  /** The part of the timeline to play, if not all of it. */
  const marked = shallowRef<Range>();
  const range = computed((): Range => {
    const [first, last] = marked.value ?? whole.value;
    return [clamp(first, whole.value), clamp(last, whole.value)];
  });

  function seek(to: number): void {
    if (live.value) live.value = playing.value = false;
    wanted.value = clamp(to, whole.value);
  }

  function togglePlaying(): void {
    const [first, last] = range.value;
    if (!playing.value && !live.value && (frame.value < first || frame.value >= last)) seek(first);
    playing.value = !playing.value;
  }

  function rewind(): void {
    playing.value = live.value = false;
    marked.value = undefined;
    wanted.value = -Infinity;
  }

  watch(() => document.opened, rewind, { flush: 'sync' });

  return {
    frame,
    playing,
    live,
    marked,
    range,
    loop: toggle('loop', true),
    cookAhead: toggle('cookAhead', true),
    seek,
    togglePlaying,
    toggleLive: (): void => void (playing.value = live.value = !live.value),
  };
});
