<script setup lang="ts">
import type { IDockviewPanelHeaderProps } from 'dockview-vue';
import { contents } from './contents';
import { PANEL_TITLES, type PanelId } from './panels';
import { openContextMenu } from '../design/menus';

const { params } = defineProps<{ params: IDockviewPanelHeaderProps }>();
const id = params.api.id as PanelId;

function toggleMaximized(): void {
  if (params.api.isMaximized()) params.api.exitMaximized();
  else params.api.maximize();
}

function openMenu(event: MouseEvent): void {
  openContextMenu(event, [
    { label: params.api.isMaximized() ? 'Restore' : 'Maximize', run: toggleMaximized },
    { label: 'Close', run: () => params.api.close() },
  ]);
}
</script>

<template>
  <div class="panel-tab" @dblclick="toggleMaximized" @contextmenu.prevent.stop="openMenu">
    <component :is="contents[id].icon" :size="13" />{{ PANEL_TITLES[id] }}
  </div>
</template>

<style scoped>
.panel-tab {
  display: flex;
  align-items: center;
  gap: 6px;
  height: 100%;
  padding: 0 10px;
  font-weight: 500;
  white-space: nowrap;
}
</style>
