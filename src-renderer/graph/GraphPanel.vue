<script setup lang="ts">
import { Boxes, ChevronRight, Frame, Maximize, Network, Plus, StickyNote } from '@lucide/vue';
import { computed } from 'vue';
import CommandButton from '../commands/CommandButton.vue';
import TextButton from '../design/TextButton.vue';
import { useDocument } from '../document/store';
import GraphCanvas from './GraphCanvas.vue';

const store = useDocument();
const path = computed(() => store.hierarchy.path(store.network));
</script>

<template>
  <div class="stacked">
    <div class="toolbar" data-scope="graph-toolbar">
      <nav aria-label="Subnetworks">
        <TextButton quiet :aria-current="!path.length" @click="store.enter(undefined, path.slice(0, 1))"
          >Scene</TextButton
        >
        <template v-for="(id, depth) in path" :key="id">
          <ChevronRight :size="12" />
          <TextButton
            quiet
            class="step"
            :aria-current="id === store.network"
            @click="store.enter(id, path.slice(depth + 1, depth + 2))"
          >
            <span class="ellipsis">{{ id }}</span>
          </TextButton>
        </template>
      </nav>
      <CommandButton command="graph.add" :icon="Plus" />
      <CommandButton command="graph.note" :icon="StickyNote" />
      <CommandButton command="graph.frame" :icon="Frame" />
      <CommandButton command="graph.collapse" :icon="Boxes" />
      <span class="divider" />
      <CommandButton command="graph.layout" :icon="Network" />
      <CommandButton command="graph.frameAll" :icon="Maximize" />
    </div>
    <GraphCanvas />
  </div>
</template>

<style scoped>
nav {
  display: flex;
  flex: 1;
  align-items: center;
  min-width: 0;
  overflow: hidden;
  color: var(--text-faint);
}

nav .step {
  flex: 0 1 auto;
  min-width: 30px;
}

nav [aria-current='true'] {
  color: var(--text);
}
</style>
