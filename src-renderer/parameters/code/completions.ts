import {
  ifNotIn,
  completeFromList,
  snippetCompletion,
  type Completion,
  type CompletionSource,
} from '@codemirror/autocomplete';
import type { CodeWord } from '../../../src-engine/graph/params';
import { builtins } from '../../../src-kernel/frontend/builtins';

const library = import.meta.glob<string>('../../../src-kernel/library/*.kernel.ts', {
  query: '?raw',
  import: 'default',
  eager: true,
});

/** Read off the compiler and its library, so that what is offered is what exists. */
const standard: Completion[] = [
  ...builtins().map(([label]) => ({ label })),
  ...Object.values(library).flatMap((text) =>
    [...text.matchAll(/^export (?:const|function) (\w+)(?: = )?(\([^)]*\))?/gm)].map(([, label, detail]) => ({
      label,
      detail,
    })),
  ),
  ...['const', 'let', 'if', 'else', 'for', 'while', 'return', 'true', 'false'].map((label) => ({ label })),
  snippetCompletion("ch('${name}', ${1.0})", { label: 'ch', info: 'A number that appears in this panel.' }),
  snippetCompletion("chv('${name}', [${0, 1, 0}])", {
    label: 'chv',
    info: 'A vector that appears in this panel.',
  }),
];

/** The names that the node gives its code come first. */
export function completionsWith(words: readonly CodeWord[]): CompletionSource {
  const given = words.map(({ name, type, help, writable }) => ({
    label: name,
    detail: writable ? type : `${type}, read only`,
    info: help.replaceAll('`', ''),
    boost: 50,
  }));
  return ifNotIn(
    ['LineComment', 'BlockComment', 'String', 'PropertyName', 'VariableDefinition'],
    completeFromList([...given, ...standard]),
  );
}
