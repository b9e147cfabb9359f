import { holdsPoint } from '../document/boxes';
import type { Box, Point } from '../document/items';

/** A wire leaves and arrives level, and swings wide when it has to run backwards. */
function reachOf([x0, y0]: Point, [x1, y1]: Point): number {
  return x1 >= x0
    ? Math.max((x1 - x0) / 2, Math.min(32, Math.abs(y1 - y0) / 2))
    : Math.min(160, 32 + (x0 - x1) / 2);
}

export function wirePath(from: Point, to: Point): string {
  const reach = reachOf(from, to);
  return `M${from} C${from[0] + reach},${from[1]} ${to[0] - reach},${to[1]} ${to}`;
}

/** How near the wire comes to the middle of the box while inside it. Infinity if it stays outside. */
export function wireDistance(from: Point, to: Point, box: Box): number {
  const reach = reachOf(from, to);
  const samples = 16 + Math.ceil(Math.hypot(to[0] - from[0], to[1] - from[1]) / 12);
  let nearest = Infinity;
  for (let index = 0; index <= samples; index++) {
    const t = index / samples;
    const ease = t * t * (3 - 2 * t);
    const x = from[0] + (to[0] - from[0]) * ease + 3 * reach * t * (1 - t) * (1 - 2 * t);
    const y = from[1] + (to[1] - from[1]) * ease;
    if (!holdsPoint(box, [x, y])) continue;
    nearest = Math.min(nearest, Math.hypot(x - box.x - box.width / 2, y - box.y - box.height / 2));
  }
  return nearest;
}
