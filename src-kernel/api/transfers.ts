/** Moves numbers between the host and fields: as bytes where a field is laid out as the host's array is, else by a kernel. */
import { builtin } from '../frontend/builtins/define';
import { nothing } from '../frontend/terms';
import type { Derivative } from '../layout/components';
import { product } from '../layout/element-types';
import type { LayoutNode } from '../layout/node';
import type { Region } from '../layout/regions';
import { readNow, zeroWords, type Storage } from '../runtime/field';
import type { Field } from './field';
import { arrayTypes, type TypedArray } from './host-values';
import { createKernel, type Kernel } from './kernel';
import { Ndarray } from './ndarray';
import type { Session } from './session';
import type { ArgumentType } from './specialise';
import { programs } from './transfer-programs';

/** The region that holds just these elements' numbers in order, in whole words, if one does. */
function plainRegion(
  field: Field,
  first: number,
  count: number,
): { region: Region; start: number; words: number } | undefined {
  const { node, components } = field;
  const { digits, type } = components[0];
  const bits = digits * components.length;
  const isPlain =
    node.kind === 'dense' &&
    node.path.length === 1 &&
    node.axes.every((axis, at) => axis === node.indexAxes[at]) &&
    typeof type === 'string' &&
    node.packing.bits === bits &&
    components.every((component, at) => component.node === node && component.bit === at * digits);
  const isAligned = (first * bits) % 32 === 0 && ((count * bits) % 32 === 0 || first + count === node.size);
  if (!isPlain || !isAligned) return undefined;
  const region = components[0].region(field.name);
  return { region, start: region.base + (first * bits) / 32, words: Math.ceil((count * bits) / 32) };
}

const kindOf = (field: Field): ArgumentType => ({ kind: field instanceof Ndarray ? 'ndarray' : 'template' });

export class Transfers {
  private readonly kernels = new Map<string, Kernel>();

  constructor(private readonly session: Session) {}

  private run(
    name: keyof typeof programs,
    types: readonly ArgumentType[],
    ...args: unknown[]
  ): Promise<void> {
    const key = name + JSON.stringify(types);
    if (!this.kernels.has(key)) {
      const code = builtin(name, types.length, (context, terms) => {
        programs[name](context, terms);
        return nothing;
      });
      const parameters = types.map((type, at) => ({ name: at === 0 ? 'field' : 'value', type }));
      const options = { optimise: this.session.options.optimise };
      this.kernels.set(
        key,
        createKernel(this.session, { name, path: name, code, parameters, scope: {}, options }),
      );
    }
    return this.kernels.get(key)!(...args);
  }

  /** Acts on a region's memory in its turn. */
  private touch<T>(region: Region, act: (storage: Storage) => T | Promise<T>): Promise<T> {
    return this.session.queue.issue(() => {
      if (region.disposed) throw new Error('A field is used after dispose().');
      return act(region.field.storage);
    });
  }

  /** A copy of a whole region. */
  save(region: Region): Promise<Uint32Array> {
    return this.touch(region, (storage) => storage.read(region.size, region.base));
  }

  /** Puts back what `save` gave, or else zeros. */
  restore(region: Region, words?: Uint32Array): Promise<void> {
    return this.touch(region, (storage) =>
      words ? storage.write(region.base, words) : zeroWords(storage, region.base, region.size),
    );
  }

  /** Sets every grad, or every dual, to zero. */
  async clearPlane(plane: Derivative): Promise<void> {
    const regions = [...this.session.arena.shadows].filter((region) => region.plane === plane);
    // One may be waiting its turn to be disposed of.
    await this.session.queue.issue(() => {
      for (const { field, base, size, disposed } of regions)
        if (!disposed) zeroWords(field.storage, base, size);
    });
  }

  /** All of a field's numbers, on the CPU back end, while the queue is idle and if it has been read before. */
  readNow(field: Field): TypedArray {
    const count = product(field.shape);
    const [length, type] = [count * field.components.length, field.numberType];
    const plain = plainRegion(field, 0, count);
    if (plain)
      return new arrayTypes[type](
        readNow(plain.region.field.storage, plain.words, plain.start).buffer,
        0,
        length,
      );
    const staging = this.session.ndarray(type, length);
    void this.stage('read', field, staging, 0, count);
    const values = this.readNow(staging);
    void staging.dispose();
    return values;
  }

  private stage(
    name: 'read' | 'write',
    field: Field,
    staging: Ndarray,
    first: number,
    count: number,
  ): Promise<void> {
    return this.run(name, [kindOf(field), kindOf(staging), 'i32', 'i32'], field, staging, first, count);
  }

  async read(field: Field, first: number, count: number): Promise<TypedArray> {
    const { interceptor } = this.session;
    interceptor.requireSettled();
    const [length, type] = [count * field.components.length, field.numberType];
    const plain = plainRegion(field, first, count);
    if (plain) {
      const [words] = await this.touch(plain.region, (storage) =>
        Promise.all([storage.read(plain.words, plain.start), this.session.device.report()]),
      );
      return new arrayTypes[type](words.buffer, 0, length);
    }
    const staging = this.session.ndarray(type, length);
    const [, values] = await Promise.all([
      interceptor.unrecorded(() => this.stage('read', field, staging, first, count)),
      this.read(staging, 0, length),
      staging.dispose(),
    ]);
    return values;
  }

  /** `values` is of the field's type, and is not changed afterwards. */
  async write(field: Field, first: number, values: TypedArray): Promise<void> {
    const count = values.length / field.components.length;
    const { interceptor } = this.session;
    interceptor.requireSettled();
    // Until a kernel has used the field, this only sets an input. Afterwards it is a step like any other.
    const isStep = interceptor.hasSeen(field);
    const plain = !isStep && plainRegion(field, first, count);
    if (plain) {
      const isWhole = values.byteLength % 4 === 0;
      const words = isWhole ? new Uint32Array(values.buffer) : new Uint32Array(plain.words);
      if (!isWhole) new Uint8Array(words.buffer).set(new Uint8Array(values.buffer));
      return this.touch(plain.region, (storage) => storage.write(plain.start, words));
    }
    const staging = this.session.ndarray(field.numberType, values.length);
    const write = (): Promise<void> => this.stage('write', field, staging, first, count);
    await Promise.all([
      this.write(staging, 0, values),
      isStep ? write() : interceptor.unrecorded(write),
      interceptor.disposeLater(staging),
    ]);
  }

  fill(field: Field, value: unknown): Promise<void> {
    const fill = (): Promise<void> => this.run('fill', [kindOf(field), field.elementType], field, value);
    return this.session.interceptor.hasSeen(field) ? fill() : this.session.interceptor.unrecorded(fill);
  }

  copy(to: Field, from: Field): Promise<void> {
    return this.run('copyFrom', [kindOf(to), kindOf(from)], to, from);
  }

  async deactivateAll(node: LayoutNode): Promise<void> {
    // The root gains trees as time goes on, so it has no kernel of its own.
    const tops = node.kind === 'root' ? node.children.filter(hasSparseNodes) : [node];
    await Promise.all(tops.map((top) => this.run('deactivateAll', [{ kind: 'template' }], top)));
  }
}

const hasSparseNodes = (node: LayoutNode): boolean => node.isSparse || node.children.some(hasSparseNodes);
