import { f32, struct, vec3, type HostValue, type ScopeValue } from '../../src-kernel';
import { luminance } from '../trace/color';
import type { LightState, Panorama } from '../trace/light';
import { add, normalize, perAxis, scale, subtract, type Vec3 } from '../vector';
import type { Stage } from './stage';

const NONE: Vec3 = [0, 0, 0];
const SKY: Vec3 = [0.34, 0.42, 0.56];
const BOUNCE: Vec3 = [0.17, 0.165, 0.17];
/** What is brighter than this many times a panorama's mean is taken for its sun. */
const SUN_CONTRAST = 4;

/** Described in rig.kernel.ts. */
const Lamp = struct({ place: vec3, near: f32, facing: vec3, size: f32, color: vec3, shadows: f32 });
const Beam = struct({ toward: vec3, spread: f32, color: vec3 });
const blank = { place: [0, 1, 0] as Vec3, near: 0, facing: NONE, size: 0.012, color: NONE, shadows: 1 };

/** What one light node adds. */
interface Part {
  readonly lamp?: typeof blank;
  readonly sky?: { readonly above: Vec3; readonly below: Vec3; readonly visible: boolean };
}

interface Summary {
  readonly above: Vec3;
  readonly below: Vec3;
  readonly toward: Vec3;
  readonly irradiance: Vec3;
}

const summaries = new WeakMap<Panorama, Summary>();

/** A panorama as a sun and the mean colours of two half skies. */
function summarise({ width, height, texels }: Panorama): Summary {
  const colorAt = (i: number): Vec3 => [texels[4 * i], texels[4 * i + 1], texels[4 * i + 2]];
  const polarAt = (i: number): number => (Math.PI * (Math.floor(i / width) + 0.5)) / height;
  const solidAngle = (i: number): number => (2 * Math.PI ** 2 * Math.sin(polarAt(i))) / (width * height);
  let mean = 0;
  for (let i = 0; i < width * height; i++) mean += (luminance(colorAt(i)) * solidAngle(i)) / (4 * Math.PI);
  let [above, below, toward, irradiance] = [NONE, NONE, NONE, NONE];
  for (let i = 0; i < width * height; i++) {
    const [color, polar] = [colorAt(i), polarAt(i)];
    const excess = Math.max(0, 1 - (SUN_CONTRAST * mean) / luminance(color)) || 0;
    const even = scale(color, ((1 - excess) * solidAngle(i)) / (2 * Math.PI));
    if (polar < Math.PI / 2) above = add(above, even);
    else below = add(below, even);
    if (excess === 0) continue;
    const turn = 2 * Math.PI * (((i % width) + 0.5) / width - 0.5);
    const way: Vec3 = [Math.sin(polar) * Math.sin(turn), Math.cos(polar), -Math.sin(polar) * Math.cos(turn)];
    irradiance = add(irradiance, scale(color, excess * solidAngle(i)));
    toward = add(toward, scale(way, excess * solidAngle(i) * luminance(color)));
  }
  return { above, below, toward: normalize(toward), irradiance };
}

function partOf(light: LightState): Part {
  switch (light.kind) {
    case 'area': {
      const area = (light.width * light.height) / Math.PI;
      const facing = normalize(subtract(light.target, light.position), [0, -1, 0]);
      const color = scale(light.radiance, area);
      return { lamp: { ...blank, place: light.position, near: 1, facing, size: area, color } };
    }
    case 'point': {
      const color = scale(light.intensity, 1 / Math.PI);
      return { lamp: { ...blank, place: light.position, near: 1, size: light.radius ** 2, color } };
    }
    case 'sun': {
      const size = 1 - Math.cos((light.angle * Math.PI) / 360);
      return {
        lamp: { ...blank, place: light.direction, size, color: scale(light.irradiance, 1 / Math.PI) },
      };
    }
    case 'ambient':
      return { sky: light };
    case 'environment': {
      const summary = summaries.get(light.panorama) ?? summarise(light.panorama);
      summaries.set(light.panorama, summary);
      const tinted = (color: Vec3): Vec3 => perAxis((i) => color[i] * light.tint[i]);
      const [x, y, z] = summary.toward;
      const [cos, sin] = [Math.cos, Math.sin].map((of) => of((light.rotation * Math.PI) / 180));
      const place: Vec3 = [cos * x + sin * z, y, cos * z - sin * x];
      return {
        lamp: { ...blank, place, color: scale(tinted(summary.irradiance), 1 / Math.PI) },
        sky: { above: tinted(summary.above), below: tinted(summary.below), visible: light.visible },
      };
    }
  }
}

function partsAt({ lights = [] }: Stage, key: Vec3, rim: Vec3, seconds: number): Part[] {
  if (lights.length > 0) return lights.map((light) => partOf(light.at(seconds)));
  return [
    { lamp: { ...blank, place: key, color: scale([1, 0.92, 0.8], 1.7) } },
    { lamp: { ...blank, place: rim, size: 0.025, color: scale([0.55, 0.72, 1], 0.4), shadows: 0 } },
    { sky: { above: SKY, below: BOUNCE, visible: false } },
  ];
}

/** The kernels depend on the number of lamps alone. */
export function rigScope(stage: Stage): Record<string, ScopeValue> {
  const lamps = partsAt(stage, NONE, NONE, 0).flatMap(({ lamp }) => lamp ?? []);
  return {
    LAMPS: lamps.length,
    Lamp,
    Lamps: struct(lamps.map(() => Lamp)),
    Beams: struct(lamps.map(() => Beam)),
  };
}

/** Rig, in rig.kernel.ts: the stage's lights, or else the studio's, from the directions `key` and `rim`. */
export function rigAt(stage: Stage, key: Vec3, rim: Vec3, seconds: number): HostValue {
  const parts = partsAt(stage, key, rim, seconds);
  const skies = parts.flatMap(({ sky }) => sky ?? []);
  const seen = skies.filter(({ visible }) => visible);
  const sum = (some: typeof skies, side: 'above' | 'below'): Vec3 =>
    some.map((sky) => sky[side]).reduce(add, NONE);
  return {
    lamps: Object.fromEntries(parts.flatMap(({ lamp }) => lamp ?? []).entries()),
    sky: { above: sum(skies, 'above'), below: sum(skies, 'below') },
    seen: { above: sum(seen, 'above'), below: sum(seen, 'below') },
    backdrop: Number(seen.length === 0),
    studio: Number(!stage.lights?.length),
  };
}
