import { SCRATCH_WORDS } from '../frontend/scratch';
import { readWords } from '../frontend/words';
import { toBits } from '../ir/types';
import { computeType, scalarsOf, type ElementType } from '../layout/element-types';
import type { Listing } from '../runtime/compile';
import type { Kernel as DeviceKernel } from '../runtime/device';
import { Ndarray } from './field';
import { assemble, flatten, numberTypeOf, typedArray, type TypedArray } from './host-values';
import type { Session } from './session';
import {
  isKind,
  SCRATCH_TYPE,
  specialise,
  type Definition,
  type NdarrayType,
  type Specialised,
} from './specialise';

/* eslint-disable @typescript-eslint/no-explicit-any -- a kernel's types are only known once it is compiled */
export interface Kernel {
  /** Launches it, after all that was asked for before. Gives what it returns. */
  (...args: any[]): Promise<any>;
  /** The generated code. A kernel with templates or ndarrays needs arguments to say for which. */
  listing(...args: any[]): Promise<Listing>;
}

function wordsOf(type: ElementType, value: unknown, path: string): number[] {
  const numbers = flatten(type, value, path);
  return scalarsOf(type).flatMap((of, at) => {
    const scalar = computeType(of);
    return scalar.endsWith('64')
      ? [...new Uint32Array(typedArray(scalar, [numbers[at]]).buffer)]
      : toBits(scalar, Number(numbers[at]));
  });
}

/** A kernel for one choice of templates. */
class Variant {
  readonly loading: Promise<DeviceKernel>;
  private outcome: { kernel: DeviceKernel } | { error: unknown } | undefined;

  constructor(
    private readonly session: Session,
    private readonly code: Specialised,
    private readonly definition: Definition,
  ) {
    if (code.scratchLength > 0) code.fields.scratch = session.arena.field(SCRATCH_TYPE, code.scratchLength);
    this.loading = session.device.load(code.lowered, definition.options);
    this.loading.then(
      (kernel) => (this.outcome = { kernel }),
      (error: unknown) => (this.outcome = { error }),
    );
  }

  launch(args: readonly unknown[]): Promise<unknown> {
    const { session, code, definition } = this;
    const values: Record<string, object> = { ...code.fields };
    definition.parameters.forEach(({ name, type }, at) => {
      if (isKind(type, 'ndarray')) values[at] = (args[at] as Ndarray).shape;
      else if (!isKind(type, 'template')) values[at] = wordsOf(type, args[at], `${definition.name}(${name})`);
    });
    for (const [name, at] of code.ndarrays) values[name] = (args[at] as Ndarray).node.region('data').field;
    // The library's own kernels draw no random numbers, and leave the sequence alone.
    const seed = typeof definition.code === 'string' ? session.nextSeed() : 0;
    const run = async (): Promise<unknown> => {
      const outcome = this.outcome!;
      if ('error' in outcome) throw outcome.error;
      const gone = code.regions.find(({ disposed }) => disposed);
      if (gone) throw new Error(`The kernel '${definition.name}' uses '${gone.name}' after dispose().`);
      outcome.kernel.launch(values, seed);
      if (!code.result && !code.speaks) return undefined;
      return (await Promise.all([this.returned(), session.device.report()]))[0];
    };
    return session.queue.issue(run, this.outcome ? undefined : this.loading);
  }

  private async returned(): Promise<unknown> {
    const { result, fields } = this.code;
    if (!result) return undefined;
    const words = new Uint32Array(await fields.scratch.read());
    const numbers = scalarsOf(result.type).map((type, at) => {
      let next = SCRATCH_WORDS * (result.first + at);
      return readWords(computeType(type), () => words[next++]);
    });
    return assemble(result.type, () => numbers.shift()!);
  }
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
    if (!variants.has(key))
      variants.set(key, new Variant(session, specialise(session, definition, args), definition));
    return variants.get(key)!;
  };

  const launch = async (...args: unknown[]): Promise<unknown> => {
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
    let result: Promise<unknown>;
    try {
      const given = args.map((arg) => lent.get(arg) ?? arg);
      result = variantFor(given).launch(given);
      for (const [arg, array] of lent)
        pending.push(array.toTypedArray().then((values) => (arg as TypedArray).set(values as never)));
    } finally {
      for (const array of lent.values()) pending.push(array.dispose());
    }
    return (await Promise.all([result, ...pending]))[0];
  };

  // As in taichi.js, a kernel that can be compiled at once is, so that it sees its scope as it is now.
  if (!parameters.some(({ type }) => isKind(type, 'template') || isKind(type, 'ndarray'))) variantFor([]);
  return Object.assign(launch, {
    listing: async (...args: unknown[]) => (await variantFor(args).loading).listing(),
  });
}
