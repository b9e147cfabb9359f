<script setup lang="ts">
/** A render in the list, on this machine or on the farm. */
import { Ban, ChevronDown, CircleAlert, CircleCheck, Clock, LoaderCircle, Play } from '@lucide/vue';
import type { TaskState } from '../../src-engine/bridge/farm';
import { openContextMenu } from '../design/menus';
import TextButton from '../design/TextButton.vue';
import type { Reel } from './reels';
import { useRenders } from './store';

const { reels } = defineProps<{
  state: TaskState;
  name: string;
  detail: string;
  summary: string;
  reels: readonly Reel[];
}>();
const renders = useRenders();
const icons = {
  waiting: Clock,
  running: LoaderCircle,
  done: CircleCheck,
  failed: CircleAlert,
  cancelled: Ban,
};
/** More are offered in a menu. */
const MOST_BUTTONS = 3;

function chooseReel(event: MouseEvent): void {
  const { left, bottom } = (event.currentTarget as HTMLElement).getBoundingClientRect();
  const entries = reels.map((reel) => ({ label: reel.label, run: () => (renders.flipbook = reel) }));
  openContextMenu({ clientX: left, clientY: bottom + 2 }, entries);
}
</script>

<template>
  <li :class="state" :data-render="state">
    <component :is="icons[state]" class="state" :size="16" />
    <div class="body">
      <p class="ellipsis">
        <strong>{{ name }}</strong>
        <span>{{ detail }}</span>
      </p>
      <slot name="progress" />
      <p class="summary">{{ summary }}</p>
      <slot name="below" />
    </div>
    <TextButton
      v-for="reel in reels.length > MOST_BUTTONS ? reels.slice(0, 1) : reels"
      :key="reel.label"
      :icon="Play"
      @click="renders.flipbook = reel"
    >
      {{ reels.length > 1 ? reel.label : 'Flipbook' }}
    </TextButton>
    <TextButton
      v-if="reels.length > MOST_BUTTONS"
      :icon="ChevronDown"
      aria-haspopup="menu"
      @click="chooseReel"
      >More</TextButton
    >
    <slot />
  </li>
</template>

<style scoped>
li {
  display: flex;
  align-items: flex-start;
  gap: 10px;
  padding: 8px 10px;
  border-bottom: 1px solid var(--line);
}
.body {
  display: grid;
  flex: 1;
  grid-template-columns: minmax(0, 1fr);
  gap: 3px;
}
strong {
  margin-right: 8px;
  font-weight: 600;
}
.state {
  margin-top: 1px;
}
.state,
.body span {
  color: var(--text-faint);
}
.summary {
  color: var(--text-dim);
  font-size: var(--font-small);
  font-variant-numeric: tabular-nums;
  overflow-wrap: anywhere;
  user-select: text;
}
.running .state {
  color: var(--accent);
}
.done .state {
  color: var(--success);
}
.failed .state,
.failed .summary {
  color: var(--danger);
}
</style>
