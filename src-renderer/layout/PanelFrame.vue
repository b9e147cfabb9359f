<script setup lang="ts">
import type { IDockviewPanelProps } from 'dockview-vue';
import { contents } from './contents';
import { PANEL_TITLES, type PanelId } from './panels';

const { params } = defineProps<{ params: IDockviewPanelProps }>();
const id = params.api.id as PanelId;
</script>

<template>
  <section
    class="panel-frame"
    tabindex="-1"
    :aria-label="`${PANEL_TITLES[id]} panel`"
    :data-panel="id"
    :data-scope="id"
  >
    <component :is="contents[id].view" />
  </section>
</template>

<style scoped>
.panel-frame {
  height: 100%;
  overflow: clip;
  outline: none;
}
</style>
