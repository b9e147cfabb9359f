<script setup lang="ts">
import { Timer } from '@lucide/vue';
import { computed } from 'vue';
import EmptyState from '../design/EmptyState.vue';
import TextButton from '../design/TextButton.vue';
import { useEngine } from '../engine/store';

const engine = useEngine();
const rows = computed(() => engine.status.profile);
const longest = computed(() => rows.value?.at(0)?.total || 1);

/** Each node, and under it the kernels that it launched. */
const ordered = computed(() =>
  [
    ...Map.groupBy(rows.value ?? [], ({ kind, name, scope }) => (kind === 'scope' ? name : scope)).values(),
  ].flatMap((group) => group.toSorted((a, b) => Number(b.kind === 'scope') - Number(a.kind === 'scope'))),
);

const milliseconds = (seconds: number): string => (1000 * seconds).toFixed(2);
</script>

<template>
  <section class="stacked" aria-label="Profiler">
    <div class="toolbar">
      <TextButton @click="engine.setProfiling(true)">{{ rows ? 'Record again' : 'Record' }}</TextButton>
      <TextButton v-if="rows" @click="engine.setProfiling(false)">Close recording</TextButton>
      <span class="spacer" />
      <span v-if="rows" class="unit ellipsis">Milliseconds, without each first run</span>
    </div>
    <div v-if="rows" class="scroller" tabindex="0">
      <table>
        <thead>
          <tr>
            <th v-for="title in ['Node or kernel', 'Min', 'Mean', 'Max', 'Count', 'Total']" :key="title">
              {{ title }}
            </th>
          </tr>
        </thead>
        <tbody>
          <tr v-for="row in ordered" :key="JSON.stringify([row.kind, row.scope, row.name])" :class="row.kind">
            <td :style="{ backgroundSize: `${(100 * row.total) / longest}% 100%` }">
              {{ row.name }}{{ row.kind === 'kernel' ? '()' : '' }}
            </td>
            <td>{{ milliseconds(row.min) }}</td>
            <td>{{ milliseconds(row.mean) }}</td>
            <td>{{ milliseconds(row.max) }}</td>
            <td>{{ row.count }}</td>
            <td>{{ milliseconds(row.total) }}</td>
          </tr>
        </tbody>
      </table>
    </div>
    <EmptyState v-else :icon="Timer" title="Nothing recorded"
      >Record cooks again from the first frame, and times each node and kernel.</EmptyState
    >
  </section>
</template>

<style scoped>
.scroller {
  flex: 1;
  overflow: auto;
}
table {
  width: 100%;
  border-collapse: collapse;
  font-variant-numeric: tabular-nums;
}
th,
td {
  padding: 2px 10px;
  text-align: right;
  white-space: nowrap;
}
th {
  position: sticky;
  top: 0;
  background: var(--surface-0);
  font-weight: 500;
}
th,
.unit,
.kernel {
  color: var(--text-dim);
}
tr > :first-child {
  width: 100%;
  text-align: left;
}
td:first-child {
  background: linear-gradient(var(--accent-wash), var(--accent-wash)) no-repeat;
}
.kernel td:first-child {
  padding-left: 24px;
}
</style>
