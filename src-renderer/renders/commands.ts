import type { Command } from '../commands/registry';
import { useRenders, type Reel } from './store';

function latestReel(): Reel | undefined {
  return useRenders().jobs.flatMap(({ reels }) => reels)[0];
}

export const renderCommands: Command[] = [
  {
    id: 'render.start',
    label: 'Render…',
    menu: 'Render',
    shortcut: ['Mod+Enter', 'F9'],
    run: () => (useRenders().asking = true),
  },
  {
    id: 'render.cancel',
    label: 'Cancel All Renders',
    menu: 'Render',
    enabled: () => useRenders().busy,
    run: () => useRenders().cancelAll(),
  },
  {
    id: 'render.flipbook',
    label: 'Play Last Render',
    menu: 'Render',
    section: 1,
    enabled: () => latestReel() !== undefined,
    run: () => (useRenders().flipbook = latestReel()),
  },
];
