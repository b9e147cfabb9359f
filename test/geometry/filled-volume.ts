const SIDE = 40;

/** The volume that a solid's `contains` accepts, from one seeded point in each cell of a grid. */
export function filledVolume(solid) {
  const { min, max } = solid.bounds;
  let seed = 1;
  function coordinate(cell, axis) {
    seed = (seed * 48271) % 2147483647;
    const share = ((Math.floor(cell / SIDE ** axis) % SIDE) + seed / 2147483647) / SIDE;
    return min[axis] + share * (max[axis] - min[axis]);
  }
  let inside = 0;
  for (let cell = 0; cell < SIDE ** 3; cell++) {
    if (solid.contains(coordinate(cell, 0), coordinate(cell, 1), coordinate(cell, 2))) inside++;
  }
  return (inside / SIDE ** 3) * (max[0] - min[0]) * (max[1] - min[1]) * (max[2] - min[2]);
}
