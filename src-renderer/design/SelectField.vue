<script setup lang="ts" generic="Value extends string | number">
defineProps<{ label: string; options: readonly { value: Value; label: string }[] }>();
const value = defineModel<Value>({ required: true });
</script>

<template>
  <select v-model="value" class="select field" :aria-label="label">
    <option v-for="option in options" :key="option.value" :value="option.value">{{ option.label }}</option>
  </select>
</template>

<style scoped>
.select,
.select::picker(select) {
  appearance: base-select;
}

.select {
  align-items: center;
  min-height: 0;
  overflow: hidden;
  border-color: transparent;
  background: var(--surface-3);
  white-space: nowrap;
}

.select::picker-icon {
  box-sizing: border-box;
  width: 5px;
  height: 5px;
  margin: -2px 3px 0 auto;
  border: solid var(--text);
  border-width: 0 1px 1px 0;
  content: '';
  rotate: 45deg;
}

.select::picker(select) {
  margin: 4px 0;
  padding: 4px;
  border: 1px solid var(--line-strong);
  border-radius: var(--radius-large);
  background: var(--surface-2);
  box-shadow: var(--shadow);
  color: var(--text);
}

option {
  padding: 0 10px 0 6px;
  border-radius: var(--radius);
  outline: none;
}

option:hover,
option:focus-visible {
  background: var(--surface-4);
}
</style>
