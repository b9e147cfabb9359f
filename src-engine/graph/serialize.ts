import { NODE_KEYS, type Annotation, type NodeEntry, type ProjectDocument } from './document';

const WIDTH = 110;
const DOCUMENT_KEYS = ['format', 'version', 'title', 'description', 'timeline', 'nodes', 'notes', 'frames'];
const ANNOTATION_KEYS = ['id', 'parent', 'text', 'color', 'position', 'size'];

/** The keys in `first` lead, in that order, and the others follow in alphabetical order. */
function ordered(object: object, first: readonly string[] = []): object {
  const rank = (key: string): number => (first.includes(key) ? first.indexOf(key) : first.length);
  return Object.fromEntries(Object.entries(object).sort(([a], [b]) => rank(a) - rank(b) || (a < b ? -1 : 1)));
}

function members(value: object): [label: string, value: unknown][] {
  if (Array.isArray(value)) return value.map((item) => ['', item]);
  return Object.entries(value)
    .filter(([, item]) => item !== undefined)
    .map(([key, item]) => [`${JSON.stringify(key)}: `, item]);
}

function inline(value: unknown): string {
  if (typeof value !== 'object' || value === null) return JSON.stringify(value) ?? 'null';
  const body = members(value)
    .map(([label, item]) => label + inline(item))
    .join(', ');
  return Array.isArray(value) ? `[${body}]` : body ? `{ ${body} }` : '{}';
}

/** Lists of nodes, and the nodes in them, always get a line for each member: moving a node changes one line. */
function print(value: unknown, depth: number, column: number, listed: boolean): string {
  const line = inline(value);
  if (typeof value !== 'object' || value === null || line.length === 2) return line;
  const isList = depth === 1 && Array.isArray(value);
  if (depth > 0 && !isList && !listed && column + line.length < WIDTH) return line;
  const indent = '  '.repeat(depth + 1);
  const lines = members(value).map(
    ([label, item]) => indent + label + print(item, depth + 1, indent.length + label.length, isList),
  );
  const [open, close] = Array.isArray(value) ? '[]' : '{}';
  return `${open}\n${lines.join(',\n')}\n${indent.slice(2)}${close}`;
}

/** Strict JSON whose layout depends on the content alone, not on the order of the edits. */
export function serializeDocument(document: ProjectDocument): string {
  const node = (entry: NodeEntry): object =>
    ordered(
      {
        ...entry,
        inputs: entry.inputs && ordered(entry.inputs),
        params: entry.params && ordered(entry.params),
      },
      NODE_KEYS,
    );
  const annotation = (entry: Annotation): object => ordered(entry, ANNOTATION_KEYS);
  const whole = {
    ...document,
    timeline: ordered(document.timeline, ['fps', 'start', 'end']),
    nodes: document.nodes.map(node),
    notes: document.notes?.map(annotation),
    frames: document.frames?.map(annotation),
  };
  return `${print(ordered(whole, DOCUMENT_KEYS), 0, 0, false)}\n`;
}
