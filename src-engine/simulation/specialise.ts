import { bool, f32, i32, matrix, primitive, Program, struct, vec3 } from '../../src-kernel';
import type { Backend, DataType, HostValue, StructType } from '../../src-kernel';
import { compileShapes, shapeSources, type CompiledShapes } from '../geometry/shapes';
import type { Signal } from '../signal';
import { scale, subtract, type Vec3 } from '../vector';
import { spinOf } from './emission';
import { gridShape } from './partition';
import type { Collider, MaterialModel, MaterialValues, Scene } from './scene';
import { LIMITS, restingRate } from './step-size';
import { typicalSpeed } from './typical-speed';

const sources = import.meta.glob<string>('/src-engine/simulation/kernels/*.kernel.ts', {
  query: '?raw',
  import: 'default',
  eager: true,
});

/** The mouse as a force: it pushes material away from a ray, or, with a negative strength, pulls it in. */
export interface Brush {
  readonly origin: Vec3;
  readonly direction: Vec3;
  readonly radius: number;
  /** m/s^2. */
  readonly strength: number;
}

const NO_BRUSH: Brush = { origin: [0, 0, 0], direction: [0, 0, 1], radius: 1, strength: 0 };

/** A collider, or the shape of a pinned emitter, which holds the grid as a sticky collider would. */
interface Obstacle extends Omit<Collider, 'friction'> {
  readonly friction?: Signal<number>;
  /** The emitter that it pins. */
  readonly pinned?: number;
  readonly start: number;
}

function obstaclesOf({ colliders, emitters }: Scene): Obstacle[] {
  const pins = emitters.flatMap(({ node, geometry, pinned, start }, index): Obstacle[] =>
    pinned ? [{ node, geometry, surface: 'sticky', invert: false, pinned: index, start }] : [],
  );
  return [...colliders.map((collider) => ({ ...collider, start: -Infinity })), ...pins];
}

const typesOf = (values: Readonly<Record<string, number | Vec3>>): StructType =>
  struct(
    Object.fromEntries(
      Object.entries(values).map(([name, value]) => [name, typeof value === 'number' ? f32 : vec3]),
    ),
  );

/**
 * A scene as the kernels see it. Its structure (dimension, material models, kinds of shape) is compiled in;
 * every number is an argument, so editing one compiles nothing.
 */
export class Specialisation {
  readonly program: Program;
  readonly particleType: DataType;
  readonly sourceType: DataType;
  readonly shapes: CompiledShapes;
  /** Whether `sourcesAt` changes with time. */
  readonly sourcesVary: boolean;
  readonly hasFluids: boolean;
  private readonly obstacles: Obstacle[];
  private readonly models: MaterialModel[];
  private readonly constantNames: string[];
  private readonly materials: Signal<MaterialValues>[];
  private stillShapes: HostValue | undefined;

  constructor(
    private readonly scene: Scene,
    backend: Backend,
  ) {
    const { dimension, emitters, forces, cellSize } = scene;
    const context = { dimension, typicalSpeed: typicalSpeed(scene) };
    this.materials = emitters.map(({ material }) => material.values(context));
    this.models = [...new Set(emitters.map(({ material }) => material.model))];
    this.hasFluids = this.models.some(({ flows }) => flows);
    this.constantNames = [...new Set(this.models.flatMap(({ constants }) => constants))];
    this.sourcesVary =
      this.materials.some(({ varies }) => varies) ||
      emitters.some(({ angularVelocity }) => angularVelocity.varies);
    this.obstacles = obstaclesOf(scene);
    this.shapes = compileShapes(
      this.obstacles.map(({ geometry }) => geometry),
      cellSize / 2,
    );
    this.particleType = particleType(scene);
    this.sourceType = struct({
      ...{
        mass: f32,
        compliance: f32,
        viscosity: f32,
        soundSpeed: f32,
        model: i32,
        flows: bool,
        pin: i32,
        spin: vec3,
      },
      constants: struct(Object.fromEntries(this.constantNames.map((name) => [name, f32]))),
    });
    const vec = primitive('f32', dimension);
    const World = struct({
      ...{ cellSize: f32, lightest: f32, gravity: vec3, shapes: this.shapes.type },
      obstacles: struct(this.obstacles.map(() => struct({ friction: f32, active: bool }))),
      walls: struct({ low: vec, high: vec, lowVelocity: vec, highVelocity: vec }),
      forces: struct(forces.map(({ values }) => typesOf(values.at(0)))),
      brush: typesOf({ ...NO_BRUSH }),
    });
    this.program = new Program([sources, shapeSources], {
      DIM: dimension,
      BLOCK: gridShape(dimension).side,
      // WebGPU has no float atomics, and integer sums do not depend on the order of threads.
      FIXED_POINT: backend === 'webgpu',
      LIMITS,
      EMITTERS: Math.min(emitters.length, 2),
      HAS_FLUIDS: this.hasFluids,
      HAS_SOLIDS: hasSolids(scene),
      MODELS: this.models.map(({ memory, flows, respond }) => ({ memory, flows, respond })),
      OBSTACLES: this.obstacles.map(({ surface, invert, pinned }, at) => ({
        shape: this.shapes.templates[at],
        surface,
        invert,
        pins: pinned !== undefined,
      })),
      FORCES: forces.map(({ accelerate }) => accelerate),
      WALLS: scene.walls,
      Particle: this.particleType,
      Source: this.sourceType,
      World,
    });
  }

