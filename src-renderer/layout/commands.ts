import { shallowRef } from 'vue';
import type { Command } from '../commands/registry';
import { arrangeDefault } from './arrangement';
import { dock, focusPanel, PANEL_IDS, PANEL_TITLES, type PanelId } from './panels';

/** What lies over the panels. */
export const overlay = shallowRef<'commands' | 'shortcuts' | 'start'>();

const docked = (): boolean => dock.value !== undefined;

function stepPanel(by: number): Promise<void> {
  const shown = PANEL_IDS.filter((id) => dock.value?.getPanel(id)?.api.isVisible);
  const current = document.activeElement?.closest<HTMLElement>('[data-panel]')?.dataset.panel;
  return focusPanel(shown.at((shown.indexOf(current as PanelId) + by) % shown.length) ?? 'graph');
}

function toggleMaximized(): void {
  const api = dock.value!;
  const hovered = document.querySelector<HTMLElement>('[data-panel]:hover')?.dataset.panel;
  if (api.hasMaximizedGroup()) api.exitMaximizedGroup();
  else (api.getPanel(hovered ?? '') ?? api.activePanel)?.api.maximize();
}

const windowCommands: Omit<Command, 'menu'>[] = [
  {
    id: 'window.commands',
    label: 'Command Palette…',
    shortcut: ['Mod+K', 'Mod+Shift+P'],
    run: () => (overlay.value = 'commands'),
  },
  { id: 'window.start', label: 'Start Screen', enabled: docked, run: () => (overlay.value = 'start') },
  ...PANEL_IDS.map((id, index) => ({
    id: `window.${id}`,
    label: PANEL_TITLES[id],
    section: 1,
    shortcut: index < 10 ? `Alt+${(index + 1) % 10}` : undefined,
    enabled: docked,
    run: () => focusPanel(id),
  })),
  {
    id: 'window.next',
    label: 'Next Panel',
    section: 2,
    shortcut: 'F6',
    enabled: docked,
    run: () => stepPanel(1),
  },
  {
    id: 'window.previous',
    label: 'Previous Panel',
    section: 2,
    shortcut: 'Shift+F6',
    enabled: docked,
    run: () => stepPanel(-1),
  },
  {
    id: 'window.maximize',
    label: 'Maximize or Restore Panel',
    section: 2,
    shortcut: 'Mod+B',
    enabled: docked,
    run: toggleMaximized,
  },
  {
    id: 'window.reset',
    label: 'Reset Layout',
    section: 2,
    enabled: docked,
    run: () => arrangeDefault(dock.value!),
  },
];

export const layoutCommands: Command[] = [
  ...windowCommands.map((command): Command => ({ ...command, menu: 'Window' })),
  {
    id: 'help.shortcuts',
    label: 'Keyboard Shortcuts',
    menu: 'Help',
    shortcut: 'F1',
    run: () => (overlay.value = 'shortcuts'),
  },
];
