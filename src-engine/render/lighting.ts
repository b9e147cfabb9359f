import {
  add,
  cross,
  boundsCenter,
  boundsSize,
  normalize,
  scale,
  subtract,
  tangents,
  type Bounds,
  type Vec3,
} from '../vector';
import { halfWidth } from './framing';
import { floorOf } from './ground';
import type { Camera, Stage } from './stage';

type Argument = Record<string, number | readonly number[]>;

function backOf({ position, target }: Camera): Vec3 {
  return normalize(subtract(position, target), [0, 0, 1]);
}

/** The members of View, in view.kernel.ts, that come from the camera. */
export function viewOf(camera: Camera, width: number, height: number): Argument {
  const back = backOf(camera);
  const up = camera.up ?? tangents(back)[1];
  const pitch = (camera.orthographicWidth ?? 2 * halfWidth(camera.focalLength)) / width;
  const parallel = Number(camera.orthographicWidth !== undefined);
  return { eye: camera.position, right: cross(up, back), up, back, size: [width, height], pitch, parallel };
}

/** Studio, in studio.kernel.ts. The lights are set for the `first` camera, and stay put when it moves. */
export function studioOf(stage: Stage, action: Bounds, first: Camera, seconds: number): Argument {
  const [x, , z] = backOf(first);
  const front = normalize([x, 0, z], [0, 0, 1]);
  const [right] = tangents(front);
  const light = (across: number, up: number, forward: number): Vec3 =>
    normalize(add(add(scale(right, across), [0, up, 0]), scale(front, forward)));
  const floors = stage.scenes.map((scene) => floorOf(scene, seconds));
  const firm = floors.length > 0 && floors.every(Number.isFinite);
  return {
    key: light(-0.9, 0.8, 0.25),
    rim: light(0.45, 0.55, -1),
    center: boundsCenter(action),
    size: Math.max(...boundsSize(action)),
    ground: firm ? Math.min(...floors) : action.min[1],
    firm: Number(firm),
  };
}
