export interface View {
  eye: vec3;
  right: vec3;
  up: vec3;
  back: vec3;
  /** In pixels. */
  size: ivec2;
  /** The width of a pixel, one metre in front of the eye. */
  pitch: f32;
  /** A pixel has 2 ^ shift samples each way. */
  shift: i32;
  /** The rows of pixels being drawn: the first, and how many. */
  band: ivec2;
}

/**
 * Where a sample's ray is, one metre in front of the eye, along `right` and `up`. Within a pixel no two
 * samples share a row or a column, which smooths level edges far better than a square grid does.
 */
export function sampleSlope(view: View, at: ivec2): vec2 {
  const last = (1 << view.shift) - 1;
  const spacing = 1.0 / f32(last + 1);
  const rook = (vec2(f32(at.y & last), f32(last - (at.x & last))) + 0.5) * spacing;
  return ((vec2(at) + rook) * spacing - 0.5 * vec2(view.size)) * vec2(view.pitch, -view.pitch);
}

/** Where the band keeps a sample. Layer 0 is what is opaque, layer 1 is liquid. */
export function sampleIndex(view: View, at: ivec2, layer: i32): i32 {
  const row = at.y + ((layer * view.band.y - view.band.x) << view.shift);
  return row * (view.size.x << view.shift) + at.x;
}
