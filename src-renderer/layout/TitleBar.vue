<script setup lang="ts">
import { Search } from '@lucide/vue';
import { MenubarContent, MenubarMenu, MenubarPortal, MenubarRoot, MenubarTrigger } from 'reka-ui';
import { computed } from 'vue';
import { isDesktop } from '../bridge/shell';
import { commandAction, menuTree, runCommand } from '../commands/registry';
import MenuEntries from '../design/MenuEntries.vue';
import { shortcutLabel } from '../design/shortcut';
import TextButton from '../design/TextButton.vue';
import { useDocument } from '../document/store';
import { useFiles } from '../files/store';
import WedgePreview from '../wedge/WedgePreview.vue';
import BrandMark from './BrandMark.vue';

const [store, files] = [useDocument(), useFiles()];
const menus = computed(() =>
  menuTree().map(({ label, items }) => ({
    label,
    entries: items.map((item) => ('id' in item ? commandAction(item.id) : item)),
  })),
);
</script>

<template>
  <header class="title-bar">
    <div class="side">
      <BrandMark class="mark" :size="16" />
      <MenubarRoot v-if="!isDesktop" class="menus" loop>
        <MenubarMenu v-for="{ label, entries } in menus" :key="label" :value="label">
          <MenubarTrigger as-child
            ><TextButton quiet>{{ label }}</TextButton></MenubarTrigger
          >
          <MenubarPortal>
            <MenubarContent class="menu floating" :side-offset="3" :collision-padding="8">
              <MenuEntries :entries="entries" />
            </MenubarContent>
          </MenubarPortal>
        </MenubarMenu>
      </MenubarRoot>
    </div>
    <h1 v-if="files.started" :data-tip="files.path">
      <span class="ellipsis">{{ files.name }}</span>
      <i v-if="store.dirty" role="img" aria-label="Unsaved changes" data-tip="Unsaved changes" />
    </h1>
    <div class="side end">
      <WedgePreview />
      <TextButton quiet :icon="Search" @click="runCommand('window.commands')">
        Commands <kbd>{{ shortcutLabel(commandAction('window.commands').shortcut!) }}</kbd>
      </TextButton>
    </div>
  </header>
</template>

<style scoped>
.title-bar {
  display: flex;
  flex: none;
  align-items: center;
  gap: 12px;
  height: 30px;
  padding: 2px 4px 0;
}

.side,
.menus,
h1 {
  display: flex;
  align-items: center;
}

.side {
  flex: 1;
}

.end {
  justify-content: flex-end;
  min-width: 0;
}

.mark {
  margin: 0 7px;
}

h1 {
  gap: 7px;
  min-width: 0;
  font-weight: 500;
}

i {
  flex: none;
  width: 6px;
  height: 6px;
  border-radius: 50%;
  background: var(--warning);
}
</style>
