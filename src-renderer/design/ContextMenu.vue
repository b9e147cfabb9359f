<script setup lang="ts">
import { DropdownMenuContent, DropdownMenuPortal, DropdownMenuRoot, DropdownMenuTrigger } from 'reka-ui';
import { watch } from 'vue';
import MenuEntries from './MenuEntries.vue';
import { contextMenu } from './menus';

let opener: Element | null = null;
watch(contextMenu, (menu) => menu && (opener = document.activeElement), { flush: 'sync' });

function close(): void {
  contextMenu.value = undefined;
  setTimeout(() => opener instanceof HTMLElement && opener.focus());
}
</script>

<template>
  <DropdownMenuRoot v-if="contextMenu" open @update:open="close">
    <DropdownMenuTrigger
      as="span"
      :style="{ position: 'fixed', left: `${contextMenu.x}px`, top: `${contextMenu.y}px` }"
    />
    <DropdownMenuPortal>
      <DropdownMenuContent
        class="menu floating"
        side="right"
        align="start"
        :side-offset="2"
        :collision-padding="8"
        @close-auto-focus.prevent
        @contextmenu.prevent
      >
        <MenuEntries :entries="contextMenu.entries" />
      </DropdownMenuContent>
    </DropdownMenuPortal>
  </DropdownMenuRoot>
</template>
