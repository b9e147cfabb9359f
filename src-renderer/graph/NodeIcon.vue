<script setup lang="ts">
import { computed } from 'vue';
import { lookOf } from './appearance';

const { type, size = 14 } = defineProps<{ type: string; size?: number }>();
const look = computed(() => lookOf(type));
</script>

<template>
  <component :is="look.icon" :size="size" :style="{ color: look.color }" />
</template>
