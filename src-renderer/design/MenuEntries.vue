<script setup lang="ts">
import { Check } from '@lucide/vue';
import { DropdownMenuItem, DropdownMenuSeparator } from 'reka-ui';
import type { MenuAction, MenuEntry } from './menus';
import { shortcutLabel } from './shortcut';
import { reportingErrors } from './toasts';

defineProps<{ entries: readonly MenuEntry[] }>();

/** A closing menu hands the focus back, which would take it from whatever the action opens. */
function runOnceClosed(action: MenuAction): void {
  setTimeout(() => setTimeout(() => reportingErrors(action.run)));
}
</script>

<template>
  <template v-for="(entry, index) in entries" :key="index">
    <DropdownMenuSeparator v-if="'separator' in entry" class="menu-separator" />
    <DropdownMenuItem
      v-else
      class="menu-item"
      :disabled="entry.enabled === false"
      :aria-label="entry.label"
      :aria-current="entry.checked"
      @select="runOnceClosed(entry)"
    >
      <span class="mark">
        <component :is="entry.checked ? Check : entry.icon" v-if="entry.checked || entry.icon" :size="14" />
      </span>
      <span class="ellipsis">{{ entry.label }}</span>
      <kbd v-if="entry.shortcut">{{ shortcutLabel(entry.shortcut) }}</kbd>
    </DropdownMenuItem>
  </template>
</template>

<style scoped>
.mark {
  display: grid;
  flex: none;
  width: 14px;
  color: var(--text-dim);
}
</style>
