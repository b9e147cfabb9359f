<script setup lang="ts">
/** A number with its slider, or the components of a vector. */
import { computed } from 'vue';
import type { NumberParam } from '../../../src-engine/graph/params';
import { constrain } from '../../design/range';
import SliderField from '../../design/SliderField.vue';
import { useDocument } from '../../document/store';
import { atPlayhead, changeChannels, valueNow } from '../actions';
import { channelsOf, expressionOf, type Binding } from '../binding';
import ChannelField from './ChannelField.vue';

const { binding } = defineProps<{ binding: Binding }>();
const store = useDocument();
const param = computed(() => binding.param as NumberParam);
const channels = computed(() => channelsOf(binding));
const span = computed((): readonly [number, number] | undefined => {
  const { slider, min, above, max, below } = param.value;
  const [low, high] = slider ?? [min ?? above, max ?? below];
  const slidable = channels.value.length === 1 && expressionOf(channels.value[0].scalar) === undefined;
  return slidable && low !== undefined && high !== undefined ? [low, high] : undefined;
});

function slide(to: number): void {
  const value = constrain(to, param.value);
  if (value !== undefined) changeChannels(channels.value, (channel) => atPlayhead(channel, value));
}
</script>

<template>
  <ChannelField v-for="channel in channels" :key="channel.index" :channel="channel" />
  <SliderField
    v-if="span"
    class="beside"
    :model-value="valueNow(channels[0])"
    :span="span"
    :logarithmic="param.logarithmic"
    @update:model-value="slide"
    @grab="store.beginGesture"
    @release="store.endGesture"
  />
</template>

<style scoped>
.beside {
  flex: 0.65;
}
</style>
