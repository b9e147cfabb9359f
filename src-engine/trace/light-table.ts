import { triangleAt } from '../geometry/mesh';
import { add, cross, length, normalize, scale, subtract, tangents, type Vec3 } from '../vector';
import { luminance } from './color';
import type { LightState, Panorama } from './light';
import type { Records } from './records';
import type { World } from './world';

/** As in lights.kernel.ts. */
export const LIGHT_KIND = { area: 0, point: 1, sun: 2, panorama: 3, emitters: 4 } as const;
/** A light of no size is given this radius, in radians as seen across the action. */
const PINPOINT = 1e-3;
const NONE: Vec3 = [0, 0, 0];

const blank = {
  kind: 0,
  visible: 0,
  color: NONE,
  position: NONE,
  u: NONE,
  v: NONE,
  normal: NONE,
  size: 0,
  table: NONE,
};

/** Lamp in lights.kernel.ts, with about the irradiance that it gives in place of its chances. */
type Entry = typeof blank & { readonly strength: number };

export interface LightTable {
  readonly lights: readonly (typeof blank & { chance: number; cumulative: number })[];
  /** For each finish. */
  readonly densities: readonly number[];
  /** The members of World, in path.kernel.ts, that come from lights. */
  readonly sky: Readonly<Record<string, Vec3 | number>>;
}

/** Turns the weights in the w of `count` vec4s into their running share, and gives their sum. */
function accumulate(floats: Float32Array, first: number, count: number): number {
  let total = 0;
  for (let i = 0; i < count; i++) total += floats[4 * (first + i) + 3];
  for (let i = 0, sum = 0; i < count; i++) {
    sum += floats[4 * (first + i) + 3];
    floats[4 * (first + i) + 3] = total > 0 ? sum / total : (i + 1) / count;
  }
  return total;
}

const panoramaTables = new WeakMap<Panorama, { floats: Float32Array; mean: number }>();

/** The texels with their running shares along each row, and then the rows' own. */
function panoramaTable(panorama: Panorama): { floats: Float32Array; mean: number } {
  const known = panoramaTables.get(panorama);
  if (known) return known;
  const { width, height, texels } = panorama;
  const floats = new Float32Array(4 * (width + 1) * height);
  floats.set(texels);
  const brightness = new Float32Array(width * height).map(
    (_, i) => texels[4 * i] + texels[4 * i + 1] + texels[4 * i + 2],
  );
  const at = (x: number, y: number): number =>
    brightness[((x + width) % width) + width * Math.min(Math.max(y, 0), height - 1)];
  // Texels are blended when they are looked up, which spreads each over its neighbours by these weights.
  const blend = (a: number, b: number, c: number): number => (a + 6 * b + c) / 8;
  const row = (x: number, y: number): number => blend(at(x - 1, y), at(x, y), at(x + 1, y));
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++)
      floats[4 * (x + width * y) + 3] = blend(row(x, y - 1), row(x, y), row(x, y + 1));
    floats[4 * (width * height + y) + 3] =
      accumulate(floats, width * y, width) * Math.sin((Math.PI * (y + 0.5)) / height);
  }
  const table = {
    floats,
    mean: (accumulate(floats, width * height, height) * Math.PI) / (6 * width * height),
  };
  panoramaTables.set(panorama, table);
  return table;
}

function entryOf(light: LightState, { center, size }: World, tables: Records): Entry | undefined {
  const falloff = (position: Vec3): number =>
    1 / (length(subtract(position, center)) ** 2 + (size * size) / 4);
  switch (light.kind) {
    case 'area': {
      const { position, width, height, radiance } = light;
      const normal = normalize(subtract(light.target, position), [0, -1, 0]);
      const [u, v] = tangents(normal);
      return {
        ...blank,
        kind: LIGHT_KIND.area,
        visible: Number(light.visible),
        color: radiance,
        position,
        u: scale(u, width),
        v: scale(v, height),
        normal,
        size: width * height,
        strength: luminance(radiance) * Math.min(Math.PI, width * height * falloff(position)),
      };
    }
    case 'point': {
      const { position, intensity } = light;
      const strength = luminance(intensity) * falloff(position);
      const radius = Math.max(light.radius, PINPOINT * size);
      return { ...blank, kind: LIGHT_KIND.point, color: intensity, position, size: radius, strength };
    }
    case 'sun': {
      const { direction, irradiance } = light;
      const sine = Math.max(Math.sin((light.angle * Math.PI) / 360), PINPOINT);
      const strength = luminance(irradiance);
      return { ...blank, kind: LIGHT_KIND.sun, color: irradiance, position: direction, size: sine, strength };
    }
    case 'environment': {
      const { floats, mean } = panoramaTable(light.panorama);
      const first = tables.add(floats.length / 4);
      tables.floats.set(floats, 4 * first);
      return {
        ...blank,
        kind: LIGHT_KIND.panorama,
        visible: Number(light.visible),
        color: light.tint,
        size: light.rotation / 360,
        table: [first, light.panorama.width, light.panorama.height],
        strength: Math.PI * mean * luminance(light.tint),
      };
    }
    // So even a light is best found by following the BSDF.
    case 'ambient':
      return undefined;
  }
}

