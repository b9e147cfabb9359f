<script setup lang="ts">
import { Workflow } from '@lucide/vue';
import { computed, onMounted, onUnmounted, shallowRef, useTemplateRef, watch } from 'vue';
import { useSize } from '../bridge/size';
import { trackDrag } from '../design/drag';
import EmptyState from '../design/EmptyState.vue';
import { useDocument } from '../document/store';
import AnnotationBox from './AnnotationBox.vue';
import { useCamera } from './camera';
import CanvasGrid from './CanvasGrid.vue';
import { openGraphMenu } from './context-menus';
import GestureOverlay from './GestureOverlay.vue';
import { pressCanvas } from './gestures/marquee';
import GraphMinimap from './GraphMinimap.vue';
import NodeCard from './NodeCard.vue';
import NodeSearch from './NodeSearch.vue';
import { startsPan, useReteView } from './rete-view';
import { useGraph } from './store';
import WireLink from './WireLink.vue';

const [store, graph, camera] = [useDocument(), useGraph(), useCamera()];
const canvas = useTemplateRef('canvas');
const surface = useTemplateRef('surface');
const size = useSize(canvas);
const rete = shallowRef<ReturnType<typeof useReteView>>();
const panning = shallowRef(false);
const detail = computed(() =>
  camera.transform.k < 0.3 ? 'distant' : camera.transform.k < 0.7 ? 'far' : 'near',
);

onMounted(() => {
  camera.canvas = canvas.value!;
  rete.value = useReteView(surface.value!);
});
onUnmounted(() => (camera.canvas = camera.pointer = undefined));

watch(size, ({ width, height }) => {
  if (!width || !height) return;
  camera.size = { width, height };
  if (camera.fitted) camera.frameAll();
});
watch([() => store.opened, () => store.network], camera.frameAll);

function pressAnywhere(event: PointerEvent): void {
  camera.fitted = false;
  if (!startsPan(event)) return;
  // The right button pans too, so its menu waits for a release with no drag before it.
  trackDrag(event, {
    start: () => (panning.value = true),
    move: () => {},
    drop: () => (panning.value = false),
    click: (release) => event.button === 2 && openGraphMenu(release, event.target as Element),
  });
}

function menuKey(event: MouseEvent): void {
  if (event.button !== 2) openGraphMenu(event);
}

function leave(): void {
  // A menu that opens under the mouse must not lose the place where it was opened.
  if (!document.querySelector('[role=menu]')) camera.pointer = undefined;
}
</script>

<template>
  <div
    ref="canvas"
    class="graph-canvas"
    :class="[detail, { panning }]"
    role="application"
    aria-label="Graph"
    tabindex="0"
    data-scope="graph"
    data-panel-focus
    @pointerdown.capture="pressAnywhere"
    @pointermove="camera.pointer = $event"
    @pointerleave="leave"
    @contextmenu.prevent="menuKey"
    @dblclick="graph.search = { at: camera.toGraph($event) }"
  >
    <CanvasGrid />
    <div
      ref="surface"
      class="surface"
      @pointerdown="startsPan($event) || $event.pointerType === 'touch' || pressCanvas($event)"
    />
    <template v-if="rete">
      <Teleport :to="rete.holder">
        <AnnotationBox
          v-for="entry in graph.annotations"
          :key="`${entry.kind}:${entry.annotation.id}`"
          v-bind="entry"
        />
        <GestureOverlay />
      </Teleport>
      <template v-for="link in graph.links" :key="link.key">
        <Teleport v-if="rete.elements.has(link.key)" :to="rete.elements.get(link.key)"
          ><WireLink :link="link"
        /></Teleport>
      </template>
      <template v-for="card in graph.cards" :key="card.key">
        <Teleport v-if="rete.elements.has(card.key)" :to="rete.elements.get(card.key)"
          ><NodeCard :card="card"
        /></Teleport>
      </template>
    </template>
    <EmptyState v-if="!graph.pieces.length" class="hint" :icon="Workflow" title="An empty graph">
      Click a tool on the shelf above for a working scene. Or press Tab here, drag a node from the palette, or
      drop a mesh file.
    </EmptyState>
    <GraphMinimap v-if="camera.minimap" />
    <NodeSearch v-if="graph.search" :search="graph.search" />
  </div>
</template>

<style scoped>
.graph-canvas {
  position: relative;
  flex: 1;
  min-height: 0;
  overflow: clip;
  outline: none;
  background: var(--surface-0);
}

.surface,
.hint {
  position: absolute;
  inset: 0;
}

.graph-canvas .surface {
  overflow: clip !important;
}

.hint {
  pointer-events: none;
}

/* Only while panning: a layer that is kept is not drawn afresh on zooming, and its text blurs. */
.panning .surface > :deep(div) {
  will-change: transform;
}

.surface :deep(.rete-connection) {
  z-index: 1;
}

.surface :deep(.rete-node) {
  z-index: 2;
}

.surface :deep(.rete-node:has(> .selected)) {
  z-index: 3;
}
</style>
