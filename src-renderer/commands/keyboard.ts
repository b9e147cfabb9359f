import { isTextEntry, useWindowEvent } from '../design/events';
import { matchesShortcut } from '../design/shortcut';
import { commands, isEnabled, runCommand, shortcutsOf } from './registry';

const modal = '[role=dialog], [role=menu]';
const textEditingKeys = /^([acvxyz]|Arrow\w+|Home|End|Backspace|Delete)$/i;
const controlKeys = /^( |Enter|Arrow\w+|Home|End)$/;

/** Sends key presses to commands. A scoped shortcut goes where the mouse or the focus moved last. */
export function useShortcuts(): void {
  let scope: string | undefined;
  let focusedByKeyboard = false;

  function enter({ target }: Event): void {
    if (!(target instanceof Element) || target.closest(modal)) return;
    scope = target.closest<HTMLElement>('[data-scope]')?.dataset.scope;
  }

  function belongsToFocus(event: KeyboardEvent): boolean {
    const { key, target } = event;
    if (event.defaultPrevented || event.isComposing || document.querySelector(modal)) return true;
    if (isTextEntry(target)) {
      if (/^F\d+$/.test(key)) return false;
      // AltGr, which types characters, arrives as Control with Alt.
      return !(event.ctrlKey || event.metaKey) || event.altKey || textEditingKeys.test(key);
    }
    if (!(target instanceof Element)) return false;
    if (target.matches('option')) return true;
    // After a click on a button, Space should play rather than press the button again.
    return focusedByKeyboard && controlKeys.test(key) && target.matches('button, input, select, [role=tab]');
  }

  function dispatch(event: KeyboardEvent): void {
    if (event.key === 'Tab' || event.key === 'F6') focusedByKeyboard = true;
    if (belongsToFocus(event)) return;
    const bound = commands.filter((command) =>
      shortcutsOf(command).some((keys) => matchesShortcut(keys, event)),
    );
    const scoped = isTextEntry(event.target)
      ? []
      : bound.filter((command) => scope && [command.scope].flat().includes(scope));
    const candidates = [...scoped, ...bound.filter((command) => !command.scope)];
    const command = candidates.find(isEnabled) ?? candidates[0];
    if (!command || command.leavesKey) return;
    event.preventDefault();
    // Leaving a field hands over what was typed, so that saving includes it.
    if (isTextEntry(event.target)) (event.target as HTMLElement).blur();
    void runCommand(command.id);
  }

  useWindowEvent('pointermove', enter, true);
  useWindowEvent('focusin', enter);
  useWindowEvent('pointerdown', () => (focusedByKeyboard = false), true);
  useWindowEvent('keydown', dispatch);
}
