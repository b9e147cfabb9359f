<script setup lang="ts">
import { ChartSpline } from '@lucide/vue';
import { computed } from 'vue';
import { registry } from '../../../nodes';
import EmptyState from '../../design/EmptyState.vue';
import SelectField from '../../design/SelectField.vue';
import { findNode } from '../../document/items';
import { useDocument } from '../../document/store';
import { useGraph } from '../../graph/store';
import { channelKey, wantedCurve } from '../actions';
import { channelsOf } from '../binding';
import { sectionsOf } from '../sections';
import CurveEditor from './CurveEditor.vue';

const [store, graph] = [useDocument(), useGraph()];
const animated = computed(() => {
  const node = findNode(store.project, store.selection.at(-1));
  const rows = node ? sectionsOf(node, graph.nodes, registry).flatMap((section) => section.rows) : [];
  return rows
    .flatMap(({ binding }) => channelsOf(binding))
    .filter(({ scalar }) => typeof scalar === 'object');
});
const shown = computed(
  () => animated.value.find((channel) => channelKey(channel) === wantedCurve.value) ?? animated.value.at(0),
);
const options = computed(() =>
  animated.value.map((channel) => ({ value: channelKey(channel), label: channel.label })),
);
</script>

<template>
  <CurveEditor v-if="shown" :channel="shown">
    <SelectField
      label="Channel"
      :model-value="channelKey(shown)"
      :options="options"
      @update:model-value="wantedCurve = $event"
    />
  </CurveEditor>
  <EmptyState v-else :icon="ChartSpline" title="No curves">
    Click the diamond beside a parameter to set a key, or type an expression such as sin($T) into it.
  </EmptyState>
</template>
