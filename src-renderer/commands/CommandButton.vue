<script setup lang="ts">
import { computed, type Component } from 'vue';
import IconButton from '../design/IconButton.vue';
import { commandAction } from './registry';

const { command } = defineProps<{ command: string; icon: Component }>();
const action = computed(() => commandAction(command));
</script>

<template>
  <IconButton
    :icon="icon"
    :label="action.label"
    :shortcut="action.shortcut"
    :active="action.checked"
    :disabled="!action.enabled"
    @click="action.run"
  />
</template>
