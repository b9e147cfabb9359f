<script setup lang="ts">
/** An icon that runs a command, and shows its name, key and state. */
import { computed, type Component } from 'vue';
import { commandAction } from '../commands/registry';
import IconButton from '../design/IconButton.vue';

const { id } = defineProps<{ id: string; icon: Component; label?: string }>();
const action = computed(() => commandAction(id));
</script>

<template>
  <IconButton
    :icon="icon"
    :label="label ?? action.label"
    :shortcut="action.shortcut"
    :active="action.checked"
    :disabled="!action.enabled"
    @click="action.run"
  />
</template>
