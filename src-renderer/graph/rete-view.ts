import { NodeEditor, type GetSchemes } from 'rete';
import { AreaPlugin, Drag, Zoom } from 'rete-area-plugin';
import { onUnmounted, shallowReactive, watch, watchEffect } from 'vue';
import { allowedZoom, useCamera } from './camera';
import { useGraph } from './store';

type Schemes = GetSchemes<{ id: string }, { id: string; source: string; target: string }>;

export function startsPan(event: PointerEvent): boolean {
  return event.button !== 0 || event.altKey;
}

/**
 * Mirrors the shown network into Rete, which owns the canvas: panning, zooming and an element for each node and
 * connection. Nothing is ever read back from it. Returns those elements by key, for Vue to fill; one app with
 * teleports is far lighter than the app per node of Rete's own Vue plugin.
 */
export function useReteView(container: HTMLElement): {
  holder: HTMLElement;
  elements: Map<string, HTMLElement>;
} {
  const [graph, camera] = [useGraph(), useCamera()];
  const editor = new NodeEditor<Schemes>();
  const plugin = new AreaPlugin<Schemes>(container);
  const { area } = plugin;
  const elements = shallowReactive(new Map<string, HTMLElement>());
  editor.use(plugin);
  area.setZoomHandler(new Zoom(0.14));
  area.setDragHandler(
    new Drag({ down: (event) => startsPan(event) || event.pointerType === 'touch', move: () => true }),
  );

  let steering = false;
  plugin.addPipe((signal) => {
    if (signal.type === 'render') {
      signal.data.element.classList.add(`rete-${signal.data.type}`);
      elements.set(signal.data.payload.id, signal.data.element);
    } else if (signal.type === 'zoom') {
      if (signal.data.source === 'dblclick') return undefined;
      signal.data.zoom = allowedZoom(signal.data.zoom);
    } else if ((signal.type === 'translated' || signal.type === 'zoomed') && !steering) {
      camera.fitted = false;
      camera.transform = { ...area.transform };
    }
    return signal;
  });

  async function followCamera(): Promise<void> {
    const { x, y, k } = camera.transform;
    if (x === area.transform.x && y === area.transform.y && k === area.transform.k) return;
    steering = true;
    await area.zoom(k);
    await area.translate(x, y);
    steering = false;
  }

  function followPositions(): void {
    for (const card of graph.cards) {
      const [x, y] = graph.placeOf(card);
      const view = plugin.nodeViews.get(card.key);
      if (view && (view.position.x !== x || view.position.y !== y)) void view.translate(x, y);
    }
  }

  async function followStructure(): Promise<void> {
    const { cards, links } = graph;
    const wanted = new Set([...cards, ...links].map(({ key }) => key));
    for (const id of [...plugin.connectionViews.keys(), ...plugin.nodeViews.keys()].filter(
      (key) => !wanted.has(key),
    )) {
      elements.delete(id);
      await (plugin.nodeViews.has(id) ? editor.removeNode(id) : editor.removeConnection(id));
    }
    for (const { key } of cards.filter((card) => !plugin.nodeViews.has(card.key))) {
      await editor.addNode({ id: key });
      // A drag moves the whole selection and ends in one edit, so it is not Rete's to handle.
      plugin.nodeViews.get(key)?.dragHandler.destroy();
    }
    for (const { key, source, target } of links.filter((link) => !plugin.connectionViews.has(link.key))) {
      await editor.addConnection({ id: key, source: source.card, target: target.card });
    }
    followPositions();
  }

  // Rete's changes are asynchronous, and must not interleave.
  let queue = Promise.resolve();
  const enqueue = (work: () => Promise<void>) => (): void => void (queue = queue.then(work));
  watch([() => graph.cards, () => graph.links], enqueue(followStructure), { immediate: true });
  watch(() => camera.transform, enqueue(followCamera), { immediate: true });
  watchEffect(followPositions);
  // Not before Vue has taken its teleports out, for this empties the canvas.
  onUnmounted(() => plugin.destroy());
  return { holder: area.content.holder, elements };
}
