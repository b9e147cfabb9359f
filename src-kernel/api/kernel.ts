import type { Listing } from '../runtime/compile';
import { numberTypeOf, type TypedArray } from './host-values';
import { Ndarray } from './ndarray';
import type { Session } from './session';
import { isKind, type Definition, type NdarrayType } from './specialise';
import { Call, Variant } from './variant';

/* eslint-disable @typescript-eslint/no-explicit-any -- a kernel's types are only known once it is compiled */
export interface Kernel {
  /** Launches it, after all that was asked for before. Gives what it returns. */
  (...args: any[]): Promise<any>;
  /** Takes the gradients of what it writes back to those of what it reads, at the fields' present values. */
  grad(...args: any[]): Promise<void>;
  /** The generated code. A kernel with templates or ndarrays needs arguments to say for which. */
  listing(...args: any[]): Promise<Listing>;
}

const identities = new WeakMap<object, number>();
let identityCount = 0;

/** Equal for templates that compile alike: arrays by their items, and other objects by identity. */
function templateKey(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(templateKey)}]`;
  if (Object(value) !== value) return `${typeof value} ${JSON.stringify(String(value))}`;
  if (!identities.has(value as object)) identities.set(value as object, identityCount++);
  return `#${identities.get(value as object)}`;
}

function ndarrayKey(session: Session, { dtype, ndim }: NdarrayType, value: unknown, path: string): string {
  if (!(value instanceof Ndarray) || value.session !== session)
    throw new TypeError(`${path} needs an ndarray of this session, or a typed array.`);
  const [own, dimensions] = [JSON.stringify(value.elementType), value.shape.length];
  if (dtype && JSON.stringify(dtype) !== own)
    throw new TypeError(`${path} needs an ndarray of ${JSON.stringify(dtype)}, not of ${own}.`);
  if (ndim !== undefined && ndim !== dimensions)
    throw new TypeError(`${path} needs an ndarray of ${ndim} dimensions, not of ${dimensions}.`);
  return `${own} ${dimensions}`;
}

export function createKernel(session: Session, definition: Definition): Kernel {
  const { name, parameters } = definition;
  const variants = new Map<string, Variant>();
  const variantFor = (args: readonly unknown[]): Variant => {
    const keys = parameters.map(({ name: own, type }, at) => {
      if (isKind(type, 'template')) return templateKey(args[at]);
      return isKind(type, 'ndarray')
        ? `${ndarrayKey(session, type, args[at], `${name}(${own})`)} ${args.indexOf(args[at])}`
        : '';
    });
    const key = keys.join('|');
    if (!variants.has(key)) variants.set(key, new Variant(session, definition, args));
    return variants.get(key)!;
  };

  const launch = async <T>(args: readonly unknown[], run: (call: Call) => Promise<T>): Promise<T> => {
    if (args.length !== parameters.length)
      throw new TypeError(`'${name}' takes ${parameters.length} arguments, and is given ${args.length}.`);
    // A typed array is lent: copied in before the kernel, and back after it.
    const lent = new Map<unknown, Ndarray>();
    const pending: Promise<unknown>[] = [];
    args.forEach((arg, at) => {
      const type = isKind(parameters[at].type, 'ndarray') && !lent.has(arg) && numberTypeOf(arg);
      if (!type) return;
      lent.set(arg, session.ndarray(type, (arg as TypedArray).length));
      pending.push(lent.get(arg)!.fromTypedArray(arg as TypedArray));
    });
    let result: Promise<T>;
    try {
      const given = args.map((arg) => lent.get(arg) ?? arg);
      result = run(new Call(variantFor(given), given));
      for (const [arg, array] of lent)
        pending.push(array.toTypedArray().then((values) => (arg as TypedArray).set(values as never)));
    } finally {
      for (const array of lent.values()) pending.push(session.interceptor.disposeLater(array));
    }
    return (await Promise.all([result, ...pending]))[0];
  };

  // As in taichi.js, a kernel that can be compiled at once is, so that it sees its scope as it is now.
  if (!parameters.some(({ type }) => isKind(type, 'template') || isKind(type, 'ndarray')))
    void variantFor([]).load();
  const { interceptor } = session;
  return Object.assign(
    (...args: unknown[]) => interceptor.watch(launch(args, (call) => interceptor.launch(call))),
    {
      grad: (...args: unknown[]) =>
        interceptor.watch(launch(args, (call) => interceptor.launchAdjoint(call))),
      listing: async (...args: unknown[]) => (await variantFor(args).load()).listing(),
    },
  );
}
