import type { DockviewApi } from 'dockview-vue';
import { describePanel, type PanelId } from './panels';

const storageKey = 'moraine.layout';
const timelineHeight = 70;

/** The picture at the left, the graph beside it, and what edits the selection at the right. */
export function arrangeDefault(api: DockviewApi): void {
  api.clear();
  const add = (id: PanelId, referencePanel: PanelId, direction: 'right' | 'below' | 'within'): void =>
    void api.addPanel({
      ...describePanel(id),
      position: { referencePanel, direction },
      inactive: direction === 'within',
    });
  api.addPanel(describePanel('viewport'));
  add('timeline', 'viewport', 'below');
  add('graph', 'viewport', 'right');
  add('parameters', 'graph', 'right');
  add('spreadsheet', 'viewport', 'below');
  for (const id of ['curves', 'code', 'log', 'renders', 'profiler'] as const)
    add(id, 'spreadsheet', 'within');
  add('palette', 'graph', 'below');

  const { width, height } = api;
  const resize = (id: PanelId, size: { width?: number; height?: number }): void =>
    api.getPanel(id)?.group.api.setSize(size);
  const side = Math.round(Math.min(380, Math.max(310, 0.2 * width)));
  const lower = Math.round(Math.max(178, 0.24 * height));
  api.getPanel('timeline')!.group.header.hidden = true;
  resize('timeline', { height: timelineHeight });
  resize('viewport', { width: Math.round(0.5 * (width - side)) });
  resize('graph', { width: Math.round(0.5 * (width - side)) });
  resize('spreadsheet', { height: lower });
  resize('palette', { height: lower });
  api.getPanel('graph')?.api.setActive();
}

/** Puts the panels where they were left, and remembers every change from then on. */
export function restoreArrangement(api: DockviewApi): void {
  try {
    api.fromJSON(JSON.parse(localStorage.getItem(storageKey) ?? ''));
  } catch {
    // Nothing is stored yet, or it names a panel that this version does not have.
    api.clear();
  }
  if (!api.panels.length) arrangeDefault(api);
  api.onDidLayoutChange(() => localStorage.setItem(storageKey, JSON.stringify(api.toJSON())));
}
