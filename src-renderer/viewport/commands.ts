import type { Command } from '../commands/registry';
import { useDocument } from '../document/store';
import { useEngine } from '../engine/store';
import { useViewSettings, type Tool } from './settings';
import { viewer } from './viewer';

type ViewCommand = Omit<Command, 'menu'>;

function tool(name: Tool, label: string, shortcut: string): ViewCommand {
  return {
    id: `view.tool.${name}`,
    label,
    shortcut,
    checked: () => useViewSettings().tool === name,
    run: () => (useViewSettings().tool = name),
  };
}

function look(direction: 'home' | 'front' | 'right' | 'top', label: string, shortcut: string): ViewCommand {
  return {
    id: `view.${direction}`,
    label,
    shortcut,
    section: 2,
    enabled: isSolid,
    run: () => viewer.value?.lookFrom(direction),
  };
}

function show(
  name: 'grid' | 'bounds' | 'guides' | 'surfaces' | 'wireframe',
  label: string,
  shortcut?: string,
): ViewCommand {
  const checked = (): boolean => useViewSettings()[name];
  return {
    id: `view.${name}`,
    label,
    shortcut,
    section: 4,
    checked,
    run: () => (useViewSettings()[name] = !checked()),
  };
}

/** A 2D scene has the one view. */
function isSolid(): boolean {
  return !useEngine().overview.flat;
}

function toggleCamera(): void {
  const settings = useViewSettings();
  const cameras = useEngine().picture.cameras.map(({ node }) => node);
  const wanted = cameras.find((id) => useDocument().selection.includes(id)) ?? cameras[0];
  settings.through = settings.through === undefined ? wanted : undefined;
}

const commands: ViewCommand[] = [
  tool('select', 'Select Tool', 'Q'),
  tool('translate', 'Move Tool', 'W'),
  tool('rotate', 'Rotate Tool', 'E'),
  tool('scale', 'Scale Tool', 'R'),
  {
    id: 'view.frameAll',
    label: 'Frame Scene',
    section: 1,
    shortcut: 'H',
    run: () => viewer.value?.frame('all'),
  },
  {
    id: 'view.frameSelection',
    label: 'Frame Selected Shape',
    section: 1,
    shortcut: 'F',
    run: () => viewer.value?.frame('selection'),
  },
  look('home', 'Three-Quarter View', '9'),
  look('front', 'Front View', '1'),
  look('right', 'Right View', '3'),
  look('top', 'Top View', '7'),
  {
    id: 'view.orthographic',
    label: 'Orthographic',
    section: 2,
    shortcut: '5',
    enabled: isSolid,
    checked: () => useViewSettings().orthographic,
    run: () =>
      useViewSettings().$patch({ orthographic: !useViewSettings().orthographic, through: undefined }),
  },
  {
    id: 'view.camera',
    label: 'Look Through Camera',
    section: 3,
    shortcut: '0',
    enabled: () => isSolid() && useEngine().picture.cameras.length > 0,
    checked: () => useViewSettings().through !== undefined,
    run: toggleCamera,
  },
  {
    id: 'view.setCamera',
    label: 'Set Camera from View',
    section: 3,
    shortcut: 'Shift+C',
    enabled: () => viewer.value !== undefined && useViewSettings().through === undefined,
    run: () => viewer.value?.setCameraFromView(),
  },
  show('grid', 'Grid', 'G'),
  show('bounds', 'Solver Bounds'),
  show('guides', 'Emitter, Camera and Light Guides'),
  show('surfaces', 'Surfaces'),
  show('wireframe', 'Wireframe', 'Z'),
  {
    id: 'view.lights',
    label: 'Lights and Shadows',
    section: 4,
    shortcut: 'L',
    checked: () => useViewSettings().lights === 'studio',
    run: (settings = useViewSettings()) =>
      (settings.lights = settings.lights === 'studio' ? 'headlight' : 'studio'),
  },
];

export const viewCommands = commands.map((command): Command => ({
  ...command,
  menu: 'View',
  scope: 'viewport',
}));
