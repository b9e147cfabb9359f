<script setup lang="ts">
import { Crosshair, Square } from '@lucide/vue';
import { computed } from 'vue';
import { formatMiss, verdictOf } from '../../src-engine/fit/report';
import ProgressBar from '../design/ProgressBar.vue';
import { formatNumber } from '../design/quantity';
import TextButton from '../design/TextButton.vue';
import MissPlot from './MissPlot.vue';
import { useFit } from './store';

const { node } = defineProps<{ node: string }>();
const fit = useFit();

const run = computed(() => fit.runs.get(fit.running?.node ?? node));
const report = computed(() => run.value?.report);
const best = computed(() =>
  report.value?.best === undefined ? undefined : report.value.trials[report.value.best],
);
const status = computed(() => {
  if (!fit.running) return run.value?.failure ?? (report.value ? verdictOf(report.value) : 'Not run yet.');
  if (!report.value) return 'Preparing…';
  const { trials, iterations } = report.value;
  const whose = fit.running.node === node ? '' : `${fit.running.node}: `;
  const miss = best.value ? ` · ${formatMiss(best.value.miss!)} off` : '';
  return `${whose}Iteration ${Math.min(trials.length + 1, iterations)} of ${iterations}${miss}`;
});
</script>

<template>
  <section role="group" aria-label="Fit run">
    <div class="head">
      <TextButton
        v-if="fit.running"
        :icon="Square"
        data-tip="Keeps the best values so far"
        @click="fit.running.stop()"
      >
        Stop
      </TextButton>
      <TextButton v-else primary :icon="Crosshair" @click="fit.start(node)">Fit</TextButton>
      <p role="status" :class="{ failure: run?.failure }">{{ status }}</p>
    </div>
    <ProgressBar v-if="fit.running" :value="report?.progress ?? 0" />
    <MissPlot v-if="report?.trials.length" :report="report" />
    <dl v-if="report && best">
      <template v-for="({ name, unit }, at) in report.variables" :key="name">
        <dt class="ellipsis">{{ name }}</dt>
        <dd>
          <span>{{ formatNumber(report.trials[0].values[at]) }} →</span>
          {{ formatNumber(best.values[at]) }} <span>{{ unit }}</span>
        </dd>
      </template>
    </dl>
  </section>
</template>

<style scoped>
section {
  display: grid;
  grid-template-columns: minmax(0, 1fr);
  gap: 8px;
  margin: 0 12px 10px;
  padding: 8px 10px;
  border-radius: var(--radius);
  background: var(--surface-2);
}

.head {
  display: flex;
  align-items: center;
  gap: 10px;
}

p {
  color: var(--text-dim);
  font-size: var(--font-small);
  overflow-wrap: anywhere;
  user-select: text;
}

.failure {
  color: var(--danger);
}

dl {
  display: grid;
  grid-template-columns: minmax(0, 1fr) auto;
  gap: 2px 8px;
  margin: 0;
  font-size: var(--font-small);
  font-variant-numeric: tabular-nums;
}

dt,
dd span {
  color: var(--text-faint);
}

dd {
  margin: 0;
  text-align: right;
  user-select: text;
}
</style>
