/** Shortcuts are written as `Mod+Shift+S`, where Mod is Command on a Mac and Control elsewhere. */

type KeyPress = Pick<KeyboardEvent, 'key' | 'code' | 'ctrlKey' | 'metaKey' | 'altKey' | 'shiftKey'>;

const onMac = typeof navigator !== 'undefined' && /Mac/.test(navigator.platform);

const macSymbols: Record<string, string> = { Mod: '⌘', Alt: '⌥', Shift: '⇧' };
const keyLabels: Record<string, string> = {
  Mod: 'Ctrl',
  Left: '←',
  Right: '→',
  Up: '↑',
  Down: '↓',
  Escape: 'Esc',
};

export function shortcutLabel(shortcut: string, mac = onMac): string {
  const labels = shortcut.split('+').map((part) => (mac && macSymbols[part]) || (keyLabels[part] ?? part));
  return labels.join(mac ? '' : '+');
}

function keyName({ key, code }: KeyPress): string {
  if (key === ' ') return 'Space';
  // Option on a Mac and non-Latin layouts change the character, so fall back on the key's place.
  if (/^[ -~]+$/.test(key) && key !== 'Dead') return key.replace('Arrow', '');
  return code.replace(/^(Key|Digit)/, '');
}

export function matchesShortcut(shortcut: string, press: KeyPress, mac = onMac): boolean {
  const parts = shortcut.split('+');
  const key = parts.at(-1)!;
  // Whether a digit or a sign needs Shift depends on the layout.
  const shiftIsFree = /^[^a-z]$/i.test(key) && !parts.includes('Shift');
  return (
    key.toLowerCase() === keyName(press).toLowerCase() &&
    parts.includes('Mod') === (mac ? press.metaKey : press.ctrlKey) &&
    !(mac ? press.ctrlKey : press.metaKey) &&
    parts.includes('Alt') === press.altKey &&
    (shiftIsFree || parts.includes('Shift') === press.shiftKey)
  );
}
