<script setup lang="ts">
/** Code is applied in each pause of the typing, so that errors show at once. One visit is one step of undo. */
import {
  acceptCompletion,
  autocompletion,
  closeBrackets,
  closeBracketsKeymap,
} from '@codemirror/autocomplete';
import { defaultKeymap, history, historyKeymap } from '@codemirror/commands';
import { localCompletionSource, typescriptLanguage } from '@codemirror/lang-javascript';
import { bracketMatching, indentOnInput } from '@codemirror/language';
import { setDiagnostics, type Diagnostic } from '@codemirror/lint';
import { EditorState } from '@codemirror/state';
import { EditorView, keymap, lineNumbers } from '@codemirror/view';
import { computed, onBeforeUnmount, onMounted, useTemplateRef, watch } from 'vue';
import type { CodeParam } from '../../../src-engine/graph/params';
import { setCode } from '../../document/edits/code';
import { findNode } from '../../document/items';
import { useDocument } from '../../document/store';
import { useEngine } from '../../engine/store';
import { effectiveValue, type Binding } from '../binding';
import { completionsWith } from './completions';
import { theme } from './theme';

const { binding } = defineProps<{ binding: Binding }>();
const [store, engine] = [useDocument(), useEngine()];
const host = useTemplateRef('host');
const pause = 600;

const text = computed(() => [effectiveValue(binding)].flat().join('\n').replace(/\r\n?/g, '\n'));
let view: EditorView;
let timer: number | undefined;
let earlier = binding.node.params;

function apply(): void {
  clearTimeout(timer);
  const [typed, { node, name, definition }] = [view.state.doc.toString(), binding];
  if (typed === text.value || !findNode(store.project, node.id)) return;
  store.edit(`Edit ${binding.label}`, (draft) =>
    setCode(draft, { id: node.id, definition: definition!, name, text: typed, earlier }),
  );
}

function enter(): void {
  earlier = binding.node.params;
  store.beginGesture();
}

function leave(): void {
  apply();
  store.endGesture();
}

function underline(): void {
  const { state } = view;
  const own = engine.problems.filter(({ node, param }) => node === binding.node.id && param === binding.name);
  const diagnostics = own.flatMap(({ line, column = 1, message }): Diagnostic[] => {
    if (!line) return [];
    const row = state.doc.line(Math.min(line, state.doc.lines));
    const at = Math.max(row.from, Math.min(row.from + column - 1, row.to - 1));
    const { from, to } = state.wordAt(at) ?? { from: at, to: Math.min(at + 1, row.to) };
    return [{ from, to, message, severity: 'error' }];
  });
  view.dispatch(setDiagnostics(state, diagnostics));
}

function stateOf(doc: string): EditorState {
  const finish = (): boolean => (view.contentDOM.blur(), true);
  return EditorState.create({
    doc,
    extensions: [
      theme,
      typescriptLanguage,
      lineNumbers(),
      history(),
      indentOnInput(),
      bracketMatching(),
      closeBrackets(),
      autocompletion({
        icons: false,
        override: [completionsWith((binding.param as CodeParam).words), localCompletionSource],
      }),
      keymap.of([
        { key: 'Tab', run: acceptCompletion },
        { key: 'Mod-Enter', run: finish },
        ...closeBracketsKeymap,
        ...defaultKeymap,
        ...historyKeymap,
      ]),
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({ 'aria-label': binding.label }),
      EditorView.updateListener.of(({ docChanged }) => {
        if (!docChanged) return;
        clearTimeout(timer);
        timer = window.setTimeout(apply, pause);
      }),
    ],
  });
}

onMounted(() => {
  view = new EditorView({ state: stateOf(text.value), parent: host.value! });
  underline();
});
onBeforeUnmount(() => {
  clearTimeout(timer);
  if (view.hasFocus) store.endGesture();
  view.destroy();
});
watch(text, (written) => written === view.state.doc.toString() || view.setState(stateOf(written)));
watch(() => engine.problems, underline);
</script>

<template>
  <div ref="host" class="code field" @focusin="enter" @focusout="leave" @contextmenu.stop />
</template>

<style scoped>
.code {
  height: auto;
  padding: 0;
  user-select: text;
}
</style>
