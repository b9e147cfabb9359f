import type { Command } from '../commands/registry';
import { countItems } from '../document/items';
import { useDocument } from '../document/store';
import { useFiles } from '../files/store';
import { showPanel } from '../layout/panels';
import { deleteSelection, itemsOf } from './actions';
import { copySelection, duplicateSelection, pasteText } from './clipboard';
import { useGraph } from './store';

type Entry = Omit<Command, 'menu'>;

export function editingCommands(): Command[] {
  const [store, graph, files] = [useDocument(), useGraph(), useFiles()];
  const open = (): boolean => files.started;
  const anything = (): boolean => countItems(store.selected) > 0;

  function startTyping(): void {
    const { kind, id } = graph.selectedPieces[0];
    showPanel('graph');
    graph.typing = { kind, id };
  }

  const history: Entry[] = [
    {
      id: 'edit.undo',
      label: 'Undo',
      shortcut: 'Mod+Z',
      detail: () => store.undoLabel,
      enabled: () => !!store.undoLabel,
      run: store.undo,
    },
    {
      id: 'edit.redo',
      label: 'Redo',
      shortcut: ['Mod+Shift+Z', 'Mod+Y'],
      detail: () => store.redoLabel,
      enabled: () => !!store.redoLabel,
      run: store.redo,
    },
  ];
  const clipboard: Entry[] = [
    {
      id: 'edit.cut',
      label: 'Cut',
      shortcut: 'Mod+X',
      enabled: anything,
      run: () => [copySelection(), deleteSelection()],
    },
    { id: 'edit.copy', label: 'Copy', shortcut: 'Mod+C', enabled: anything, run: copySelection },
    { id: 'edit.paste', label: 'Paste', shortcut: 'Mod+V', enabled: open, run: () => pasteText() },
  ];
  const selection: Entry[] = [
    {
      id: 'edit.duplicate',
      label: 'Duplicate',
      shortcut: 'Mod+D',
      enabled: anything,
      run: duplicateSelection,
    },
    {
      id: 'edit.rename',
      label: 'Rename',
      shortcut: 'F2',
      enabled: () => graph.selectedPieces.length === 1,
      run: startTyping,
    },
    {
      id: 'edit.delete',
      label: 'Delete',
      shortcut: ['Delete', 'Backspace'],
      scope: ['graph', 'viewport'],
      enabled: () => anything() || !!graph.chosenLink,
      run: deleteSelection,
    },
    {
      id: 'edit.selectAll',
      label: 'Select All',
      shortcut: 'Mod+A',
      enabled: open,
      run: () => store.selectItems(itemsOf(graph.pieces)),
    },
    {
      id: 'edit.selectNone',
      label: 'Select None',
      shortcut: 'Escape',
      scope: 'graph',
      enabled: anything,
      run: () => store.select([]),
    },
  ];
  return [history, clipboard, selection].flatMap((entries, section) =>
    entries.map((entry): Command => ({ ...entry, menu: 'Edit', section, leavesKey: entries === clipboard })),
  );
}
