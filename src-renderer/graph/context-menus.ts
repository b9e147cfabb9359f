import { commandAction } from '../commands/registry';
import { openContextMenu, type MenuEntry } from '../design/menus';
import type { ItemKind } from '../document/items';
import { useDocument } from '../document/store';
import { selectedSubnetwork } from './actions';
import { useGraph } from './store';

function menuOf(...sections: string[][]): MenuEntry[] {
  return sections.flatMap((ids, index): MenuEntry[] => [
    ...(index ? [{ separator: true } as const] : []),
    ...ids.map(commandAction),
  ]);
}

function entriesForSelection(): MenuEntry[] {
  const [store, graph] = [useDocument(), useGraph()];
  const editing = ['edit.rename', 'edit.cut', 'edit.copy', 'edit.duplicate', 'edit.delete'];
  if (graph.chosenLink)
    return [{ ...commandAction('graph.add'), label: 'Insert Node…' }, commandAction('edit.delete')];
  if (store.selection.length) {
    const nesting = selectedSubnetwork() ? ['graph.dive', 'graph.expand'] : [];
    return menuOf(['graph.display', 'graph.bypass'], editing, [...nesting, 'graph.collapse', 'graph.frame']);
  }
  if (graph.selectedPieces.length) return menuOf(editing);
  return menuOf(
    ['graph.add', 'graph.note', 'graph.frame'],
    ['edit.paste', 'edit.selectAll'],
    ['graph.layout', 'graph.frameAll', 'graph.up'],
  );
}

/** Opens the menu for what was clicked, which is selected first. With no target, for the selection as it is. */
export function openGraphMenu(at: MouseEvent, target?: Element): void {
  const [store, graph] = [useDocument(), useGraph()];
  const { item, id, link } = target?.closest<HTMLElement>('[data-item], [data-link]')?.dataset ?? {};
  if (item && id !== undefined) {
    if (!store.selected[item as ItemKind].includes(id)) store.selectItems({ [item]: [id] });
  } else if (target) {
    store.select([]);
    graph.chooseLink(graph.links.find(({ key }) => key === link));
  }
  openContextMenu(at, entriesForSelection());
}
