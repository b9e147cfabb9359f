<script setup lang="ts">
import mark from '../design/mark.svg';

defineProps<{ size: number }>();
</script>

<template>
  <img :src="mark" :width="size" :height="size" alt="" draggable="false" />
</template>
