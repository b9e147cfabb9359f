import type { NodeDefinition, Registry } from '../src-engine/graph/node';

/** Each folder's index exports its `nodes`, so a new family edits no central file. */
const families = import.meta.glob<readonly NodeDefinition[]>('./*/index.ts', {
  import: 'nodes',
  eager: true,
});

export const registry: Registry = new Map(
  Object.values(families)
    .flat()
    .map((definition) => [definition.type, definition]),
);
