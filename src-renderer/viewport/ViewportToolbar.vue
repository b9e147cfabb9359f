<script setup lang="ts">
import { Aperture, Eye, Maximize, MousePointer2, Move, Rotate3d, Scaling } from '@lucide/vue';
import { computed } from 'vue';
import CommandButton from '../commands/CommandButton.vue';
import { commandAction } from '../commands/registry';
import MenuButton from '../design/MenuButton.vue';
import type { MenuEntry } from '../design/menus';
import { attributes } from '../engine/attributes';
import { useEngine } from '../engine/store';
import { useViewSettings } from './settings';

const [engine, settings] = [useEngine(), useViewSettings()];
const separator = { separator: true } as const;
const actions = (...names: string[]): MenuEntry[] => names.map((name) => commandAction(`view.${name}`));

const viewName = computed(
  () =>
    settings.through ??
    (engine.overview.flat ? '2D' : settings.orthographic ? 'Orthographic' : 'Perspective'),
);
const views = computed((): MenuEntry[] => [
  ...actions('home', 'front', 'right', 'top', 'orthographic'),
  separator,
  ...engine.picture.cameras.map(({ node }) => ({
    label: `Look Through ${node}`,
    enabled: !engine.overview.flat,
    checked: settings.through === node,
    run: () => (settings.through = settings.through === node ? undefined : node),
  })),
  ...actions('setCamera'),
]);

const colorings = [{ name: undefined, label: 'Material' }, ...attributes];
const colorName = computed(() => colorings.find(({ name }) => name === settings.colorBy)!.label);
const colors = computed(() =>
  colorings.map(({ name, label }) => ({
    label,
    checked: settings.colorBy === name,
    run: () => (settings.colorBy = name),
  })),
);
const shown = computed(() => actions('grid', 'bounds', 'guides', 'wireframe', 'lights'));
</script>

<template>
  <div class="toolbar">
    <CommandButton command="view.tool.select" :icon="MousePointer2" />
    <CommandButton command="view.tool.translate" :icon="Move" />
    <CommandButton command="view.tool.rotate" :icon="Rotate3d" />
    <CommandButton command="view.tool.scale" :icon="Scaling" />
    <span class="divider" />
    <CommandButton command="view.frameAll" :icon="Maximize" />
    <CommandButton command="view.setCamera" :icon="Aperture" />
    <span class="spacer" />
    <MenuButton :label="viewName" :entries="views" data-tip="View" />
    <MenuButton :label="colorName" :entries="colors" data-tip="Colour particles by" />
    <MenuButton label="Show" :icon="Eye" :entries="shown" />
  </div>
</template>

<style scoped>
.toolbar {
  gap: 2px;
  overflow: hidden;
}
</style>
