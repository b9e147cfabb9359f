import { shallowReactive } from 'vue';
import type { MenuAction } from '../design/menus';
import { reportingErrors } from '../design/toasts';

const menuNames = ['File', 'Edit', 'Graph', 'View', 'Time', 'Render', 'Window', 'Help'] as const;

export interface Command {
  id: string;
  label: string;
  menu: (typeof menuNames)[number];
  /** Sections of a menu stand in this order, with a line between them. */
  section?: number;
  /** Reached by its key or through the command palette only. */
  hidden?: boolean;
  /** Such as `Mod+Shift+S`. Menus show the first. */
  shortcut?: string | readonly string[];
  /** The shortcut works only while the mouse or the focus is in an element with such a `data-scope`. */
  scope?: string | readonly string[];
  /** What menus add to the label just now: the edit that Undo would take back. */
  detail?(): string | undefined;
  /** The browser must see the key, because the work is done in the event that it raises. */
  leavesKey?: boolean;
  enabled?(): boolean;
  checked?(): boolean;
  run(): unknown;
}

interface MenuItem {
  id: string;
  label: string;
  shortcut?: string;
  enabled: boolean;
  checked?: boolean;
}

export interface Menu {
  label: Command['menu'];
  items: (MenuItem | { separator: true })[];
}

/** Everything that the user can ask for. Menus, keys, the command palette and the manual all read this. */
export const commands = shallowReactive<Command[]>([]);

/** A command replaces an earlier one with its id. */
export function registerCommands(added: readonly Command[]): void {
  for (const command of added) {
    const index = commands.findIndex(({ id }) => id === command.id);
    commands[index < 0 ? commands.length : index] = command;
  }
}

export function shortcutsOf(command: Command): readonly string[] {
  return typeof command.shortcut === 'string' ? [command.shortcut] : (command.shortcut ?? []);
}

export function isEnabled(command: Command): boolean {
  return command.enabled?.() ?? true;
}

function commandWithId(id: string): Command {
  const command = commands.find((candidate) => candidate.id === id);
  if (!command) throw new Error(`There is no command "${id}".`);
  return command;
}

export function runCommand(id: string): Promise<void> {
  return reportingErrors(() => {
    const command = commandWithId(id);
    return isEnabled(command) && command.run();
  });
}

function itemOf(command: Command): MenuItem {
  const { id } = command;
  const label = [command.label, command.detail?.()].filter(Boolean).join(' ');
  return {
    id,
    label,
    shortcut: shortcutsOf(command)[0],
    enabled: isEnabled(command),
    checked: command.checked?.(),
  };
}

/** A command as an entry of a context menu, or as the properties of a button. */
export function commandAction(id: string): MenuAction {
  return { ...itemOf(commandWithId(id)), run: () => runCommand(id) };
}

/** Every menu's commands, hidden ones too, in the order of the menu bar. */
export function commandsByMenu(): { label: Command['menu']; commands: Command[] }[] {
  return menuNames.map((label) => ({
    label,
    commands: commands
      .filter(({ menu }) => menu === label)
      .sort((a, b) => (a.section ?? 0) - (b.section ?? 0)),
  }));
}

/** The menu bar as plain data. */
export function menuTree(): Menu[] {
  const menus = commandsByMenu().map(({ label, commands }): Menu => {
    const shown = commands.filter(({ hidden }) => !hidden);
    const items = shown.flatMap((command, index): Menu['items'] => {
      const opensSection = index > 0 && (command.section ?? 0) !== (shown[index - 1].section ?? 0);
      return opensSection ? [{ separator: true }, itemOf(command)] : [itemOf(command)];
    });
    return { label, items };
  });
  return menus.filter(({ items }) => items.length > 0);
}
