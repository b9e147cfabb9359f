import { probe, Probe } from '../../src-engine/geometry/shape.kernel';

function nearer(a: Probe, b: Probe): Probe {
  if (a.distance < b.distance) return a;
  return b;
}

function complement(a: Probe): Probe {
  return { distance: -a.distance, normal: -a.normal, velocity: a.velocity };
}

/** By De Morgan's laws, every operation is a union with some of its operands and its result turned inside out. */
export function booleanProbe(template, values, volumes: Field<f32>, p: vec3): Probe {
  let a = probe(template.a, values.a, volumes, p);
  let b = probe(template.b, values.b, volumes, p);
  if (values.senseA < 0.0) a = complement(a);
  if (values.senseB < 0.0) b = complement(b);
  const union = nearer(a, b);
  if (values.senseA < 0.0) return complement(union);
  return union;
}
