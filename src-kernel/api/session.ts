import type * as ast from '@babel/types';
import { annotated } from '../frontend/annotations';
import { Context } from '../frontend/context';
import type { CompileOptions } from '../frontend/options';
import { parseFunction } from '../frontend/syntax';
import { Scope } from '../frontend/terms';
import { indices } from '../ir/types';
import { checkedType, isRecord, type ElementType } from '../layout/element-types';
import { LayoutNode, type LayoutOwner } from '../layout/node';
import { Arena } from '../layout/regions';
import type { Device } from '../runtime/device';
import { Autodiff } from './autodiff/autodiff';
import { Interceptor } from './autodiff/interceptor';
import { Field } from './field';
import { elementTypeOf } from './host-values';
import { createKernel, type Kernel } from './kernel';
import { library } from './library';
import { Ndarray } from './ndarray';
import { Queue } from './queue';
import { isKind, type ArgumentType } from './specialise';
import { Transfers } from './transfers';

export interface SessionOptions extends CompileOptions {
  /** The same seed and the same launches give the same `random()` numbers, on any back end. */
  readonly seed?: number;
}

export type Shape = number | readonly number[];

export interface DerivativeOptions {
  /** Gives it a `grad`, for reverse mode. */
  readonly needsGrad?: boolean;
  /** Gives it a `dual`, for forward mode. */
  readonly needsDual?: boolean;
}

export interface FieldOptions extends DerivativeOptions {
  /** The index of the first element. */
  readonly offset?: Shape;
  /** 'aos' keeps each element together, and 'soa' each member of a struct or component of a vector. */
  readonly layout?: 'aos' | 'soa';
  /** The axes from slowest to fastest in memory, such as 'ji'. */
  readonly order?: string;
  readonly name?: string;
}

export interface KernelOptions extends CompileOptions {
  /** By parameter. One that is neither here nor annotated in the text is an f32. */
  readonly types?: Readonly<Record<string, ArgumentType>>;
  /** Names that it can use, beyond those added to the session. */
  readonly scope?: Readonly<Record<string, unknown>>;
  /** What `this` is. */
  readonly owner?: object;
  /** For the profiler. */
  readonly name?: string;
  /** For errors. */
  readonly file?: string;
}

/** A function, or its text. */
export type KernelCode = string | ((...args: never[]) => unknown);

const AXES = 'ijklmnop';

function tracking<T extends Field>(field: T, { needsGrad, needsDual }: DerivativeOptions): T {
  const derivatives = [...(needsGrad ? [field.grad] : []), ...(needsDual ? [field.dual] : [])];
  for (const { components } of derivatives) for (const component of components) component.track();
  return field;
}

/** The fields and kernels of one user of a device. `ti.init` opens the one that `ti.field` and `ti.kernel` use. */
export class Session implements LayoutOwner {
  readonly options: SessionOptions;
  readonly arena: Arena;
  readonly root = new LayoutNode(this);
  readonly queue = new Queue();
  readonly transfers = new Transfers(this);
  readonly interceptor = new Interceptor(this);
  readonly ad = new Autodiff(this);
  /** How many kernels have been launched, which with the seed fixes the next random numbers. */
  launches = 0;
  private scope: Record<string, unknown> = {};

  constructor(
    readonly device: Device,
    options: SessionOptions = {},
  ) {
    this.options = { ...device.options, ...options };
    this.arena = new Arena(device);
  }

  /** Without a shape, the field is to be placed in a layout. */
  field(
    type: ElementType,
    shape?: Shape,
    { offset, layout = 'aos', order, name, ...needs }: FieldOptions = {},
  ): Field {
    const field = tracking(new Field(this, checkedType(type), name), needs);
    if (shape === undefined) return field;
    const sizes = [shape].flat();
    const axes =
      order === undefined ? indices(sizes.length) : [...order].map((letter) => AXES.indexOf(letter));
    if (String(axes.toSorted()) !== String(indices(sizes.length).sort()))
      throw new RangeError(
        `The order must name each of the axes '${AXES.slice(0, sizes.length)}' once, not '${order}'.`,
      );
    if (layout !== 'aos' && layout !== 'soa')
      throw new RangeError(`A layout is 'aos' or 'soa', not '${layout}'.`);
    const apart = isRecord(type)
      ? Object.keys(type.members).map((key) => field.member(key))
      : field.components.map((one) => ({ components: [one] }));
    for (const part of layout === 'soa' ? apart : [field])
      this.root
        .dense(
          axes,
          axes.map((axis) => sizes[axis]),
        )
        .place(part, { offset });
    return field;
  }

  ndarray(type: ElementType, shape: Shape, needs: DerivativeOptions = {}): Ndarray {
    return tracking(new Ndarray(this, checkedType(type), [shape].flat()), needs);
  }

  addToKernelScope(values: Readonly<Record<string, unknown>>): void {
    this.scope = { ...this.scope, ...values };
  }

  clearKernelScope(): void {
    this.scope = {};
  }

  /** Throws a CompileError at once, unless the kernel waits for templates or ndarrays. */
  kernel(
    code: KernelCode,
    { types = {}, scope, owner, name: given, file, ...options }: KernelOptions = {},
  ): Kernel {
    const name = given ?? ((typeof code === 'function' && code.name) || 'kernel');
    const source = { path: file ?? name, text: String(code) };
    const context = new Context(source);
    const parameters = parseFunction(source).params.map((param: ast.Node) =>
      context.at(source, param, () => {
        if (param.type !== 'Identifier') return context.fail("A kernel's parameter is a plain name.");
        const written = annotated(context, new Scope(source, library.scope), param.typeAnnotation);
        if (written?.kind === 'field')
          return context.fail('Pass a field as a template, or add it to the scope.');
        const type = Object.hasOwn(types, param.name)
          ? types[param.name]
          : written
            ? elementTypeOf(written)
            : 'f32';
        return {
          name: param.name,
          type: isKind(type, 'template') || isKind(type, 'ndarray') ? type : checkedType(type),
        };
      }),
    );
    const stray = Object.keys(types).find((key) => !parameters.some((parameter) => parameter.name === key));
    if (stray) throw new TypeError(`There is a type for '${stray}', which is not a parameter of '${name}'.`);
    return createKernel(this, {
      name,
      path: source.path,
      code: source.text,
      parameters,
      scope: { ...this.scope, ...scope },
      owner,
      options: { ...this.options, ...options },
    });
  }

  nextSeed(): number {
    return (Math.imul(this.options.seed ?? 0, 0x9e3779b1) + this.launches++) >>> 0;
  }

  deactivateAll(node: LayoutNode): Promise<void> {
    return this.transfers.deactivateAll(node);
  }

  /** Waits for all that has been asked for, and throws the first failure of a kernel. */
  sync(): Promise<void> {
    return this.queue.issue(() => this.device.sync());
  }

  /** Frees all its memory. The device stays open. */
  dispose(): Promise<void> {
    return this.queue.issue(() => this.arena.dispose());
  }
}
