<script setup lang="ts">
import { computed } from 'vue';
import { useDocument } from '../../document/store';
import { atPlayhead, changeChannels, valueNow } from '../actions';
import { channelsOf, type Binding } from '../binding';
import ChannelField from './ChannelField.vue';

const { binding } = defineProps<{ binding: Binding }>();
const store = useDocument();
const channels = computed(() => channelsOf(binding));
const hex = computed(() => {
  const bytes = channels.value.map((channel) =>
    Math.round(255 * Math.min(1, Math.max(0, valueNow(channel)))),
  );
  return `#${bytes.map((byte) => byte.toString(16).padStart(2, '0')).join('')}`;
});

/** The picker reports every colour that the mouse passes over, and all of them are one step of undo. */
let picking = false;

function pick({ target }: Event): void {
  if (!picking) store.beginGesture();
  picking = true;
  const bytes = (target as HTMLInputElement).value.match(/\w\w/g)!.map((digits) => parseInt(digits, 16));
  changeChannels(channels.value, (channel) =>
    atPlayhead(channel, Number((bytes[channel.index] / 255).toFixed(2))),
  );
}

function finish(): void {
  if (picking) store.endGesture();
  picking = false;
}
</script>

<template>
  <input
    type="color"
    :value="hex"
    :aria-label="`Pick ${binding.label.toLowerCase()}`"
    @input="pick"
    @change="finish"
    @blur="finish"
  />
  <ChannelField v-for="channel in channels" :key="channel.index" :channel="channel" />
</template>

<style scoped>
input {
  flex: none;
  width: var(--control-height);
  height: var(--control-height);
  appearance: none;
}

input::-webkit-color-swatch-wrapper {
  padding: 0;
}

input::-webkit-color-swatch {
  border: 1px solid var(--line-strong);
  border-radius: var(--radius);
}
</style>
