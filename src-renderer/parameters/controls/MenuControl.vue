<script setup lang="ts">
import { computed } from 'vue';
import { labelOf, type MenuParam } from '../../../src-engine/graph/params';
import SelectField from '../../design/SelectField.vue';
import { setValue } from '../actions';
import { effectiveValue, type Binding } from '../binding';

const { binding } = defineProps<{ binding: Binding }>();
const declared = computed(() => (binding.param as MenuParam).options);
const current = computed(() => {
  const value = effectiveValue(binding);
  const written = typeof value === 'object' ? JSON.stringify(value) : String(value);
  return (
    declared.value.find((option) => String(option).toLowerCase() === written.trim().toLowerCase()) ?? written
  );
});
const options = computed(() => [
  ...declared.value.map((value) => ({ value, label: labelOf(String(value), {}) })),
  ...(declared.value.includes(current.value)
    ? []
    : [{ value: current.value, label: `${current.value} (not an option)` }]),
]);
</script>

<template>
  <SelectField
    :model-value="current"
    :label="binding.label"
    :options="options"
    @update:model-value="setValue(binding, $event)"
  />
</template>
