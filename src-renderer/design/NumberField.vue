<script setup lang="ts">
/** Drag to scrub (Shift for fine, Control for coarse), click to type. `grab` and `release` enclose a scrub. */
import { computed, nextTick, ref, useTemplateRef } from 'vue';
import { trackDrag } from './drag';
import { formatNumber, parseQuantity } from './quantity';
import { rangeRefusal, stepped, type NumberRange } from './range';
import { reportingErrors } from './toasts';

const props = defineProps<
  NumberRange & {
    modelValue: number;
    label: string;
    unit?: string;
    /** Shows fewer digits and no unit, where there is little room. */
    compact?: boolean;
    /** Text that depends on time is accepted, and handed over as `expression`. */
    animatable?: boolean;
    /** What gives the value, shown in its place while the field is edited. */
    expression?: string;
    disabled?: boolean;
  }
>();
const emit = defineEmits<{
  'update:modelValue': [value: number];
  expression: [text: string];
  grab: [];
  release: [];
}>();

const pixelsPerStep = 3;

const input = useTemplateRef('input');
const focused = ref(false);
const typed = ref<string>();
const text = computed(() => {
  const { modelValue: value, compact, expression } = props;
  if (focused.value) return typed.value ?? expression ?? formatNumber(value, 14);
  return formatNumber(value, !compact ? 5 : Math.abs(value) < 0.1 ? 2 : Math.abs(value) < 100 ? 3 : 4);
});

function accept(entry: string): void {
  const parsed = parseQuantity(entry, props.unit);
  if (typeof parsed !== 'number') {
    if (!props.animatable) throw new Error(`${props.label} cannot change over time. Type a number.`);
    return emit('expression', parsed.expr);
  }
  const value = props.integer ? Math.round(parsed) : parsed;
  const refusal = rangeRefusal(value, props);
  if (refusal) throw new Error(`${props.label} must be ${refusal}.`);
  emit('update:modelValue', value);
}

function commit(): void {
  const entry = typed.value;
  typed.value = undefined;
  if (entry?.trim()) void reportingErrors(() => accept(entry));
}

function fineness(event: KeyboardEvent | PointerEvent): number {
  return event.shiftKey ? 0.1 : event.ctrlKey || event.metaKey ? 10 : 1;
}

function nudge(event: KeyboardEvent, steps: number): void {
  if (props.expression) return;
  typed.value = undefined;
  const value = stepped(props.modelValue, steps, props, fineness(event));
  if (value !== undefined) emit('update:modelValue', value);
}

function press(event: PointerEvent): void {
  if (event.button !== 0 || focused.value || props.disabled) return;
  event.preventDefault();
  (document.activeElement as HTMLElement | null)?.blur();
  // A scrub would replace the expression by a number, which is too much to lose by a slip of the hand.
  if (props.expression) return input.value?.focus();
  let anchor = { value: props.modelValue, dx: 0, pace: fineness(event) };
  trackDrag(event, {
    start: () => emit('grab'),
    move(moved, dx) {
      if (fineness(moved) !== anchor.pace) anchor = { value: props.modelValue, dx, pace: fineness(moved) };
      const value = stepped(anchor.value, (dx - anchor.dx) / pixelsPerStep, props, anchor.pace);
      if (value !== undefined && value !== props.modelValue) emit('update:modelValue', value);
    },
    drop: () => emit('release'),
    click: () => input.value?.focus(),
  });
}

async function enter(): Promise<void> {
  focused.value = true;
  await nextTick();
  if (typed.value === undefined && focused.value) input.value?.select();
}

function leave(): void {
  commit();
  focused.value = false;
}

/** Lets go of the keys, so that undo and play work at once. Tab still goes on from here. */
function finish(keep: boolean): void {
  if (!keep) typed.value = undefined;
  input.value?.blur();
}
</script>

<template>
  <div class="number-field field" :class="{ focused }" @pointerdown="press">
    <slot />
    <input
      ref="input"
      role="spinbutton"
      spellcheck="false"
      autocomplete="off"
      :value="text"
      :disabled="disabled"
      :aria-label="label"
      :aria-valuenow="modelValue"
      @input="typed = ($event.target as HTMLInputElement).value"
      @focus="enter"
      @blur="leave"
      @keydown.enter.prevent="finish(true)"
      @keydown.esc="finish(false)"
      @keydown.up.prevent="nudge($event, 1)"
      @keydown.down.prevent="nudge($event, -1)"
    />
    <span v-if="unit && !compact" class="unit">{{ unit }}</span>
  </div>
</template>

<style scoped>
.number-field {
  position: relative;
  display: flex;
  align-items: center;
  gap: 4px;
  cursor: ew-resize;
  touch-action: none;
}

input {
  flex: 1;
  width: 100%;
  min-width: 0;
  outline: none;

  text-overflow: ellipsis;
  cursor: inherit;
}

.focused {
  cursor: text;
}

.unit {
  flex: none;
  color: var(--text-faint);
  font-size: var(--font-small);
}
</style>
