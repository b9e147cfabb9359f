/** Checks of what `ti.ad` is given. */
import { OPTIONS, type Derivative } from '../../layout/components';
import { isRecord, product } from '../../layout/element-types';
import type { Region } from '../../layout/regions';
import { Field } from '../field';
import type { Session } from '../session';

/** The direction in which a parameter changes: as many numbers as it holds, flat or shaped as `fromArray` takes them. */
export type Seed = number | ArrayLike<unknown> | object;

function requireField(session: Session, field: unknown, role: string): asserts field is Field {
  if (!(field instanceof Field) || field.session !== session)
    throw new TypeError(`${role} must be a field of this session.`);
}

export function requireDerivative(session: Session, field: unknown, plane: Derivative, role: string): void {
  requireField(session, field, role);
  if (!field.components.some((component) => component.isTracked(plane)))
    throw new TypeError(`${role} has no ${plane}. Make it with { ${OPTIONS[plane]}: true }.`);
}

export const countOf = (field: Field): number => product(field.shape) * field.components.length;

/** Gives what writes the seed, so that nothing is changed until all seeds are known to be sound. */
export function seeding(param: Field, seed: Seed | undefined): () => Promise<void> {
  const count = countOf(param);
  if (seed === undefined && count > 1)
    throw new TypeError(
      `A param of ${count} numbers needs a seed, which says how fast each of them changes.`,
    );
  if (isRecord(param.elementType)) return () => param.dual.fromArray(seed);
  const numbers =
    typeof seed === 'object' ? Array.from(seed as ArrayLike<unknown>).flat(Infinity) : [seed ?? 1];
  if (numbers.length !== count || !numbers.every(Number.isFinite))
    throw new RangeError(
      `The seed must be ${count} finite ${count === 1 ? 'number' : 'numbers'}, as many as its param holds.`,
    );
  return () => param.dual.fromTypedArray(numbers as number[]);
}

/** The memory of some fields, which no others may share. */
export function wholeRegions(session: Session, fields: readonly Field[]): Region[] {
  for (const field of fields) requireField(session, field, 'Each item of scratch');
  const components = new Set(fields.flatMap((field) => field.components));
  for (const { node } of components) {
    if (node && !node.placed.every((neighbour) => components.has(neighbour)))
      throw new TypeError(
        'A scratch field is placed together with one that is not scratch. List both, or place them apart.',
      );
  }
  return [...new Set([...components].map((component) => component.region()))];
}
