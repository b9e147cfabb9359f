<script setup lang="ts">
import {
  Ban,
  CircleAlert,
  CircleCheck,
  Clapperboard,
  Clock,
  Eraser,
  LoaderCircle,
  Play,
  Sparkles,
  X,
} from '@lucide/vue';
import { runCommand } from '../commands/registry';
import EmptyState from '../design/EmptyState.vue';
import IconButton from '../design/IconButton.vue';
import ProgressBar from '../design/ProgressBar.vue';
import TextButton from '../design/TextButton.vue';
import { formatDuration } from '../files/amounts';
import { useRenderView } from './render-view';
import { isPending, useRenders, type RenderJob } from './store';

const [renders, view] = [useRenders(), useRenderView()];
const icons = {
  waiting: Clock,
  running: LoaderCircle,
  done: CircleCheck,
  failed: CircleAlert,
  cancelled: Ban,
};

function summaryOf({ state, progress, outcome }: RenderJob): string {
  if (state === 'waiting') return 'Waiting';
  if (state === 'cancelled') return 'Cancelled';
  if (state !== 'running') return `${state === 'done' ? 'Done' : 'Failed'}: ${outcome}`;
  if (!progress) return 'Starting';
  const left =
    progress.secondsLeft === undefined ? '' : `, ${formatDuration(Math.ceil(progress.secondsLeft))} left`;
  return `Frame ${progress.frame}${left}`;
}
</script>

<template>
  <section class="renders" aria-label="Renders">
    <div class="toolbar">
      <TextButton quiet :icon="Clapperboard" @click="runCommand('render.start')">New render…</TextButton>
      <span class="spacer" />
      <IconButton
        :icon="Eraser"
        label="Clear finished renders"
        :disabled="renders.jobs.every(isPending)"
        @click="renders.clearFinished"
      />
    </div>
    <ul v-if="renders.jobs.length">
      <li v-for="job in renders.jobs" :key="job.id" :class="job.state" :data-render="job.state">
        <component :is="icons[job.state]" class="state" :size="16" />
        <div class="body">
          <p class="ellipsis">
            <strong>{{ job.name }}</strong>
            <span>frames {{ job.order.frames.join('–') }} · {{ job.order.outputs.join(', ') }}</span>
          </p>
          <ProgressBar
            v-if="job.state === 'running'"
            :value="job.progress ? job.progress.done / job.progress.total : 0"
          />
          <p class="summary">{{ summaryOf(job) }}</p>
        </div>
        <TextButton v-for="reel in job.reels" :key="reel.node" :icon="Play" @click="renders.flipbook = reel">
          {{ job.reels.length > 1 ? reel.node : 'Flipbook' }}
        </TextButton>
        <TextButton v-if="job.refinement && !view.open" :icon="Sparkles" @click="runCommand('render.view')"
          >Watch</TextButton
        >
        <IconButton v-if="isPending(job)" :icon="X" label="Cancel this render" @click="renders.cancel(job)" />
      </li>
    </ul>
    <EmptyState v-else :icon="Clapperboard" title="No renders yet"
      >Renders queue here, and run while you go on editing.</EmptyState
    >
  </section>
</template>

<style scoped>
.renders {
  display: flex;
  flex-direction: column;
  height: 100%;
}
ul {
  flex: 1;
  margin: 0;
  padding: 0;
  overflow-y: auto;
}
li {
  display: flex;
  align-items: center;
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