  /** The reciprocal of the longest stable step for an emitter's material at rest. */
  restingRate(emitter: number, seconds: number): number {
    return restingRate(
      this.scene,
      this.scene.emitters[emitter].material.model,
      this.materials[emitter].at(seconds),
    );
  }

  /** Each emitter's particles' mass, as a share of the heaviest. */
  private massesAt(seconds: number): number[] {
    const densities = this.materials.map((material) => material.at(seconds).density);
    const heaviest = Math.max(...densities);
    return densities.map((density) => density / heaviest);
  }

  sourcesAt(seconds: number): HostValue[] {
    const { scene } = this;
    const masses = this.massesAt(seconds);
    return scene.emitters.map((emitter, index) => {
      const { density, viscosity, soundSpeed, constants } = this.materials[index].at(seconds);
      const compliance = 1 / (density * scene.cellSize ** 2);
      return {
        mass: masses[index],
        compliance,
        viscosity: viscosity * compliance,
        soundSpeed: soundSpeed / scene.cellSize,
        model: this.models.indexOf(emitter.material.model),
        flows: emitter.material.model.flows,
        pin: this.obstacles.findIndex(({ pinned }) => pinned === index),
        spin: spinOf(scene, emitter, seconds),
        constants: Object.fromEntries(this.constantNames.map((name) => [name, constants[name] ?? 0])),
      };
    });
  }

  worldAt(seconds: number, brush: Brush = NO_BRUSH): HostValue {
    const { cellSize, dimension, gravity, bounds, forces, fps } = this.scene;
    const inCells = (v: Vec3): number[] => scale(v, 1 / cellSize).slice(0, dimension);
    const instant = 1e-3 / fps;
    const [now, soon] = [bounds.at(seconds), bounds.at(seconds + instant)];
    const rate = (corner: 'min' | 'max'): number[] =>
      inCells(scale(subtract(soon[corner], now[corner]), 1 / instant));
    const moves = this.obstacles.some(({ geometry }) => geometry.varies);
    return {
      cellSize,
      lightest: Math.min(...this.massesAt(seconds)),
      gravity: gravity.at(seconds),
      shapes: moves ? this.shapes.valuesAt(seconds) : (this.stillShapes ??= this.shapes.valuesAt(0)),
      obstacles: this.obstacles.map(({ friction, start }) => ({
        friction: friction?.at(seconds) ?? 0,
        active: seconds >= start,
      })),
      walls: {
        low: inCells(now.min),
        high: inCells(now.max),
        lowVelocity: rate('min'),
        highVelocity: rate('max'),
      },
      forces: forces.map(({ values }) => values.at(seconds)),
      brush,
    };
  }
}

const hasSolids = ({ emitters }: Scene): boolean =>
  emitters.some(({ material }) => material.model.memory === 'deformation');

/** Its position is in cells from its block's tile, so that it is as precise far from the origin as near it. */
export function particleType(scene: Scene): StructType {
  const vec = primitive('f32', scene.dimension);
  const solid: Record<string, DataType> = hasSolids(scene) ? { axes: matrix(scene.dimension) } : {};
  return struct({ x: vec, v: vec, ...solid, history: f32, source: i32, id: i32, birth: f32 }, 'Particle');
}
