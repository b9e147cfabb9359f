import type { z } from 'zod';
import { documentSchema, FORMAT_VERSION, unquoteNumber, type ProjectDocument } from './document';
import { JsonSource } from './json-source';
import { nearest, quote } from './suggest';

type Path = readonly PropertyKey[];

function valueAt(value: unknown, path: Path): unknown {
  return path.reduce(
    (parent, key) => (parent as Record<PropertyKey, unknown> | null | undefined)?.[key],
    value,
  );
}

/** Comes before the schema, which a newer version's file need not fit. */
function checkFormat(json: JsonSource): void {
  const format = valueAt(json.value, ['format']);
  if (typeof format !== 'string' || format.trim().toLowerCase() !== 'moraine') {
    throw json.error(['format'], 'this is not a Moraine project: it lacks "format": "moraine".');
  }
  const version = unquoteNumber(valueAt(json.value, ['version']));
  if (typeof version === 'number' && version > FORMAT_VERSION) {
    const versions = `its version is ${version}, and this build reads up to ${FORMAT_VERSION}`;
    throw json.error(['version'], `the project was saved by a newer Moraine: ${versions}. Update Moraine.`);
  }
}

function schemaError(json: JsonSource, { path, message }: z.core.$ZodIssue): Error {
  const id =
    path[0] === 'nodes' && path.length > 2 ? valueAt(json.value, [...path.slice(0, 2), 'id']) : undefined;
  const owner = typeof id === 'string' && id !== '' ? `node ${quote(id)}: ` : '';
  const key = (owner ? path.slice(2) : path).map((part) =>
    typeof part === 'number' ? `[${part}]` : `.${String(part)}`,
  );
  const subject = quote(key.join('').slice(1));
  if (valueAt(json.value, path) === undefined && !message.startsWith('it '))
    return json.error(path, `${owner}${subject} is missing.`);
  const cause = message
    .replace(/^Invalid input: /, '')
    .replace('record', 'object')
    .replace('tuple', 'array');
  return json.error(path, `${owner}${subject} is wrong: ${cause[0].toLowerCase()}${cause.slice(1)}.`);
}

/** Unknown keys are kept, but one that is a slip for an absent known key would silently give the defaults. */
function checkSlips(json: JsonSource, path: Path, known: readonly string[]): void {
  const keys = Object.keys(valueAt(json.value, path) ?? {});
  const absent = known.filter((key) => !keys.includes(key));
  for (const key of keys) {
    const meant = key === 'parent' ? undefined : nearest(key === 'parameters' ? 'params' : key, absent);
    if (meant) throw json.error([...path, key], `unknown key ${quote(key)}. Did you mean ${quote(meant)}?`);
  }
}

/**
 * Reads a project file, or throws an InputError with the line and the cause. Unknown nodes and parameters
 * and faulty values are let through: the planner flags them, and saving keeps them.
 */
export function parseDocument(source: Uint8Array | string, fileName = 'The project'): ProjectDocument {
  const json = new JsonSource(source, fileName);
  checkFormat(json);
  const parsed = documentSchema.safeParse(json.value);
  if (!parsed.success) throw schemaError(json, parsed.error.issues[0]);
  checkSlips(json, [], ['timeline']);
  checkSlips(json, ['timeline'], ['fps', 'start', 'end']);
  const ids = new Set<string>();
  parsed.data.nodes.forEach(({ id }, i) => {
    if (ids.has(id)) throw json.error(['nodes', i, 'id'], `two nodes have the id ${quote(id)}. Rename one.`);
    ids.add(id);
    checkSlips(json, ['nodes', i], ['params', 'inputs', 'bypass']);
  });
  return parsed.data;
}
