import { Level } from './density.kernel';
import { shadeFlat } from './flat.kernel';
import { Lit, shadeGlass, shadeLiquid, shadeOpaque } from './shade.kernel';
import { Look, Sphere } from './spheres.kernel';
import { NOTHING, Sample } from './splat.kernel';
import { develop, filmic, Studio } from './studio.kernel';
import { sampleIndex, sampleSlope, View } from './view.kernel';

declare const FLAT: boolean;

/** Shades the pixels of a band, whose samples `splat` has filled. */
export function paint(
  spheres: Field<Sphere>,
  looks: Field<Look>,
  samples: Field<Sample>,
  density: Field<vec4>,
  levels: Field<Level>,
  volumes: Field<f32>,
  pixels: Field<u32>,
  pieces: Pieces,
  view: View,
  studio: Studio,
) {
  for (const inBand of ndrange(view.band.y, view.size.x)) {
    const set = { spheres, looks, density, levels, volumes, pieces, view, studio, size: studio.size };
    const pixel = ivec2(inBand.y, inBand.x + view.band.x);
    const side = 1 << view.shift;
    const [opaqueLit, liquidLit] = [Lit(), Lit()];
    let total = vec3(0.0);
    for (const inPixel of ndrange(side, side)) {
      const at = pixel * side + inPixel;
      const slope = sampleSlope(view, at);
      const stretch = sqrt(1.0 + dot(slope, slope));
      const ray = (slope.x * view.right + slope.y * view.up - view.back) / stretch;
      const [opaque, liquid] = [samples[sampleIndex(view, at, 0)], samples[sampleIndex(view, at, 1)]];
      if (FLAT) {
        total += filmic(shadeFlat(set, opaque.sphere === NOTHING ? liquid : opaque, ray));
        continue;
      }
      let seen = shadeOpaque(set, opaque, ray, stretch, opaqueLit);
      const toLiquid = liquid.sphere === NOTHING ? seen.w : bitcast(f32, liquid.depth) * stretch;
      if (toLiquid < seen.w) {
        const behind = vec4(shadeGlass(set, ray, toLiquid, seen.w, seen.xyz), seen.w);
        seen = vec4(shadeLiquid(set, liquid, ray, toLiquid, behind, liquidLit), toLiquid);
      }
      total += filmic(shadeGlass(set, ray, 0.0, seen.w, seen.xyz));
    }
    pixels[pixel.y * view.size.x + pixel.x] = develop(total / f32(side * side), pixel);
  }
}
