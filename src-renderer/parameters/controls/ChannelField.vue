<script setup lang="ts">
import { computed } from 'vue';
import type { NumberParam } from '../../../src-engine/graph/params';
import NumberField from '../../design/NumberField.vue';
import { reportingErrors } from '../../design/toasts';
import { hasKey, isKeyed } from '../../document/keys';
import { useDocument } from '../../document/store';
import { useTime } from '../../timeline/store';
import { atPlayhead, changeChannels, toggleKeys, valueNow } from '../actions';
import { expressionOf, isAnimatable, type Channel } from '../binding';

const { channel } = defineProps<{ channel: Channel }>();
const [store, time] = [useDocument(), useTime()];

const measure = computed(() => {
  const { param } = channel.binding;
  if (param?.kind === 'color') return { min: 0, max: 1 };
  const { min, max, above, below, integer, slider, logarithmic, unit } = param as NumberParam;
  return { min, max, above, below, integer, slider, logarithmic, unit };
});
const expression = computed(() => expressionOf(channel.scalar));
const value = computed(() => (typeof channel.scalar === 'number' ? channel.scalar : valueNow(channel)));
const state = computed(() => {
  if (expression.value !== undefined) return 'computed';
  if (!isKeyed(channel.scalar)) return undefined;
  return hasKey(channel.scalar, time.frame) ? 'keyed on-key' : 'keyed';
});

function keyOnAlt(event: PointerEvent): void {
  if (!event.altKey || !isAnimatable(channel.binding)) return;
  event.preventDefault();
  event.stopImmediatePropagation();
  void reportingErrors(() => toggleKeys([channel]));
}
</script>

<template>
  <NumberField
    v-bind="measure"
    class="channel"
    :class="[state, { component: channel.axis }]"
    :style="{ '--axis': `var(--axis-${'xyz'[channel.index]})` }"
    :model-value="value"
    :label="channel.label"
    :compact="!!channel.axis"
    :animatable="isAnimatable(channel.binding)"
    :expression="expression"
    :data-channel="channel.index"
    @update:model-value="(typed) => changeChannels([channel], (current) => atPlayhead(current, typed))"
    @expression="(expr) => changeChannels([channel], () => ({ expr }))"
    @grab="store.beginGesture"
    @release="store.endGesture"
    @pointerdown.capture="keyOnAlt"
  />
</template>

<style scoped>
.channel {
  flex: 1;
}

.channel.component {
  padding: 0 2px 0 7px;
}

.component::before {
  position: absolute;
  top: 6px;
  bottom: 6px;
  left: 2px;
  width: 2px;
  border-radius: 1px;
  background: var(--axis);
  opacity: 0.7;
  content: '';
}

.computed {
  background: color-mix(in srgb, var(--expression) 14%, var(--surface-0));
  color: var(--expression);
}

.keyed {
  color: var(--keyed);
}

.on-key {
  background: color-mix(in srgb, var(--keyed) 16%, var(--surface-0));
}
</style>
