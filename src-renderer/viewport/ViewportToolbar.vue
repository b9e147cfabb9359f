<script setup lang="ts">
import { Aperture, Eye, Maximize, MousePointer2, Move, Rotate3d, Scaling, Sparkles } from '@lucide/vue';
import { computed } from 'vue';
import CommandButton from '../commands/CommandButton.vue';
import { commandAction } from '../commands/registry';
import MenuButton from '../design/MenuButton.vue';
import type { MenuEntry } from '../design/menus';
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

const colorName = computed(() => settings.attribute?.label ?? 'Material');
const colors = computed(() =>
  [{ name: undefined, label: 'Material' }, ...settings.attributes].map(({ name, label }) => ({
    label,
    checked: settings.attribute?.name === name,
    run: () => (settings.colorBy = name),
  })),
);
const shown = computed(() => actions('grid', 'bounds', 'guides', 'surfaces', 'wireframe', 'lights'));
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
    <CommandButton command="render.view" :icon="Sparkles" />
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
