import { ti } from '../kernel/library';

export const BOTH = { needsGrad: true, needsDual: true };

/** A field of f32 that holds `values` and has both derivatives. */
export function varying(values) {
  const field = ti.field(ti.f32, Array.isArray(values) ? values.length : [], BOTH);
  field.fromArray(values);
  return field;
}

/** Makes kernels of texts, all with one scope. */
export const kernelsOver = (scope, ...texts) => texts.map((text) => ti.kernel(text, { scope }));
