import type { MenuItemConstructorOptions } from 'electron';
import type { MenuCommand, MenuModel } from '../../src-engine/bridge/desktop';

type Item = MenuItemConstructorOptions;

/**
 * The page handles every key, as only it knows whether one is meant for a text field or a panel.
 * macOS ignores `registerAccelerator`, and hands the menu whatever the page lets pass, so there
 * a key that might be typed is not shown.
 */
function acceleratorOf({ shortcut }: MenuCommand, mac: boolean): string | undefined {
  if (mac && !shortcut?.includes('Mod')) return undefined;
  return shortcut?.replace('Mod', 'CommandOrControl');
}

/** On macOS a text field gets these keys only through a menu item with the role. */
const macRoles = new Map<string, Item['role']>([
  ['Mod+X', 'cut'],
  ['Mod+C', 'copy'],
  ['Mod+V', 'paste'],
]);
const macTextRoles = new Map<string, Item['role']>([
  ['Mod+Z', 'undo'],
  ['Mod+Shift+Z', 'redo'],
  ['Mod+A', 'selectAll'],
]);

function itemsOf(command: MenuCommand, mac: boolean, run: (id: string) => void): Item[] {
  const { id, enabled, checked, shortcut = '' } = command;
  // These roles raise the clipboard events to which the graph listens too.
  if (mac && macRoles.has(shortcut)) return [{ role: macRoles.get(shortcut) }];
  const textRole = mac ? macTextRoles.get(shortcut) : undefined;
  const item: Item = {
    id,
    label: command.label.replaceAll('&', '&&'),
    enabled,
    ...(checked === undefined ? {} : { type: 'checkbox', checked }),
    accelerator: textRole ? undefined : acceleratorOf(command, mac),
    registerAccelerator: false,
    click: () => run(id),
  };
  return textRole ? [item, { role: textRole, visible: false, acceleratorWorksWhenHidden: true }] : [item];
}

/** What macOS expects of the menus with these names. */
const macMenus = new Map<string, { role: Item['role']; items: Item[] }>([
  ['Window', { role: 'window', items: [{ role: 'minimize' }, { role: 'zoom' }, { type: 'separator' }] }],
  ['Help', { role: 'help', items: [] }],
]);

/** The page's menus, as Electron's. */
export function menuTemplate(menus: readonly MenuModel[], mac: boolean, run: (id: string) => void): Item[] {
  const template = menus.map(({ label, items }): Item => {
    const submenu = items.flatMap((item): Item[] =>
      'separator' in item ? [{ type: 'separator' }] : itemsOf(item, mac, run),
    );
    const usual = mac && macMenus.get(label);
    return usual ? { label, role: usual.role, submenu: [...usual.items, ...submenu] } : { label, submenu };
  });
  return mac ? [{ role: 'appMenu' }, ...template] : template;
}
