import { SUBNETWORK, type NodeEntry, type ProjectDocument } from '../../../src-engine/graph/document';
import { Hierarchy } from '../hierarchy';
import { assign, items } from '../items';
import { wiresOf } from './wires';

/** A subnetwork has no result of its own, so its flags are those of the nodes inside. */
function workingNodes(project: ProjectDocument, nodes: readonly string[]): NodeEntry[] {
  const ids = new Set(new Hierarchy(project).withDescendants(items({ nodes })).nodes);
  return project.nodes.filter(({ id, type }) => ids.has(id) && type !== SUBNETWORK);
}

/** Moves the display flag to these nodes, or clears it if they have it. `alongside` leaves other flags be. */
export function toggleDisplay(draft: ProjectDocument, nodes: readonly string[], alongside = false): void {
  const working = workingNodes(draft, nodes);
  const shown = working.some(({ display }) => display);
  for (const node of alongside ? working : draft.nodes) assign(node, 'display', false);
  if (shown) return;
  const feeding = new Set(wiresOf({ ...draft, nodes: working }).map(({ from }) => from));
  for (const node of working) assign(node, 'display', nodes.includes(node.id) || !feeding.has(node.id));
}

export function toggleBypass(draft: ProjectDocument, nodes: readonly string[]): void {
  const working = workingNodes(draft, nodes);
  const bypassed = working.every(({ bypass }) => bypass);
  for (const node of working) assign(node, 'bypass', !bypassed);
}
