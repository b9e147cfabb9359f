import { registry } from '../../nodes';
import type { Command } from '../commands/registry';
import { useDocument } from '../document/store';
import { useFiles } from '../files/store';
import { useCamera } from '../graph/camera';
import { applyTool } from './setup';
import { tools, type Tool } from './tools';

async function useTool({ label, build }: Tool): Promise<void> {
  const [store, files] = [useDocument(), useFiles()];
  if (!files.started) await files.newProject();
  const place = { network: store.network, selection: store.selection };
  store.select([store.edit(label, (draft) => applyTool(draft, registry, place, build))]);
  useCamera().frameAll();
}

export const shelfCommands = tools.map((tool): Command => ({
  id: `shelf.${tool.id}`,
  label: tool.label,
  menu: 'Graph',
  section: 9,
  hidden: true,
  run: () => useTool(tool),
}));
