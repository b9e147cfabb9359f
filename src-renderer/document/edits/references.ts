/** A fit's `vary` names parameters of other nodes, and must follow them. */
import type { Json, NodeEntry, ProjectDocument } from '../../../src-engine/graph/document';
import type { ParamReference } from '../../../src-engine/graph/references';
import { setParameter } from './parameters';

function isReference(item: Json): item is ParamReference {
  return typeof item === 'object' && item !== null && 'node' in item && typeof item.node === 'string';
}

/** What is written in a file is not trusted to be valid. */
export function variedBy({ type, params }: NodeEntry): ParamReference[] {
  return type === 'fit' && Array.isArray(params?.vary) ? params.vary.filter(isReference) : [];
}

export function setVaried(draft: ProjectDocument, fit: string, list: ParamReference[]): void {
  setParameter(draft, fit, 'vary', list.length > 0 ? list : undefined);
}

/** Points every reference at the node that `follow` gives for it, or drops it if that is none. */
export function redirectReferences(draft: ProjectDocument, follow: (id: string) => string | undefined): void {
  for (const node of draft.nodes) {
    const list = variedBy(node);
    if (list.every((reference) => follow(reference.node) === reference.node)) continue;
    const followed = list.flatMap((reference) => {
      const id = follow(reference.node);
      return id === undefined ? [] : { ...reference, node: id };
    });
    setVaried(draft, node.id, followed);
  }
}
