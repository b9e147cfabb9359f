import type * as ast from '@babel/types';
import { signature, struct, type DataType } from '../data-types';
import type { Layout } from '../ir/instructions';
import type { Context } from './context';
import { coerce, toType } from './conversions';
import { describe, type Scope, type Term } from './terms';

export interface FieldType {
  readonly kind: 'field';
  readonly element: DataType;
  readonly layout: Layout;
}

type Annotation = ast.TypeAnnotation | ast.TSTypeAnnotation | ast.Noop | null | undefined;

const layouts: ReadonlyMap<string, Layout> = new Map([
  ['Field', 'packed'],
  ['Grouped', 'grouped'],
]);

export function lookUp(context: Context, scope: Scope, name: string): Term {
  const binding = scope.find(name) ?? context.failUnknown(`'${name}' is not defined.`, name, scope.names());
  return binding.resolve(context);
}

export function structOf(
  context: Context,
  scope: Scope,
  members: readonly ast.TSTypeElement[],
  name?: string,
): DataType {
  if (members.length === 0) context.fail('A struct needs a member.');
  const types = members.map((member) =>
    context.at(scope.file, member, () => {
      if (
        member.type === 'TSPropertySignature' &&
        member.key.type === 'Identifier' &&
        member.typeAnnotation
      ) {
        return [member.key.name, dataTypeOf(context, scope, member.typeAnnotation.typeAnnotation)] as const;
      }
      return context.fail("A struct's member is written `name: type`.");
    }),
  );
  return struct(Object.fromEntries(types), name);
}

export function dataTypeOf(context: Context, scope: Scope, node: ast.TSType): DataType {
  return context.at(scope.file, node, () => {
    if (node.type === 'TSTypeLiteral') return structOf(context, scope, node.members);
    if (node.type === 'TSBooleanKeyword') return toType(context, lookUp(context, scope, 'bool'));
    if (node.type === 'TSTupleType' && node.elementTypes.length > 0) {
      return struct(node.elementTypes.map((item) => dataTypeOf(context, scope, item as ast.TSType)));
    }
    if (node.type !== 'TSTypeReference' || node.typeName.type !== 'Identifier') {
      return context.fail('Expected a kernel type, such as f32, i32, vec3, mat3 or an interface.');
    }
    return toType(context, lookUp(context, scope, node.typeName.name));
  });
}

/** Nothing where the annotation is absent or only describes a template: `number`, `void`, a function, an array. */
export function annotated(
  context: Context,
  scope: Scope,
  annotation: Annotation,
): DataType | FieldType | undefined {
  if (annotation?.type !== 'TSTypeAnnotation') return undefined;
  const node = annotation.typeAnnotation;
  if (
    ['TSNumberKeyword', 'TSStringKeyword', 'TSVoidKeyword', 'TSFunctionType', 'TSArrayType'].includes(
      node.type,
    )
  ) {
    return undefined;
  }
  if (node.type === 'TSTypeReference' && node.typeName.type === 'Identifier') {
    if (node.typeName.name === 'Template') return undefined;
    const layout = layouts.get(node.typeName.name);
    const element = node.typeParameters?.params[0];
    if (layout && element) return { kind: 'field', layout, element: dataTypeOf(context, scope, element) };
  }
  return dataTypeOf(context, scope, node);
}

/** The term as the annotated type. A place of that very type stays a place. */
export function conform(context: Context, term: Term, type: DataType | FieldType | undefined): Term {
  if (!type) return term;
  if (type.kind === 'field') {
    if (term.kind === 'buffer' && signature(term.element) === signature(type.element)) return term;
    return context.fail(`Expected a field of ${type.element.name}, but this is ${describe(term)}.`);
  }
  return term.kind === 'place' && signature(term.type) === signature(type)
    ? term
    : coerce(context, term, type);
}
