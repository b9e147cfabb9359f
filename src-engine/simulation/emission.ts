import {
  add,
  boundsCenter,
  boundsSize,
  cross,
  dot,
  isFiniteBounds,
  length,
  scale,
  subtract,
  type Vec3,
} from '../vector';
import { forEachPoint, type Lattice, type Region } from './lattice';
import { clearOfColliders, cut, shapeOf, shifted, startingRegion } from './regions';
import type { Emitter, Scene } from './scene';

/** Particles that one emitter lets go at one time. */
export interface Brood {
  readonly emitter: number;
  readonly birth: number;
  /** x, y, z of each, in cells. */
  readonly points: Float64Array;
  /** In metres per second, at `centre`. */
  readonly velocity: Vec3;
  readonly spin: Vec3;
  /** In cells. */
  readonly centre: Vec3;
}

const STILL: Vec3 = [0, 0, 0];

export function particleSpacing({ cellSize, particlesPerCell, dimension }: Scene): number {
  return cellSize / particlesPerCell ** (1 / dimension);
}

/** A lattice starts at its shape's corner, so that a shape holds the same particles wherever it is put. */
export function latticeOrigin(scene: Scene, emitter: Emitter): Vec3 {
  const { bounds } = shapeOf(scene, emitter, emitter.start);
  return isFiniteBounds(bounds) ? inPlane(scene, bounds.min) : STILL;
}

export const isStream = ({ mode, pinned }: Emitter): boolean => mode === 'continuous' && !pinned;

const inPlane = ({ dimension }: Scene, v: Vec3): Vec3 => (dimension === 3 ? v : [v[0], v[1], 0]);

/** The velocity with which material leaves its shape. A stream that is given none pours under gravity. */
export function launchVelocity(scene: Scene, emitter: Emitter, seconds: number): Vec3 {
  if (emitter.pinned) return STILL;
  const given = inPlane(scene, emitter.velocity.at(seconds));
  const gravity = inPlane(scene, scene.gravity.at(seconds));
  if (!isStream(emitter) || emitter.velocity.varies || length(given) > 0 || length(gravity) === 0)
    return given;
  const down = scale(gravity, 1 / length(gravity));
  const height = dot(boundsSize(shapeOf(scene, emitter, seconds).bounds), [
    Math.abs(down[0]),
    Math.abs(down[1]),
    Math.abs(down[2]),
  ]);
  return Number.isFinite(height) ? scale(down, Math.sqrt((length(gravity) * height) / 2)) : STILL;
}

export function spinOf(scene: Scene, emitter: Emitter, seconds: number): Vec3 {
  const spin = emitter.pinned ? STILL : emitter.angularVelocity.at(seconds);
  return scene.dimension === 3 ? spin : [0, 0, spin[2]];
}

/** The greatest speed at which a brood's particles start, or a little more. */
export function launchSpeed({ velocity, spin, centre, points }: Brood, cellSize: number): number {
  let furthest = 0;
  if (length(spin) > 0) {
    for (let at = 0; at < points.length; at += 3) {
      furthest = Math.max(
        furthest,
        length(cross(spin, subtract([points[at], points[at + 1], points[at + 2]], centre))),
      );
    }
  }
  return length(velocity) + furthest * cellSize;
}

/**
 * Decides where and when particles are born. A stream is an endless lattice that slides through its shape at
 * the stream's velocity, and each point is born as it enters: so the flow is the shape's outline times its
 * speed, and the stream has no seams.
 */
export class Emission {
  constructor(
    private readonly scene: Scene,
    /** Where each emitter's lattice has slid to. */
    readonly offsets: Vec3[],
  ) {}

  /** Those born after `from` and no later than `to`. Call it for one span after another. */
  between(from: number, to: number): Brood[] {
    return this.scene.emitters
      .flatMap((emitter, index) => {
        const { start, end } = emitter;
        const filling = from < start && start <= to ? [this.fill(index)] : [];
        const [first, last] = [Math.max(from, start), Math.min(to, end)];
        return isStream(emitter) && first < last ? [...filling, ...this.pour(index, first, last)] : filling;
      })
      .filter(({ points }) => points.length > 0);
  }

  private fill(index: number): Brood {
    const emitter = this.scene.emitters[index];
    const { start } = emitter;
    const instant = 1e-3 / this.scene.fps;
    const carried = isStream(emitter)
      ? scale(this.travel(emitter, start, start + instant), 1 / instant)
      : STILL;
    const velocity = add(launchVelocity(this.scene, emitter, start), carried);
    return this.brood(index, start, startingRegion(this.scene, emitter), velocity);
  }

  /** How far the shape itself moves. A stream shares its spout's motion, as water from a hose does. */
  private travel({ geometry }: Emitter, from: number, to: number): Vec3 {
    if (!geometry.varies) return STILL;
    const [before, after] = [from, to].map((seconds) => geometry.solidAt(seconds).bounds);
    return isFiniteBounds(before) && isFiniteBounds(after)
      ? inPlane(this.scene, subtract(boundsCenter(after), boundsCenter(before)))
      : STILL;
  }

  private pour(index: number, from: number, to: number): Brood[] {
    const { scene } = this;
    const emitter = scene.emitters[index];
    const spacing = particleSpacing(scene);
    let before = shapeOf(scene, emitter, from);
    // No point may pass right through the shape unseen.
    const thinnest = Math.min(...boundsSize(before.bounds).slice(0, scene.dimension));
    const stride = Math.max(spacing / 8, Math.min(spacing, thinnest / 2));
    const speed = Math.max(...[from, to].map((seconds) => length(launchVelocity(scene, emitter, seconds))));
    const steps = Math.max(
      1,
      Math.ceil((speed * (to - from) + length(this.travel(emitter, from, to))) / stride),
    );
    const timeAt = (step: number): number => (step === steps ? to : from + ((to - from) * step) / steps);

    return Array.from({ length: steps }, (_, step) => {
      const [start, end] = [timeAt(step), timeAt(step + 1)];
      const slide = add(
        scale(launchVelocity(scene, emitter, (start + end) / 2), end - start),
        this.travel(emitter, start, end),
      );
      this.offsets[index] = add(this.offsets[index], slide);
      const shape = shapeOf(scene, emitter, end);
      const entered = clearOfColliders(scene, cut(shape, shifted(before, slide)), end);
      before = shape;
      return this.brood(index, end, entered, scale(slide, 1 / (end - start)));
    });
  }

  private brood(index: number, birth: number, region: Region, velocity: Vec3): Brood {
    const { scene } = this;
    const { dimension, cellSize } = scene;
    const emitter = scene.emitters[index];
    const lattice: Lattice = {
      dimension,
      spacing: particleSpacing(scene),
      seed: emitter.seed,
      offset: this.offsets[index],
    };
    let points = new Float64Array(96);
    let used = 0;
    forEachPoint(lattice, region, (x, y, z) => {
      if (used === points.length) {
        const larger = new Float64Array(2 * used);
        larger.set(points);
        points = larger;
      }
      points[used++] = x / cellSize;
      points[used++] = y / cellSize;
      points[used++] = z / cellSize;
    });
    const centre = inPlane(scene, scale(boundsCenter(shapeOf(scene, emitter, birth).bounds), 1 / cellSize));
    return {
      emitter: index,
      birth,
      points: points.subarray(0, used),
      velocity,
      spin: spinOf(scene, emitter, birth),
      centre,
    };
  }
}
