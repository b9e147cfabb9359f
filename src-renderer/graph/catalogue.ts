import { registry } from '../../nodes';
import { FAMILIES, type NodeDefinition } from '../../src-engine/graph/node';
import { labelOf } from '../../src-engine/graph/params';
import type { Searchable } from '../design/search';
import type { NewNode } from '../document/edits/nodes';
import { inputsAccepting } from '../document/edits/wires';
import type { Port } from '../document/network';

/** Something that the palette and the search can add. */
export interface Offer extends Searchable {
  family: string;
  definition: NodeDefinition;
  node: NewNode;
}

/** A node with presets is offered under each of their names too: people look for "sand", not "material". */
function offersOf(definition: NodeDefinition): Offer[] {
  const { type, label, help, family, params, keywords = [] } = definition;
  const common = { definition, help, family: labelOf(family, {}) };
  const presets = params.preset?.kind === 'menu' ? params.preset.options.map(String) : [];
  return [
    { ...common, label, keywords: [type, ...keywords].join(' '), node: { type } },
    ...presets.map((preset) => ({
      ...common,
      label: labelOf(preset, {}),
      keywords: type,
      node: { id: preset, type, params: { preset } },
    })),
  ];
}

export const catalogue: readonly Offer[] = FAMILIES.flatMap((family) =>
  [...registry.values()].filter((definition) => definition.family === family).flatMap(offersOf),
);

/** What could stand at the other end of a wire from this port. */
export function fits({ definition }: Offer, port: Port): boolean {
  if (port.input !== undefined) return port.kinds.includes(definition.output);
  return inputsAccepting(definition, port.kinds[0]).length > 0;
}
