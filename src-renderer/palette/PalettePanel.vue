<script setup lang="ts">
import { computed, ref, shallowRef } from 'vue';
import { trackDrag } from '../design/drag';
import { search } from '../design/search';
import TextButton from '../design/TextButton.vue';
import { reportingErrors } from '../design/toasts';
import { createNode, createNodeInView } from '../graph/actions';
import { useCamera } from '../graph/camera';
import { catalogue, type Offer } from '../graph/catalogue';
import { linkForNewNode } from '../graph/gestures/moving';
import NodeIcon from '../graph/NodeIcon.vue';
import { useGraph } from '../graph/store';

const [graph, camera] = [useGraph(), useCamera()];
const query = ref('');
const familyNames = [...new Set(catalogue.map(({ family }) => family))];
const chosen = ref<string>();
const matches = computed(() => {
  if (query.value.trim()) return search(query.value, catalogue);
  // Presets wait for their family's tab, or they would crowd out the other nodes.
  return catalogue.filter(({ family, node }) => (chosen.value ? family === chosen.value : !node.params));
});
const families = computed(() => Map.groupBy(matches.value, ({ family }) => family));
const ghost = shallowRef<{ offer: Offer; left: string; top: string }>();

function add(offer: Offer | undefined): void {
  if (offer) void reportingErrors(() => createNodeInView(offer.node));
}

function press(event: PointerEvent, offer: Offer): void {
  const finish = (): void => (ghost.value = graph.insertion = undefined);
  trackDrag(event, {
    move(moved) {
      ghost.value = { offer, left: `${moved.clientX}px`, top: `${moved.clientY}px` };
      graph.insertion = camera.isOverCanvas(moved)
        ? linkForNewNode(offer.node, camera.toGraph(moved))
        : undefined;
    },
    drop(dropped) {
      const link = graph.insertion;
      finish();
      if (!camera.isOverCanvas(dropped)) return;
      camera.fitted = false;
      camera.canvas?.focus();
      void reportingErrors(() => createNode(offer.node, { at: camera.toGraph(dropped), link }));
    },
    cancel: finish,
    click: () => add(offer),
  });
}
</script>

<template>
  <div class="palette stacked">
    <div class="toolbar">
      <input
        v-model="query"
        class="field"
        placeholder="Filter"
        aria-label="Filter nodes"
        spellcheck="false"
        data-panel-focus
        @keydown.enter="add(matches[0])"
        @keydown.esc="query = ''"
      />
      <div class="tabs">
        <TextButton
          v-for="family in familyNames"
          :key="family"
          quiet
          :aria-label="`${family} nodes`"
          :aria-pressed="family === chosen"
          @click="chosen = family === chosen ? undefined : family"
          >{{ family }}</TextButton
        >
      </div>
    </div>
    <div class="families">
      <section v-for="[family, offers] in families" :key="family">
        <h3 class="caption">{{ family }}</h3>
        <div class="offers">
          <!-- A click with no detail comes from the keyboard. -->
          <button
            v-for="offer in offers"
            :key="offer.label"
            class="offer"
            :data-tip="offer.help"
            @pointerdown.left="press($event, offer)"
            @click="$event.detail || add(offer)"
          >
            <NodeIcon :type="offer.node.type" :size="13" />{{ offer.label }}
          </button>
        </div>
      </section>
      <p v-if="!matches.length">No node matches.</p>
    </div>
    <Teleport to="body">
      <div v-if="ghost" class="offer ghost floating" :style="{ left: ghost.left, top: ghost.top }">
        <NodeIcon :type="ghost.offer.node.type" />{{ ghost.offer.label }}
      </div>
    </Teleport>
  </div>
</template>

<style scoped>
.palette {
  container-type: size;
}

input {
  flex: 1;
  width: 0;
  min-width: 86px;
}

.tabs {
  display: flex;
  overflow-x: auto;
  font-size: var(--font-small);
  scrollbar-width: none;
}

.tabs [aria-pressed='true'] {
  background: var(--accent-wash);
  color: var(--accent);
}

.families {
  display: grid;
  align-content: start;
  gap: 8px;
  padding: 8px 10px;
  overflow-y: auto;
}

.offers {
  display: flex;
  flex-wrap: wrap;
  gap: 3px;
  margin-top: 3px;
}

.offer {
  display: flex;
  align-items: center;
  gap: 5px;
  height: 22px;
  padding: 0 8px 0 6px;
  border-radius: var(--radius);
  background: var(--surface-3);
  white-space: nowrap;
  cursor: grab;
  touch-action: none;
}

.offer:hover {
  background: var(--surface-4);
}

.ghost {
  position: fixed;
  z-index: var(--layer-menu);
  height: 30px;
  padding: 0 14px 0 10px;
  opacity: 0.9;
  pointer-events: none;
  translate: -50% -50%;
}

p {
  color: var(--text-faint);
}

@container (width > 420px) {
  section {
    display: grid;
    grid-template-columns: 84px 1fr;
  }

  .offers {
    margin: 0;
  }

  h3 {
    line-height: 22px;
  }
}

/* With no room for headings, the colours tell the families apart. */
@container (height < 200px) {
  .families {
    display: flex;
    flex-wrap: wrap;
    gap: 3px;
    padding: 6px;
  }

  section,
  .offers {
    display: contents;
  }

  h3 {
    display: none;
  }
}
</style>
