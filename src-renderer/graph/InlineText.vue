<script setup lang="ts">
/** A name or a note being typed where it stands on the canvas. */
import { onMounted, useTemplateRef } from 'vue';
import TextField from '../design/TextField.vue';
import { reportingErrors } from '../design/toasts';
import { useCamera } from './camera';
import { useGraph } from './store';

const { text, save } = defineProps<{
  text: string;
  label: string;
  multiline?: boolean;
  save(text: string): void;
}>();
const [graph, camera] = [useGraph(), useCamera()];
const field = useTemplateRef('field');

onMounted(() => {
  const element = field.value?.$el as HTMLInputElement;
  element.focus({ preventScroll: true });
  element.select();
});

function accept(typed: string): void {
  if (graph.typing) void reportingErrors(() => save(typed));
}

function finish(): void {
  if (!graph.typing) return;
  graph.typing = undefined;
  if (document.activeElement === field.value?.$el) camera.canvas?.focus();
}
</script>

<template>
  <TextField
    ref="field"
    :model-value="text"
    :label="label"
    :multiline="multiline"
    @update:model-value="accept"
    @done="finish"
    @pointerdown.stop
    @dblclick.stop
  />
</template>
