<script setup lang="ts">
import ModalDialog from '../design/ModalDialog.vue';
import { shortcutLabel } from '../design/shortcut';
import { mouseGestures } from './gestures';
import { commandsByMenu, shortcutsOf } from './registry';

const keyed = commandsByMenu().map(({ label, commands }) => ({
  title: label,
  rows: commands
    .filter((command) => command.shortcut)
    .map((command) => [
      command.label.replace('…', ''),
      shortcutsOf(command)
        .map((keys) => shortcutLabel(keys))
        .join(' or '),
    ]),
}));
const groups = [...keyed.filter(({ rows }) => rows.length), ...mouseGestures];
</script>

<template>
  <ModalDialog title="Keyboard shortcuts" :width="1040">
    <p>The keys of the graph and of the viewport work while the mouse or the focus is there.</p>
    <div class="columns" tabindex="0">
      <section v-for="{ title, rows } in groups" :key="title">
        <h3 class="caption">{{ title }}</h3>
        <dl>
          <div v-for="[action, keys] in rows" :key="action">
            <dt>{{ action }}</dt>
            <dd>{{ keys }}</dd>
          </div>
        </dl>
      </section>
    </div>
  </ModalDialog>
</template>

<style scoped>
p {
  margin-bottom: 14px;
  color: var(--text-dim);
}

.columns {
  columns: 280px;
  column-gap: 32px;
  outline: none;
}

h3 {
  break-after: avoid;
}

dl {
  margin: 4px 0 18px;
}

dl div {
  display: flex;
  justify-content: space-between;
  gap: 16px;
  padding: 2px 0;
  break-inside: avoid;
  border-top: 1px solid var(--line);
}

dd {
  margin: 0;
  color: var(--text-dim);
  text-align: right;
}
</style>
