<script setup lang="ts">
import { computed } from 'vue';
import { formatNumber } from '../design/quantity';
import { useEngine } from '../engine/store';
import { RAMP, type Span } from './coloring';
import { useViewSettings } from './settings';

defineProps<{ span: Span }>();

const mostListed = 8;
const gradient = `linear-gradient(to right, ${RAMP.map((stop) => `rgb(${stop.join()})`).join()})`;

const [engine, settings] = [useEngine(), useViewSettings()];
const attribute = computed(() => settings.attribute);
const materials = computed(() => {
  const all = engine.picture.particles.flatMap(({ data }) => data.frame.materials);
  return [...new Map(all.map(({ node, color }) => [node, `color(srgb ${color.join(' ')})`]))];
});
</script>

<template>
  <figure v-if="attribute && span[0] <= span[1]" class="legend" aria-label="Legend">
    <figcaption>{{ attribute.label }}{{ attribute.unit ? `, ${attribute.unit}` : '' }}</figcaption>
    <div class="ramp" :style="{ background: gradient }" />
    <div class="ends">
      <span v-for="(end, at) in span" :key="at">{{ formatNumber(end) }}</span>
    </div>
  </figure>
  <figure v-else-if="materials.length" class="legend" aria-label="Legend">
    <div v-for="[node, color] in materials.slice(0, mostListed)" :key="node" class="material">
      <i :style="{ background: color }" /><span class="ellipsis">{{ node }}</span>
    </div>
    <span v-if="materials.length > mostListed">and {{ materials.length - mostListed }} more</span>
  </figure>
</template>

<style scoped>
.legend {
  display: grid;
  gap: 3px;
  max-width: 150px;
  margin: 0;
}
.ramp {
  width: 130px;
  height: 7px;
  border-radius: 2px;
}
.ends {
  display: flex;
  justify-content: space-between;
}
.material {
  display: flex;
  align-items: center;
  gap: 6px;
  min-width: 0;
}
i {
  flex: none;
  width: 8px;
  height: 8px;
  border-radius: 50%;
}
</style>
