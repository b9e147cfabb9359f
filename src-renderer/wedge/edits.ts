import type { Json, NodeEntry, ProjectDocument } from '../../src-engine/graph/document';
import { isWrittenVariation } from '../../src-engine/wedge/variations';

export const WEDGE = 'wedge';

/** As written, so perhaps not valid. */
export function variationsOf({ params }: NodeEntry): Json[] {
  return [params?.vary ?? []].flat() as Json[];
}

/** Keeps wedges in step with nodes that are renamed, or (with no new id) removed. */
export function followInWedges(draft: ProjectDocument, newId: (id: string) => string | undefined): void {
  for (const wedge of draft.nodes.filter(({ type }) => type === WEDGE)) {
    const before = variationsOf(wedge);
    const after = before.flatMap((entry): Json[] => {
      if (!isWrittenVariation(entry) || typeof entry.node !== 'string') return [entry];
      const node = newId(entry.node);
      return node === undefined ? [] : [node === entry.node ? entry : { ...entry, node }];
    });
    if (before.some((entry, i) => entry !== after[i])) wedge.params = { ...wedge.params, vary: after };
  }
}
