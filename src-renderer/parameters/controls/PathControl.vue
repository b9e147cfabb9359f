<script setup lang="ts">
import { FolderOpen } from '@lucide/vue';
import type { PathParam } from '../../../src-engine/graph/params';
import IconButton from '../../design/IconButton.vue';
import TextField from '../../design/TextField.vue';
import { reportingErrors } from '../../design/toasts';
import { useFiles } from '../../files/store';
import { setValue } from '../actions';
import { effectiveValue, type Binding } from '../binding';

const { binding } = defineProps<{ binding: Binding }>();

async function browse(): Promise<void> {
  const { suffixes, mode } = binding.param as PathParam;
  const path = await useFiles().pickFile({ extensions: suffixes, save: mode === 'write' });
  if (path) setValue(binding, path);
}
</script>

<template>
  <TextField
    :model-value="String(effectiveValue(binding) ?? '')"
    :label="binding.label"
    placeholder="No file"
    @update:model-value="setValue(binding, $event || undefined)"
  />
  <IconButton :icon="FolderOpen" label="Browse…" @click="reportingErrors(browse)" />
</template>
