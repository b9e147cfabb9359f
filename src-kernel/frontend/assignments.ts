import type * as ast from '@babel/types';
import type { AtomicOperation } from '../ir/instructions';
import { itemsOf } from './access';
import { apply, binary, requireWhole } from './arithmetic';
import type { Context } from './context';
import { coerce } from './conversions';
import { lowerExpression } from './expressions';
import { read, update, write } from './places';
import { describe, type Data, type Place, type Scope, type Term } from './terms';

const atomicOperators: ReadonlyMap<string, AtomicOperation> = new Map([
  ['+', 'add'],
  ['-', 'add'],
  ['&', 'and'],
  ['|', 'or'],
  ['^', 'xor'],
]);

export function toPlace(context: Context, term: Term): Place {
  if (term.kind === 'place') return term;
  return context.fail(
    `Cannot change ${describe(term)}, which is not a variable or part of a field. Declare it with 'let'.`,
  );
}

function targetOf(context: Context, scope: Scope, node: ast.Node): Place {
  return context.at(scope.file, node, () => {
    if (node.type === 'Identifier' && scope.find(node.name)?.fixed) {
      context.fail(`'${node.name}' is a constant. Declare it with 'let' to change it.`);
    }
    return toPlace(context, lowerExpression(context, scope, node));
  });
}

/** Combines a value into a place, atomically where threads share it, and yields the old value. */
export function combine(context: Context, operation: AtomicOperation, place: Place, value: Term): Data {
  const { type } = place;
  if (type.kind === 'struct')
    return context.fail(`Cannot do arithmetic on ${type.name}. Name one of its members.`);
  const onBits = operation === 'and' || operation === 'or' || operation === 'xor';
  if (onBits) requireWhole(context, `'${operation}'`, [place]);
  else if (type.scalar === 'bool') context.fail('Cannot do arithmetic on a boolean.');
  return update(context, operation, place, coerce(context, value, type));
}

/** `target operator= value`, where the operator is '' for a plain assignment. Yields the old and new values. */
export function assign(
  context: Context,
  scope: Scope,
  target: ast.Node,
  operator: string,
  value: Term,
): { before?: Term; after: Term } {
  if (target.type === 'ArrayPattern') {
    const items = itemsOf(context, value) ?? [];
    target.elements.forEach((item, at) => {
      if (item)
        assign(
          context,
          scope,
          item,
          '',
          items[at] ?? context.fail(`There is no item ${at} in ${describe(value)}.`),
        );
    });
    return { after: value };
  }
  const place = targetOf(context, scope, target);
  const atomic = atomicOperators.get(operator);
  if (atomic) {
    const operand = operator === '-' ? apply(context, 'neg', [coerce(context, value, place.type)]) : value;
    const before = combine(context, atomic, place, operand);
    return { before, after: binary(context, operator, before, value) };
  }
  const after = coerce(
    context,
    operator ? binary(context, operator, read(context, place), value) : value,
    place.type,
  );
  write(context, place, after);
  return { after };
}
