import { lifted, ParticleBlock, vec } from './layout.kernel';

declare type Particle = Template;
declare type Report = Template;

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
      const particle = particles[p];
      const { x, v, id, source, attributes } = particle;
      const paint = particle?.color === undefined ? {} : { color: particle.color };
      reports[p] = {
        position: lifted(cellSize * (vec(origin) + x)),
        velocity: lifted(cellSize * v),
        id,
        source,
        attributes,
        ...paint,
      };
    }
  }
}
