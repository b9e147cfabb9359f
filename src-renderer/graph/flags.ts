import { CircleOff, Eye } from '@lucide/vue';
import { toggleBypass, toggleDisplay } from '../document/edits/flags';
import { useDocument } from '../document/store';

/** A node's flags, as its card, its panel and the Graph menu offer them. */
export const FLAGS = [
  {
    name: 'display',
    label: 'Display',
    help: 'Show in the viewport',
    shortcut: 'D',
    icon: Eye,
    edit: toggleDisplay,
  },
  { name: 'bypass', label: 'Bypass', help: 'Bypass', shortcut: 'B', icon: CircleOff, edit: toggleBypass },
] as const;

export function toggleFlag(
  { label, edit }: (typeof FLAGS)[number],
  nodes: readonly string[],
  alongside = false,
): void {
  useDocument().edit(`${label} Flag`, (draft) => edit(draft, nodes, alongside));
}
