<script setup lang="ts" generic="Item extends Searchable">
/** A box to type in, over the items that match. The focus stays in the box; the arrows move the choice. */
import { Search } from '@lucide/vue';
import { computed, nextTick, onMounted, ref, useId, useTemplateRef, watch } from 'vue';
import { search, type Searchable } from './search';

const { items } = defineProps<{ items: readonly Item[]; label: string }>();
const emit = defineEmits<{ pick: [item: Item]; close: [] }>();

const id = useId();
const input = useTemplateRef('input');
const query = ref('');
const chosen = ref(0);
const matches = computed(() => search(query.value, items));

watch(query, () => (chosen.value = 0));
onMounted(() => input.value?.focus({ preventScroll: true }));

async function step(by: number): Promise<void> {
  const count = matches.value.length || 1;
  chosen.value = (chosen.value + by + count) % count;
  await nextTick();
  document.getElementById(`${id}-${chosen.value}`)?.scrollIntoView({ block: 'nearest' });
}
</script>

<template>
  <div class="search-list floating" role="dialog" :aria-label="label" @mousedown.self.prevent>
    <label class="query">
      <Search :size="14" />
      <input
        ref="input"
        v-model="query"
        role="combobox"
        aria-expanded="true"
        spellcheck="false"
        :aria-label="label"
        :aria-controls="id"
        :aria-activedescendant="`${id}-${chosen}`"
        :placeholder="label"
        @keydown.down.prevent="step(1)"
        @keydown.up.prevent="step(-1)"
        @keydown.tab.prevent="step($event.shiftKey ? -1 : 1)"
        @keydown.enter.prevent.stop="matches[chosen] && emit('pick', matches[chosen])"
        @keydown.esc.stop="emit('close')"
        @blur="emit('close')"
      />
    </label>
    <div :id="id" class="matches" role="listbox" @mousedown.prevent>
      <div
        v-for="(item, index) in matches"
        :id="`${id}-${index}`"
        :key="index"
        class="menu-item"
        role="option"
        :aria-label="item.label"
        :aria-selected="index === chosen"
        :data-highlighted="index === chosen || undefined"
        @pointermove="chosen = index"
        @click="emit('pick', item)"
      >
        <slot :item="item" />
      </div>
      <p v-if="!matches.length" class="note">Nothing matches.</p>
    </div>
    <p v-if="matches[chosen]?.help" class="note help" @mousedown.prevent>{{ matches[chosen].help }}</p>
  </div>
</template>

<style scoped>
.search-list {
  position: fixed;
  z-index: var(--layer-menu);
  display: flex;
  flex-direction: column;
}

.query {
  display: flex;
  flex: none;
  align-items: center;
  gap: 8px;
  height: 34px;
  padding: 0 10px;
  border-bottom: 1px solid var(--line);
  color: var(--text-faint);
}

input {
  flex: 1;
  min-width: 0;
  outline: none;
  color: var(--text);
}

.matches {
  min-height: 0;
  padding: 4px;
  overflow-y: auto;
}

.note {
  flex: none;
  padding: 7px 10px;
  color: var(--text-faint);
}

.help {
  border-top: 1px solid var(--line);
  font-size: var(--font-small);
}
</style>
