<script setup lang="ts">
import { Diamond, RotateCcw, SquareArrowOutUpRight } from '@lucide/vue';
import { computed } from 'vue';
import IconButton from '../design/IconButton.vue';
import { openContextMenu } from '../design/menus';
import { reportingErrors } from '../design/toasts';
import { isPromoted } from '../document/edits/subnetworks';
import { hasKey, isKeyed } from '../document/keys';
import { useDocument } from '../document/store';
import { useEngine } from '../engine/store';
import { useTime } from '../timeline/store';
import { setValue, showCurve, toggleKeys } from './actions';
import {
  channelsOf,
  effectiveValue,
  expressionOf,
  isAnimatable,
  withChannels,
  writtenValue,
} from './binding';
import { controlFor } from './controls';
import ExpressionLine from './ExpressionLine.vue';
import PanelRow from './PanelRow.vue';
import { rowMenu } from './row-menu';
import type { Row } from './sections';

const { row, shownOn } = defineProps<{ row: Row; shownOn: string }>();
const [store, time, engine] = [useDocument(), useTime(), useEngine()];

const binding = computed(() => row.binding);
const param = computed(() => binding.value.param);
const channels = computed(() => channelsOf(binding.value));
const changed = computed(() => writtenValue(binding.value) !== undefined);
/** What holds while an override is not given. */
const unset = computed(() =>
  !changed.value && param.value && 'unset' in param.value ? param.value.unset : undefined,
);
const valueless = computed(() => channels.value.length > 0 && effectiveValue(binding.value) === undefined);
const wide = computed(() => ['code', 'references', 'variations'].includes(param.value?.kind ?? ''));
const keyed = computed(() => channels.value.filter(({ scalar }) => isKeyed(scalar)));
const keyCount = computed(
  () =>
    new Set(keyed.value.flatMap(({ scalar }) => (isKeyed(scalar) ? scalar.keys.map(([at]) => at) : []))).size,
);
const onKey = computed(() => keyed.value.some(({ scalar }) => hasKey(scalar, time.frame)));
const faulty = computed(() =>
  engine.problems.some(({ node, param }) => node === binding.value.node.id && param === binding.value.name),
);
const promoted = computed(() => {
  const parent = store.hierarchy.networkOf(shownOn);
  return parent !== undefined && isPromoted(store.project, parent, shownOn, row.name);
});
const help = computed(() => {
  const lines = [
    param.value?.help?.replaceAll('`', ''),
    unset.value && `Until it is set: ${unset.value}.`,
    `Name in files: ${binding.value.name}`,
  ];
  return lines.filter(Boolean).join('\n');
});

function openMenu(event: MouseEvent): void {
  const target = event.target as HTMLElement;
  const index = target.closest<HTMLElement>('[data-channel]')?.dataset.channel;
  const { left, bottom } = target.getBoundingClientRect();
  const at = event.type === 'click' ? { clientX: left, clientY: bottom } : event;
  openContextMenu(at, rowMenu(shownOn, row, index ? [channels.value[Number(index)]] : channels.value));
}
</script>

<template>
  <PanelRow
    class="parameter"
    :class="{ changed, faulty, inherited: unset, wide }"
    :data-parameter="row.name"
    @contextmenu.prevent="openMenu"
  >
    <template #name>
      <button
        class="label"
        aria-haspopup="menu"
        :aria-label="`${binding.label} options`"
        :data-tip="help"
        @click="openMenu"
      >
        {{ binding.label }}
        <small v-if="param?.kind === 'vector'">{{ param.unit }}</small>
        <SquareArrowOutUpRight v-if="promoted" class="promoted" :size="10" />
      </button>
      <IconButton
        v-if="changed"
        class="reset"
        tabindex="-1"
        :icon="RotateCcw"
        :label="`${param ? 'Reset' : 'Remove'} ${binding.label.toLowerCase()}`"
        @click="setValue(binding, undefined)"
      />
    </template>

    <button
      v-if="valueless"
      class="field unset ellipsis"
      :aria-label="`Set ${binding.label.toLowerCase()}`"
      data-tip="Click to set a value"
      @click="
        setValue(
          binding,
          withChannels(binding, ({ scalar }) => scalar),
        )
      "
    >
      {{ unset ?? 'not set' }}
    </button>
    <component :is="controlFor(param)" v-else :binding="binding" />

    <template #after>
      <IconButton
        v-if="isAnimatable(binding) && !valueless"
        class="key"
        :class="{ keyed: keyed.length, 'on-key': onKey }"
        :icon="Diamond"
        :label="`Key ${binding.label.toLowerCase()}`"
        @click="reportingErrors(() => toggleKeys(channels))"
      />
      <button v-if="keyed.length" class="curve-link" @click="showCurve(keyed[0])">
        {{ keyCount }} {{ keyCount === 1 ? 'key' : 'keys' }} · Edit curve
      </button>
      <template v-for="channel in channels" :key="channel.index">
        <ExpressionLine v-if="expressionOf(channel.scalar) !== undefined" :channel="channel" />
      </template>
    </template>
  </PanelRow>
</template>

<style scoped>
.label {
  width: 100%;
  min-height: var(--control-height);
  line-height: inherit;
  text-align: left;
}

.changed .label,
.label:hover {
  color: var(--text);
}

.changed .label::before {
  position: absolute;
  top: calc(50% - 2px);
  left: -8px;
  width: 4px;
  height: 4px;
  border-radius: 50%;
  background: var(--accent);
  content: '';
}

.faulty .label {
  color: var(--danger);
}

small {
  color: var(--text-faint);
  font-size: 10px;
  white-space: nowrap;
}

.promoted {
  margin-left: 3px;
  color: var(--accent);
}

.parameter .reset {
  position: absolute;
  top: calc(50% - 10px);
  right: 0;
  width: 20px;
  height: 20px;
  background: var(--surface-1);
  opacity: 0;
}

.parameter:hover .reset {
  opacity: 1;
}

.reset :deep(svg),
.key :deep(svg) {
  width: 11px;
}

.inherited :deep(.field:not(:focus-within)) {
  border-style: dashed;
  border-color: var(--line-strong);
  background: none;
  color: var(--text-dim);
}

.unset {
  text-align: left;
}

.parameter .key {
  width: 20px;
  color: var(--text-faint);
}

.parameter .key.keyed:enabled {
  color: var(--keyed);
}

.on-key :deep(svg) {
  fill: currentColor;
}

.curve-link {
  grid-column: 2;
  justify-self: start;
  color: var(--keyed);
  font-size: var(--font-small);
}

.curve-link:hover {
  text-decoration: underline;
}
</style>
