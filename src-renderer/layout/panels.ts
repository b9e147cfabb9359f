import type { DockviewApi } from 'dockview-vue';
import { nextTick, shallowRef } from 'vue';

export const PANEL_TITLES = {
  viewport: 'Viewport',
  graph: 'Graph',
  parameters: 'Parameters',
  palette: 'Palette',
  timeline: 'Timeline',
  spreadsheet: 'Spreadsheet',
  curves: 'Curves',
  code: 'Code',
  log: 'Log',
  renders: 'Renders',
  profiler: 'Profiler',
} as const;

export type PanelId = keyof typeof PANEL_TITLES;

export const PANEL_IDS = Object.keys(PANEL_TITLES) as PanelId[];

/** Set while the dock is on the page. */
export const dock = shallowRef<DockviewApi>();

export function describePanel(id: PanelId): {
  id: string;
  component: string;
  title: string;
  minimumHeight: number;
  minimumWidth: number;
} {
  return {
    id,
    component: id,
    title: PANEL_TITLES[id],
    minimumHeight: 70,
    minimumWidth: id === 'parameters' ? 310 : 160,
  };
}

/** Brings a panel to the front of its tabs. One that was closed opens again among the minor ones. */
export function showPanel(id: PanelId): void {
  const api = dock.value;
  if (!api) return;
  const panel = api.getPanel(id);
  if (api.hasMaximizedGroup() && !panel?.api.isMaximized()) api.exitMaximizedGroup();
  if (panel) return panel.api.setActive();
  const neighbour = PANEL_IDS.findLast((other) => api.getPanel(other));
  const minor = neighbour && PANEL_IDS.indexOf(id) > PANEL_IDS.indexOf('timeline');
  api.addPanel({
    ...describePanel(id),
    position: minor ? { referencePanel: neighbour } : { direction: id === 'timeline' ? 'below' : 'right' },
  });
}

export async function focusPanel(id: PanelId): Promise<void> {
  showPanel(id);
  await nextTick();
  const frame = document.querySelector<HTMLElement>(`[data-panel=${id}]`);
  (frame?.querySelector<HTMLElement>('[data-panel-focus]') ?? frame)?.focus();
}
