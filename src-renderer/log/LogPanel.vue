<script setup lang="ts">
import { CircleAlert, Eraser, Info, ScrollText } from '@lucide/vue';
import { computed, ref, useTemplateRef, watch } from 'vue';
import CheckField from '../design/CheckField.vue';
import EmptyState from '../design/EmptyState.vue';
import IconButton from '../design/IconButton.vue';
import { goToNode } from '../graph/actions';
import { useLog } from './store';

const log = useLog();
const errorsOnly = ref(false);
const shown = computed(() => log.entries.filter(({ level }) => !errorsOnly.value || level === 'error'));
const lines = useTemplateRef('lines');

/** The newest line stays in view, unless the user has scrolled back to read. */
let following = true;
function noteScroll(): void {
  const { scrollTop, scrollHeight, clientHeight } = lines.value!;
  following = scrollHeight - scrollTop - clientHeight < 24;
}
watch([shown, lines], () => following && lines.value?.scrollTo({ top: lines.value.scrollHeight }), {
  flush: 'post',
});
</script>

<template>
  <section class="stacked" aria-label="Log">
    <div class="toolbar">
      <CheckField v-model="errorsOnly" label="Errors only" />
      <span class="spacer" />
      <IconButton
        :icon="Eraser"
        label="Clear the log"
        :disabled="log.entries.length === 0"
        @click="log.clear"
      />
    </div>
    <div v-if="shown.length" ref="lines" class="lines" role="log" tabindex="0" @scroll="noteScroll">
      <div v-for="{ id, time, level, node, text } in shown" :key="id" class="line" :class="level">
        <time>{{ time.toLocaleTimeString('en-GB') }}</time>
        <component :is="level === 'error' ? CircleAlert : Info" :size="13" />
        <p>
          <button v-if="node" type="button" @click="goToNode(node)">{{ node }}</button>{{ text }}
        </p>
      </div>
    </div>
    <EmptyState v-else :icon="ScrollText" :title="errorsOnly ? 'No errors' : 'Nothing logged yet'" />
  </section>
</template>

<style scoped>
.lines {
  flex: 1;
  padding: 4px 0;
  overflow-y: auto;
  user-select: text;
}
.line {
  display: flex;
  gap: 8px;
  padding: 2px 10px;
  color: var(--text-dim);
  line-height: 18px;
}
.line svg {
  margin-top: 2.5px;
  color: var(--text-faint);
}
.line.error,
.line.error svg {
  color: var(--danger);
}
time {
  color: var(--text-faint);
  font: var(--font-small) / 18px var(--font-mono);
}
p {
  overflow-wrap: anywhere;
  white-space: pre-wrap;
}
button {
  margin-right: 8px;
  color: var(--text);
  font-weight: 600;
  cursor: pointer;
}
</style>
