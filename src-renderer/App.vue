<script setup lang="ts">
import { computed, watch } from 'vue';
import StudioDialogs from './bridge/StudioDialogs.vue';
import CommandPalette from './commands/CommandPalette.vue';
import { useShortcuts } from './commands/keyboard';
import ShortcutsDialog from './commands/ShortcutsDialog.vue';
import ContextMenu from './design/ContextMenu.vue';
import QuestionDialog from './design/QuestionDialog.vue';
import ToastStack from './design/ToastStack.vue';
import TooltipLayer from './design/TooltipLayer.vue';
import { useDocument } from './document/store';
import { useFiles } from './files/store';
import { useClipboardKeys } from './graph/clipboard';
import { useFileDrops } from './graph/file-drops';
import { overlay } from './layout/commands';
import PanelDock from './layout/PanelDock.vue';
import TitleBar from './layout/TitleBar.vue';
import ToolShelf from './shelf/ToolShelf.vue';
import StartScreen from './start/StartScreen.vue';

const [store, files] = [useDocument(), useFiles()];
const starting = computed(() => !files.started || overlay.value === 'start');
const close = (): void => (overlay.value = undefined);

useShortcuts();
useClipboardKeys();
useFileDrops();
watch(() => store.opened, close);
</script>

<template>
  <div class="studio">
    <TitleBar />
    <div v-if="files.started" class="workspace" :inert="starting">
      <ToolShelf />
      <PanelDock />
    </div>
    <StartScreen v-if="starting" @close="close" />
  </div>
  <CommandPalette v-if="overlay === 'commands'" @close="overlay === 'commands' && close()" />
  <ShortcutsDialog v-if="overlay === 'shortcuts'" @close="close" />
  <StudioDialogs />
  <QuestionDialog />
  <ContextMenu />
  <ToastStack />
  <TooltipLayer />
</template>

<style scoped>
.studio,
.workspace {
  display: flex;
  flex: 1;
  flex-direction: column;
  height: 100%;
  min-height: 0;
}
</style>
