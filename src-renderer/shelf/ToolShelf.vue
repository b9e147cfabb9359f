<script setup lang="ts">
import { Clapperboard, Server } from '@lucide/vue';
import { commandAction, runCommand } from '../commands/registry';
import IconButton from '../design/IconButton.vue';
import TextButton from '../design/TextButton.vue';
import { kindColor } from '../graph/appearance';
import { tools } from './tools';
</script>

<template>
  <div class="shelf" role="toolbar" aria-label="Shelf">
    <div class="tools">
      <template v-for="(tool, index) in tools" :key="tool.id">
        <span v-if="tools[index - 1]?.kind === 'emitter' && tool.kind !== 'emitter'" class="divider" />
        <TextButton quiet :data-tip="tool.help" @click="runCommand(`shelf.${tool.id}`)">
          <component :is="tool.icon" :size="16" :style="{ color: kindColor(tool.kind) }" />{{ tool.label }}
        </TextButton>
      </template>
    </div>
    <IconButton :icon="Server" label="Submit to the farm" @click="runCommand('render.submit')" />
    <TextButton
      primary
      :icon="Clapperboard"
      data-tip="Render the outputs"
      :data-tip-keys="commandAction('render.start').shortcut"
      @click="runCommand('render.start')"
    >
      Render
    </TextButton>
  </div>
</template>

<style scoped>
.shelf {
  display: flex;
  flex: none;
  align-items: center;
  gap: 8px;
  height: 34px;
  padding: 0 8px 2px 4px;

  --control-height: 26px;
}

.tools {
  display: flex;
  flex: 1;
  align-items: center;

  overflow-x: auto;
  scrollbar-width: none;
}
</style>
