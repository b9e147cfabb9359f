<script setup lang="ts">
/** Text that is handed over on Enter or on leaving the field, not at every key. Escape takes it back. */
import { nextTick, ref, watch } from 'vue';

const { modelValue } = defineProps<{ modelValue: string; label: string; multiline?: boolean }>();
const emit = defineEmits<{ 'update:modelValue': [value: string]; done: [] }>();

const typed = ref(modelValue);
watch(
  () => modelValue,
  (value) => (typed.value = value),
);

async function commit(): Promise<void> {
  if (typed.value !== modelValue) emit('update:modelValue', typed.value);
  emit('done');
  // The owner may have refused the text.
  await nextTick();
  typed.value = modelValue;
}

function revert(): void {
  typed.value = modelValue;
  emit('done');
}
</script>

<template>
  <textarea
    v-if="multiline"
    v-model="typed"
    class="field multiline"
    spellcheck="false"
    :aria-label="label"
    @blur="commit"
    @keydown.esc="($event.target as HTMLElement).blur()"
  />
  <input
    v-else
    v-model="typed"
    class="field"
    spellcheck="false"
    :aria-label="label"
    @blur="commit"
    @keydown.enter="commit"
    @keydown.esc="revert"
  />
</template>

<style scoped>
.multiline {
  height: auto;
  min-height: 72px;
  padding: 5px 7px;
  resize: none;
  field-sizing: content;
}
</style>
