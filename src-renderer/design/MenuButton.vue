<script setup lang="ts">
import { ChevronDown } from '@lucide/vue';
import { DropdownMenuContent, DropdownMenuPortal, DropdownMenuRoot, DropdownMenuTrigger } from 'reka-ui';
import type { Component } from 'vue';
import IconButton from './IconButton.vue';
import MenuEntries from './MenuEntries.vue';
import type { MenuEntry } from './menus';
import TextButton from './TextButton.vue';

/** With an icon, the label is only the button's name and tooltip. */
defineProps<{ label: string; icon?: Component; entries: readonly MenuEntry[] }>();
defineOptions({ inheritAttrs: false });
</script>

<template>
  <DropdownMenuRoot :modal="false">
    <DropdownMenuTrigger as-child>
      <IconButton v-if="icon" v-bind="$attrs" :icon="icon" :label="label" />
      <TextButton v-else v-bind="$attrs" quiet>{{ label }}<ChevronDown :size="12" /></TextButton>
    </DropdownMenuTrigger>
    <DropdownMenuPortal>
      <DropdownMenuContent class="menu floating" align="start" :side-offset="4" :collision-padding="8">
        <MenuEntries :entries="entries" />
      </DropdownMenuContent>
    </DropdownMenuPortal>
  </DropdownMenuRoot>
</template>
