<script setup lang="ts">
/** `bare` leaves the label unseen, for a row that has its own. */
defineProps<{ label: string; bare?: boolean; disabled?: boolean }>();
const checked = defineModel<boolean>({ required: true });
</script>

<template>
  <label class="check">
    <input v-model="checked" type="checkbox" :aria-label="label" :disabled="disabled" />
    <span v-if="!bare" class="ellipsis">{{ label }}</span>
  </label>
</template>

<style scoped>
.check {
  display: inline-flex;
  align-items: center;
  gap: 7px;
  min-width: 0;
  height: var(--control-height);
}

input {
  display: grid;
  flex: none;
  place-items: center;
  width: 14px;
  height: 14px;
  margin: 0;
  border: 1px solid var(--line-strong);
  border-radius: 3px;
  outline-offset: 1px;
  background: var(--surface-0);
  appearance: none;
}

input:checked {
  border-color: var(--accent);
  background: var(--accent);
}

input:checked::after {
  width: 4px;
  height: 8px;
  margin-top: -2px;
  border: solid var(--text-on-accent);
  border-width: 0 2px 2px 0;
  content: '';
  rotate: 45deg;
}
</style>
