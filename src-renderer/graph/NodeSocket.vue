<script setup lang="ts">
import { computed } from 'vue';
import type { Card, Port } from '../document/network';
import { kindColor } from './appearance';
import { pressSocket } from './gestures/wiring';
import { useGraph } from './store';

const { card, port } = defineProps<{ card: Card; port: Port }>();
const graph = useGraph();

/** While a wire is drawn, whether this could take it. */
const state = computed(() => {
  const origin = graph.drawing?.origin.port;
  if (!origin || origin === port) return undefined;
  const facing = (origin.input === undefined) !== (port.input === undefined) && origin.node !== port.node;
  return facing && origin.kinds.some((kind) => port.kinds.includes(kind)) ? 'inviting' : 'unfit';
});
const tip = computed(() => {
  const kinds = port.kinds.join(' or ') || 'unknown';
  if (port.input === undefined) return `Gives ${kinds}`;
  return `Takes ${kinds}${port.many ? ', any number of wires' : ''}${port.optional ? ' (optional)' : ''}`;
});
</script>

<template>
  <span
    class="socket"
    :class="[state, port.input === undefined ? 'output' : 'input', { wired: port.wired, many: port.many }]"
    :style="{ top: `${port.y}px`, '--kind': kindColor(port.kinds[0]) }"
    :data-socket="port.input ?? 'output'"
    :data-tip="tip"
    @pointerdown="pressSocket($event, { card, port })"
  />
</template>

<style scoped>
.socket {
  position: absolute;
  display: grid;
  place-items: center;
  width: 22px;
  height: 18px;
  margin: -9px -11px;
  cursor: crosshair;
}

.input {
  left: 0;
}

.output {
  right: 0;
}

.socket::before {
  width: 10px;
  height: 10px;
  border: 2px solid var(--kind);
  border-radius: 5px;
  background: var(--surface-0);
  content: '';
}

.many::before {
  height: 14px;
  border-radius: 4px;
}

.wired::before,
.socket:hover::before {
  background: var(--kind);
}

.inviting::before,
.socket:hover::before {
  box-shadow: 0 0 0 4px color-mix(in srgb, var(--kind) 30%, transparent);
}

.socket.unfit::before {
  --kind: var(--line-strong);
}
</style>
