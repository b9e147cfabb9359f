<script setup lang="ts">
import { SlidersHorizontal } from '@lucide/vue';
import { computed } from 'vue';
import { isTextEntry, useWindowEvent } from '../design/events';
import EmptyState from '../design/EmptyState.vue';
import { findNode } from '../document/items';
import { useDocument } from '../document/store';
import { useGraph } from '../graph/store';
import AnnotationParameters from './AnnotationParameters.vue';
import NodeParameters from './NodeParameters.vue';

const [store, graph] = [useDocument(), useGraph()];
const node = computed(() => findNode(store.project, store.selection.at(-1)));
const annotation = computed(() =>
  graph.annotations.findLast(({ kind, annotation }) => store.selected[kind].includes(annotation.id)),
);

// A press elsewhere may select another node and take the field away, so what was typed is handed over first.
useWindowEvent(
  'pointerdown',
  ({ target }) => {
    const field = document.activeElement as HTMLElement;
    if (
      isTextEntry(field) &&
      field.closest('.parameters-panel') &&
      !field.closest('.field')?.contains(target as Node)
    )
      field.blur();
  },
  true,
);
</script>

<template>
  <div class="parameters-panel">
    <NodeParameters v-if="node" :key="node.id" :node="node" />
    <AnnotationParameters v-else-if="annotation" v-bind="annotation" />
    <EmptyState v-else :icon="SlidersHorizontal" title="Nothing is selected">
      Select a node in the graph, or a shape in the viewport, to edit it here.
    </EmptyState>
  </div>
</template>

<style scoped>
.parameters-panel {
  display: flex;
  flex-direction: column;
  height: 100%;
}
</style>
