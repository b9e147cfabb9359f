<script setup lang="ts">
import { DockviewVue, type DockviewReadyEvent, type DockviewTheme, type VueComponent } from 'dockview-vue';
import 'dockview-vue/dist/styles/dockview.css';
import { onUnmounted } from 'vue';
import { restoreArrangement } from './arrangement';
import PanelFrame from './PanelFrame.vue';
import { dock, PANEL_IDS } from './panels';
import PanelTab from './PanelTab.vue';

const theme: DockviewTheme = {
  name: 'moraine',
  className: 'moraine-dock',
  colorScheme: 'dark',
  gap: 4,
  dndTabIndicator: 'line',
};
const tab = PanelTab as unknown as VueComponent;
const components = Object.fromEntries(PANEL_IDS.map((id) => [id, PanelFrame as unknown as VueComponent]));

function ready({ api }: DockviewReadyEvent): void {
  restoreArrangement(api);
  dock.value = api;
}

onUnmounted(() => (dock.value = undefined));
</script>

<template>
  <main class="dock">
    <DockviewVue
      style="height: 100%"
      :theme="theme"
      :components="components"
      :default-tab-component="tab"
      @ready="ready"
    />
  </main>
</template>

<style>
.dock {
  flex: 1;
  min-height: 0;
  padding: 0 4px 4px;
}

.moraine-dock {
  --dv-group-view-background-color: var(--surface-1);
  --dv-tabs-and-actions-container-background-color: var(--surface-1);
  --dv-tabs-and-actions-container-height: 26px;
  --dv-tabs-and-actions-container-font-size: var(--font-size);
  --dv-tab-font-size: var(--font-size);
  --dv-activegroup-visiblepanel-tab-background-color: var(--surface-2);
  --dv-inactivegroup-visiblepanel-tab-background-color: var(--surface-2);
  --dv-activegroup-hiddenpanel-tab-background-color: transparent;
  --dv-inactivegroup-hiddenpanel-tab-background-color: transparent;
  --dv-activegroup-visiblepanel-tab-color: var(--text);
  --dv-inactivegroup-visiblepanel-tab-color: var(--text-dim);
  --dv-activegroup-hiddenpanel-tab-color: var(--text-faint);
  --dv-inactivegroup-hiddenpanel-tab-color: var(--text-faint);
  --dv-tab-divider-color: transparent;
  --dv-separator-border: transparent;
  --dv-sash-color: transparent;
  --dv-active-sash-color: var(--accent);
  --dv-active-sash-transition-delay: 0.2s;
  --dv-active-sash-transition-duration: 0.1s;
  --dv-drag-over-background-color: var(--accent-wash);
  --dv-drag-over-border-color: var(--accent);
  --dv-icon-hover-background-color: var(--surface-4);
  --dv-tabs-container-scrollbar-color: var(--surface-4);
  --dv-paneview-active-outline-color: var(--accent);
  --dv-floating-box-shadow: var(--shadow);
  --dv-floating-border: 1px solid var(--line-strong);
  --dv-overlay-z-index: 900;
}

.moraine-dock .dv-dockview {
  background: none;
}

.moraine-dock .dv-groupview {
  border: 1px solid var(--line);
  border-radius: 6px;
}

.moraine-dock .dv-tabs-container .dv-tab {
  padding: 0;
}

.moraine-dock .dv-tab:hover .panel-tab {
  color: var(--text);
}

.moraine-dock .dv-active-group .dv-active-tab .lucide {
  color: var(--accent);
}

.moraine-dock .dv-tab:focus:not(:focus-visible)::after,
.moraine-dock .dv-tab:focus-within:not(:focus-visible)::after {
  display: none;
}
</style>
