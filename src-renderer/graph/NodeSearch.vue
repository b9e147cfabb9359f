<script setup lang="ts">
import { computed } from 'vue';
import SearchList from '../design/SearchList.vue';
import { reportingErrors } from '../design/toasts';
import { createNode } from './actions';
import { useCamera } from './camera';
import { catalogue, fits, type Offer } from './catalogue';
import { sourceSocket } from './gestures/wiring';
import NodeIcon from './NodeIcon.vue';
import { useGraph, type NodeSearch } from './store';

const { search } = defineProps<{ search: NodeSearch }>();
const [graph, camera] = [useGraph(), useCamera()];
const [width, height] = [280, 340];

const offers = computed(() => {
  const { socket, link } = search;
  if (!link) return catalogue.filter((offer) => !socket || fits(offer, socket.port));
  const { inputs } = graph.cardsByKey.get(link.target.card)!;
  const target = inputs.find(({ node, input }) => node === link.wire.to && input === link.wire.input)!;
  return catalogue.filter((offer) => fits(offer, sourceSocket(link).port) && fits(offer, target));
});
const style = computed(() => {
  const [x, y] = camera.toWindow(search.at);
  return {
    left: `${Math.max(8, Math.min(x, innerWidth - width - 8))}px`,
    top: `${Math.max(8, Math.min(y - 17, innerHeight - height - 8))}px`,
    width: `${width}px`,
    maxHeight: `${height}px`,
  };
});

function close(): void {
  graph.search = undefined;
  camera.canvas?.focus();
}

function pick({ node }: Offer): void {
  void reportingErrors(() => createNode(node, search));
  close();
}
</script>

<template>
  <Teleport to="body">
    <SearchList
      v-slot="{ item }"
      :items="offers"
      label="Add a node"
      :style="style"
      @pick="pick"
      @close="close"
    >
      <NodeIcon :type="item.node.type" />
      <span class="ellipsis">{{ item.label }}</span>
      <kbd>{{ item.family }}</kbd>
    </SearchList>
  </Teleport>
</template>
