<script setup lang="ts">
/** Every command that can run now, and every node to go to or to add. */
import SearchList from '../design/SearchList.vue';
import { shortcutLabel } from '../design/shortcut';
import { reportingErrors } from '../design/toasts';
import { useDocument } from '../document/store';
import { useFiles } from '../files/store';
import { createNodeInView, goToNode } from '../graph/actions';
import { catalogue } from '../graph/catalogue';
import { commandAction, commandsByMenu, isEnabled } from './registry';

interface Entry {
  label: string;
  keywords: string;
  shortcut?: string;
  run(): unknown;
}

const emit = defineEmits<{ close: [] }>();
const opener = document.activeElement as HTMLElement | null;

const entries: Entry[] = [
  ...commandsByMenu().flatMap(({ label, commands }) =>
    commands.filter(isEnabled).map(({ id }) => ({ ...commandAction(id), keywords: label })),
  ),
  ...(useFiles().started ? catalogue : []).map(({ label, node }) => ({
    label: `Add ${label} Node`,
    keywords: 'Add',
    run: () => createNodeInView(node),
  })),
  ...useDocument()
    .project.nodes.slice(0, 1000)
    .map(({ id }) => ({ label: id, keywords: 'Go to', run: () => goToNode(id) })),
];

function close(): void {
  emit('close');
  opener?.focus();
}

function pick({ run }: Entry): void {
  close();
  void reportingErrors(run);
}
</script>

<template>
  <SearchList
    v-slot="{ item }"
    class="command-palette"
    :items="entries"
    label="Run a command or find a node"
    @pick="pick"
    @close="close"
  >
    <span class="group">{{ item.keywords }}</span>
    <span class="ellipsis">{{ item.label }}</span>
    <kbd v-if="item.shortcut">{{ shortcutLabel(item.shortcut) }}</kbd>
  </SearchList>
</template>

<style scoped>
.command-palette {
  top: 64px;
  left: calc(50% - 250px);
  width: 500px;
  max-height: min(420px, 70vh);
}

.group {
  flex: none;
  width: 52px;
  color: var(--text-faint);
  font-size: var(--font-small);
}
</style>
