import { registry } from '../../nodes';
import type { Command } from '../commands/registry';
import { arrange } from '../document/edits/arrange';
import { moveItems } from '../document/edits/nodes';
import { collapse, expand } from '../document/edits/subnetworks';
import type { Point } from '../document/items';
import { useDocument } from '../document/store';
import { useFiles } from '../files/store';
import { showPanel } from '../layout/panels';
import { createAnnotation, selectedSubnetwork, selectNeighbour } from './actions';
import { useCamera } from './camera';
import { FLAGS, toggleFlag } from './flags';
import { carriedItems } from './gestures/moving';
import { useGraph } from './store';

const directions: Record<string, Point> = { Left: [-1, 0], Right: [1, 0], Up: [0, -1], Down: [0, 1] };
const nudgeDistance = 12;

type Entry = Omit<Command, 'menu'>;

export function graphCommands(): Command[] {
  const [store, graph, camera, files] = [useDocument(), useGraph(), useCamera(), useFiles()];
  const nodes = (): boolean => store.selection.length > 0;

  function searchNodes(): void {
    showPanel('graph');
    graph.search = { at: camera.spot(), link: graph.chosenLink };
  }

  function layOut(): void {
    const only = store.selection.length > 1 ? store.selection : undefined;
    store.edit('Auto Layout', (draft) => arrange(draft, registry, store.network, only));
    if (!only) camera.frameAll();
  }

  function frameSelection(): void {
    if (graph.selectedPieces.length) camera.frame(graph.selectedPieces.map(({ box }) => box));
    else camera.frameAll();
  }

  function collapseSelection(): void {
    const carried = carriedItems();
    store.select([store.edit('Collapse', (draft) => collapse(draft, carried, store.network))]);
  }

  const adding: Entry[] = [
    { id: 'graph.add', label: 'Add Node…', shortcut: 'Tab', run: searchNodes },
    { id: 'graph.note', label: 'Add Note', shortcut: 'N', run: () => createAnnotation('notes') },
    { id: 'graph.frame', label: 'Add Frame', shortcut: 'Shift+N', run: () => createAnnotation('frames') },
  ];
  const flags = FLAGS.map((flag): Entry => ({
    id: `graph.${flag.name}`,
    label: `${flag.label} Flag`,
    shortcut: flag.shortcut,
    enabled: nodes,
    run: () => toggleFlag(flag, store.selection),
  }));
  const nesting: Entry[] = [
    {
      id: 'graph.collapse',
      label: 'Collapse into Subnetwork',
      shortcut: 'Shift+C',
      enabled: () => nodes() && graph.selectedPieces.length > 0,
      run: collapseSelection,
    },
    {
      id: 'graph.expand',
      label: 'Expand Subnetwork',
      shortcut: 'Shift+X',
      enabled: () => !!selectedSubnetwork(),
      run: () =>
        store.selectItems(store.edit('Expand', (draft) => expand(draft, registry, selectedSubnetwork()!))),
    },
    {
      id: 'graph.dive',
      label: 'Dive In',
      shortcut: ['I', 'Enter'],
      enabled: () => !!selectedSubnetwork(),
      run: () => store.enter(selectedSubnetwork()),
    },
    {
      id: 'graph.up',
      label: 'Go Up',
      shortcut: 'U',
      enabled: () => store.network !== undefined,
      run: () => store.enter(store.hierarchy.networkOf(store.network!), [store.network!]),
    },
  ];
  const viewing: Entry[] = [
    { id: 'graph.layout', label: 'Auto Layout', shortcut: 'L', run: layOut },
    { id: 'graph.frameAll', label: 'Frame All Nodes', shortcut: 'H', run: camera.frameAll },
    { id: 'graph.frameSelection', label: 'Frame Selected Nodes', shortcut: 'F', run: frameSelection },
    { id: 'graph.zoomIn', label: 'Zoom In', shortcut: '=', run: () => camera.zoomBy(1.25) },
    { id: 'graph.zoomOut', label: 'Zoom Out', shortcut: '-', run: () => camera.zoomBy(0.8) },
    {
      id: 'graph.minimap',
      label: 'Minimap',
      shortcut: 'O',
      checked: () => camera.minimap,
      run: () => (camera.minimap = !camera.minimap),
    },
  ];
  const stepping = Object.entries(directions).map(([name, direction]): Entry => ({
    id: `graph.select${name}`,
    label: `Select Next Node ${name}`,
    shortcut: `Alt+${name}`,
    hidden: true,
    run: () => selectNeighbour(direction),
  }));
  const nudging = Object.entries(directions).map(([name, [x, y]]): Entry => ({
    id: `graph.move${name}`,
    label: `Move Selection ${name}`,
    shortcut: `Shift+${name}`,
    hidden: true,
    enabled: () => graph.selectedPieces.length > 0,
    run: () =>
      store.edit('Move', (draft) => moveItems(draft, carriedItems(), [x * nudgeDistance, y * nudgeDistance])),
  }));
  return [adding, flags, nesting, viewing, stepping, nudging].flatMap((entries, section) =>
    entries.map((entry): Command => ({
      enabled: () => files.started,
      ...entry,
      menu: 'Graph',
      scope: 'graph',
      section,
    })),
  );
}
