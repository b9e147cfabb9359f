import { defineStore } from 'pinia';
import { computed, shallowRef } from 'vue';
import { toggle } from '../bridge/preference';
import { centreOf, enclosing, holdsBox } from '../document/boxes';
import type { Box, Point } from '../document/items';
import { useGraph } from './store';

export const allowedZoom = (zoom: number): number => Math.min(2.5, Math.max(0.05, zoom));

/** A point of the graph is at `point * k + (x, y)` in the canvas. */
export interface Transform {
  x: number;
  y: number;
  k: number;
}

const margin = 28;

/** Which part of the graph is in view. */
export const useCamera = defineStore('graph-camera', () => {
  const graph = useGraph();
  const canvas = shallowRef<HTMLElement>();
  const size = shallowRef({ width: 0, height: 0 });
  const transform = shallowRef<Transform>({ x: 0, y: 0, k: 1 });
  /** The view shows everything, and goes on doing so as the panel is resized, until the user takes over. */
  const fitted = shallowRef(true);
  /** Where the mouse is, in the window, while it is over the canvas. */
  const pointer = shallowRef<{ clientX: number; clientY: number }>();

  const visible = computed((): Box => {
    const { x, y, k } = transform.value;
    return { x: -x / k, y: -y / k, width: size.value.width / k, height: size.value.height / k };
  });

  function toGraph({ clientX, clientY }: { clientX: number; clientY: number }): Point {
    const { left = 0, top = 0 } = canvas.value?.getBoundingClientRect() ?? {};
    const { x, y, k } = transform.value;
    return [(clientX - left - x) / k, (clientY - top - y) / k];
  }

  function toWindow([graphX, graphY]: Point): Point {
    const { left = 0, top = 0 } = canvas.value?.getBoundingClientRect() ?? {};
    const { x, y, k } = transform.value;
    return [left + x + graphX * k, top + y + graphY * k];
  }

  function centreOn([x, y]: Point, zoom = transform.value.k): void {
    const k = allowedZoom(zoom);
    fitted.value = false;
    transform.value = {
      x: Math.round(size.value.width / 2 - x * k),
      y: Math.round(size.value.height / 2 - y * k),
      k,
    };
  }

  function frame(boxes: readonly Box[]): void {
    const box = enclosing(boxes);
    if (!box) return centreOn([0, 0], 1);
    const { width, height } = size.value;
    centreOn(
      centreOf(box),
      Math.min(1, (width - 2 * margin) / box.width, (height - 2 * margin) / box.height),
    );
  }

  function frameAll(): void {
    frame([...graph.pieces.map(({ box }) => box), ...graph.cards]);
    fitted.value = true;
  }

  return {
    canvas,
    size,
    transform,
    fitted,
    pointer,
    visible,
    minimap: toggle('minimap', true),
    toGraph,
    toWindow,
    centreOn,
    frame,
    frameAll,
    zoomBy: (factor: number): void => centreOn(centreOf(visible.value), transform.value.k * factor),
    reveal: (box: Box): void => void (holdsBox(visible.value, box) || centreOn(centreOf(box))),
    /** Where a command should put something: at the mouse, or else in the middle. */
    spot: (): Point => (pointer.value ? toGraph(pointer.value) : centreOf(visible.value)),
    isOverCanvas: ({ clientX, clientY }: MouseEvent): boolean =>
      !!canvas.value?.contains(document.elementFromPoint(clientX, clientY)),
  };
});
