<script setup lang="ts">
import { FilePlus, FileText, FolderOpen, X } from '@lucide/vue';
import { runCommand } from '../commands/registry';
import IconButton from '../design/IconButton.vue';
import TextButton from '../design/TextButton.vue';
import { reportingErrors } from '../design/toasts';
import { useFiles } from '../files/store';
import BrandMark from '../layout/BrandMark.vue';

defineEmits<{ close: [] }>();
const files = useFiles();
</script>

<template>
  <section class="start" aria-label="Start screen" @keydown.esc="$emit('close')">
    <div class="page">
      <aside>
        <h2 class="brand"><BrandMark :size="34" />Moraine</h2>
        <p class="tagline">Simulate water, sand, snow and jelly, and render the shot.</p>
        <div class="actions">
          <TextButton primary :icon="FilePlus" @click="runCommand('file.new')">New project</TextButton>
          <TextButton :icon="FolderOpen" @click="runCommand('file.open')">Open…</TextButton>
        </div>
        <h3 class="caption">Recent</h3>
        <button
          v-for="{ path, name } in files.recent.slice(0, 8)"
          :key="path"
          class="recent"
          :data-tip="path"
          @click="reportingErrors(() => files.openRecent(path))"
        >
          <FileText :size="16" />
          <span class="ellipsis"
            >{{ name }}<small class="ellipsis">{{ path }}</small></span
          >
        </button>
        <p v-if="!files.recent.length" class="none">Projects that you open or save are listed here.</p>
      </aside>
      <div>
        <h3 class="caption">Examples</h3>
        <div class="examples">
          <button
            v-for="example in files.examples"
            :key="example.name"
            class="example"
            @click="reportingErrors(() => files.openExample(example.name))"
          >
            <span class="picture">
              <img
                v-if="example.thumbnail"
                class="thumbnail"
                :src="example.thumbnail"
                alt=""
                draggable="false"
              />
              <BrandMark v-else :size="28" />
            </span>
            <strong class="ellipsis">{{ example.title }}</strong>
            <small>{{ example.description }}</small>
          </button>
        </div>
      </div>
    </div>
    <IconButton
      v-if="files.started"
      class="close"
      :icon="X"
      label="Back to the project"
      @click="$emit('close')"
    />
  </section>
</template>

<style scoped>
.start {
  position: absolute;
  z-index: 950;
  inset: 32px 0 0;
  display: grid;
  overflow-y: auto;
  background: var(--surface-0);
}

.page {
  display: grid;
  grid-template-columns: 260px 1fr;
  gap: 56px;
  width: min(1540px, 100%);
  margin: auto;
  padding: 32px 48px 56px;
}

aside {
  position: sticky;
  top: 32px;
  align-self: start;
}

.brand {
  display: flex;
  align-items: center;
  gap: 12px;
  font-size: 28px;
  font-weight: 600;
  letter-spacing: -0.02em;
}

.tagline {
  margin: 10px 0 22px;
  color: var(--text-dim);
  font-size: 13px;
}

.actions {
  display: flex;
  gap: 8px;
  margin-bottom: 36px;

  --control-height: 32px;
}

.actions > * {
  flex: 1;
}

h3 {
  margin: 12px 0 10px;
}

.recent {
  display: flex;
  align-items: center;
  gap: 10px;
  width: calc(100% + 16px);
  margin: 0 -8px;
  padding: 5px 8px;
  border-radius: var(--radius);
  text-align: left;
}

.recent:hover {
  background: var(--surface-2);
}

small {
  display: block;
  font-size: var(--font-small);
}

small,
.none,
.recent svg {
  color: var(--text-faint);
}

.examples {
  display: grid;
  grid-template-columns: repeat(auto-fill, minmax(230px, 1fr));
  gap: 16px;
}

.example {
  display: flex;
  flex-direction: column;
  padding-bottom: 11px;
  overflow: hidden;
  border: 1px solid var(--line);
  border-radius: var(--radius-large);
  outline-offset: 1px;
  background: var(--surface-1);
  text-align: left;
}

.example:hover {
  border-color: var(--accent);
}

.example > :is(strong, small) {
  padding: 0 12px;
}

.picture {
  display: grid;
  place-items: center;
  width: 100%;
  margin-bottom: 9px;
  background: var(--surface-2);
  aspect-ratio: 16 / 9;
}

.thumbnail {
  display: block;
  width: 100%;
  aspect-ratio: 16 / 9;
  object-fit: cover;
}

strong {
  font-size: 13px;
  font-weight: 600;
}

.close {
  position: absolute;
  top: 12px;
  right: 12px;
}
</style>
