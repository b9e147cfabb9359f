import { lifted, ParticleBlock, vec } from './layout.kernel';

declare type Particle = Template;

/** A particle in metres and seconds. */
export interface Report {
  position: vec3;
  velocity: vec3;
  id: i32;
  source: i32;
}

export function report(
  particles: Grouped<Particle>,
  particleBlocks: Field<ParticleBlock>,
  reports: Field<Report>,
  blockCount: i32,
  cellSize: f32,
) {
  for (const b of blocks(blockCount)) {
    const { origin, start, end } = particleBlocks[b];
    for (const p of threads(start, end)) {
      const { x, v, id, source } = particles[p];
      reports[p] = {
        position: lifted(cellSize * (vec(origin) + x)),
        velocity: lifted(cellSize * v),
        id,
        source,
      };
    }
  }
}
