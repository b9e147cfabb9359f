import { halfWidth } from '../render/framing';
import type { Camera } from '../render/stage';
import type { Signal } from '../signal';
import { cross, normalize, subtract, tangents } from '../vector';

function poseOf(camera: Camera, width: number): object {
  const back = normalize(subtract(camera.position, camera.target), [0, 0, 1]);
  const up = camera.up ?? tangents(back)[1];
  const pitch = (camera.orthographicWidth ?? 2 * halfWidth(camera.focalLength)) / width;
  return { eye: camera.position, right: cross(up, back), up, back, pitch };
}

/** Camera in camera.kernel.ts. */
export function cameraArgument(
  camera: Signal<Camera>,
  seconds: number,
  width: number,
  height: number,
): { readonly blur: number } {
  const { orthographicWidth, lens = { aperture: 0, focus: 1 }, shutter = 0 } = camera.at(seconds);
  const blur = shutter / 2;
  const [opening, now, closing] = [-blur, 0, blur].map((offset) =>
    poseOf(camera.at(seconds + offset), width),
  );
  const rest = {
    opening,
    now,
    closing,
    size: [width, height],
    orthographic: orthographicWidth !== undefined,
  };
  return { ...rest, ...lens, blur };
}