/** The glowing triangles as one light. Those of copies, of code and in motion are left to be found by chance. */
function emittersOf(world: World, tables: Records, blur: number): { entry?: Entry; densities: number[] } {
  const glows = world.finishes.map(({ emission, code }) => (code ? 0 : luminance(emission)));
  for (const { finishes, velocities } of world.triangles) {
    if (blur > 0 && velocities) for (const finish of finishes) glows[finish] = 0;
  }
  const glowing = world.triangles.flatMap((mesh) => {
    const triangles = [];
    for (let i = 0; i < mesh.finishes.length; i++)
      if (glows[mesh.finishes[i]] > 0)
        triangles.push({ finish: mesh.finishes[i], corners: triangleAt(mesh, i) });
    return triangles;
  });
  const count = glowing.length;
  const first = tables.add(4 * count);
  const powers = glowing.map(({ finish, corners: [a, b, c] }, i) => {
    const [u, v] = [subtract(b, a), subtract(c, a)];
    const power = (glows[finish] * length(cross(u, v))) / 2;
    tables.floats.set([...world.finishes[finish].emission, power], 4 * (first + i));
    tables.floats.set([...a, 0, ...u, 0, ...v, 0], 4 * (first + count + 3 * i));
    return power;
  });
  accumulate(tables.floats, first, count);
  const total = powers.reduce((a, b) => a + b, 0);
  if (total === 0) return { densities: glows.map(() => 0) };
  const used = new Set(glowing.map(({ finish }) => finish));
  const densities = glows.map((glow, finish) => (used.has(finish) ? glow / total : 0));
  glowing.forEach(({ finish }, i) => (tables.floats[4 * (first + count + 3 * i) + 3] = densities[finish]));
  const strength = total / world.size ** 2;
  return { entry: { ...blank, kind: LIGHT_KIND.emitters, table: [first, count, 0], strength }, densities };
}

export function lightTable(world: World, tables: Records, blur: number): LightTable {
  const emitters = emittersOf(world, tables, blur);
  const entries = [...world.lights.map((light) => entryOf(light, world, tables)), emitters.entry].filter(
    (entry): entry is Entry => !!entry && entry.strength > 0,
  );
  // The root evens the chances out, since a weak light is all that there is in a strong one's shadow.
  const total = entries.reduce((sum, { strength }) => sum + Math.sqrt(strength), 0);
  const chanceOf = (entry?: Entry): number => (entry ? Math.sqrt(entry.strength) / total : 0);
  let cumulative = 0;
  const ambient = world.lights.filter((light) => light.kind === 'ambient');
  const seen = ambient.filter(({ visible }) => visible);
  const sum = (lights: typeof ambient, side: 'above' | 'below'): Vec3 =>
    lights.map((light) => light[side]).reduce(add, NONE);
  const hasBackground = world.lights.some(
    (light) => light.kind !== 'area' && 'visible' in light && light.visible,
  );
  return {
    lights: entries.map((entry) => ({
      ...entry,
      chance: chanceOf(entry),
      cumulative: (cumulative += chanceOf(entry)),
    })),
    densities: emitters.densities.map((density) => density * chanceOf(emitters.entry)),
    sky: {
      above: sum(ambient, 'above'),
      below: sum(ambient, 'below'),
      seenAbove: sum(seen, 'above'),
      seenBelow: sum(seen, 'below'),
      backdrop: Number(!hasBackground),
    },
  };
}
