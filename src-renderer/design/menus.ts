import { shallowRef, type Component } from 'vue';

export interface MenuAction {
  label: string;
  icon?: Component;
  shortcut?: string;
  enabled?: boolean;
  /** Given only for a toggle or a choice. */
  checked?: boolean;
  run(): unknown;
}

export type MenuEntry = MenuAction | { separator: true };

export const contextMenu = shallowRef<{ x: number; y: number; entries: MenuEntry[] }>();

export function openContextMenu(at: { clientX: number; clientY: number }, entries: MenuEntry[]): void {
  contextMenu.value = { x: at.clientX, y: at.clientY, entries };
}
