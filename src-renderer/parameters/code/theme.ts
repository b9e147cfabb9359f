import { HighlightStyle, syntaxHighlighting } from '@codemirror/language';
import { EditorView } from '@codemirror/view';
import { tags } from '@lezer/highlight';

const colors = HighlightStyle.define([
  { tag: tags.comment, color: 'var(--text-faint)' },
  { tag: tags.keyword, color: 'var(--expression)' },
  { tag: [tags.typeName, tags.string], color: 'var(--kind-geometry)' },
  { tag: [tags.number, tags.bool], color: 'var(--kind-material)' },
  { tag: tags.function(tags.variableName), color: 'var(--accent)' },
  { tag: [tags.operator, tags.punctuation], color: 'var(--text-dim)' },
]);

const chrome = EditorView.theme(
  {
    '&': { maxHeight: '55vh', fontSize: 'var(--font-small)' },
    '&.cm-focused': { outline: 'none' },
    '.cm-scroller': { fontFamily: 'var(--font-mono)', fontVariantLigatures: 'none', lineHeight: '1.55' },
    '.cm-content': { minHeight: '120px', caretColor: 'var(--text)', outline: 'none' },
    '.cm-gutters': { border: 'none', background: 'none', color: 'var(--text-faint)' },
    '.cm-lintRange-error': {
      backgroundImage: 'none',
      textDecoration: 'underline wavy var(--danger)',
      textUnderlineOffset: '3px',
    },
    '.cm-diagnostic-error': { maxWidth: '320px', borderLeftColor: 'var(--danger)' },
    '.cm-tooltip': {
      border: '1px solid var(--line-strong)',
      borderRadius: 'var(--radius)',
      background: 'var(--surface-2)',
      boxShadow: 'var(--shadow)',
    },
    '.cm-tooltip.cm-tooltip-autocomplete > ul': { minWidth: '160px', fontFamily: 'var(--font-mono)' },
    '.cm-tooltip.cm-tooltip-autocomplete > ul > li': { padding: '3px 8px' },
    '.cm-tooltip-autocomplete ul li[aria-selected]': { background: 'var(--surface-4)', color: 'var(--text)' },
    '.cm-completionMatchedText': { color: 'var(--accent)', textDecoration: 'none' },
    '.cm-completionDetail': { color: 'var(--text-faint)', fontStyle: 'normal' },
  },
  { dark: true },
);

export const theme = [chrome, syntaxHighlighting(colors)];
