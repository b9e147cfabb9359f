import {
  GROUP,
  typeMoved,
  type Access,
  type Address,
  type Atomic,
  type Block,
  type Buffer,
  type Load,
  type Store,
} from '../../ir/instructions';
import { walk } from '../../ir/traverse';
import { indices, primitive, type Primitive, type Scalar } from '../../ir/types';
import { assemble, LETTERS, operationText, reinterpret, typeName } from './expressions';

const capitalised = (word: string): string => word[0].toUpperCase() + word.slice(1);

/** One buffer as one shader sees it: an array of words, of atomic words, or of whole 4-vectors. */
export class BufferView {
  readonly written: boolean;
  private readonly atomic: boolean;
  private readonly element: Primitive;

  constructor(
    readonly buffer: Buffer,
    readonly name: string,
    accesses: readonly Access[],
  ) {
    const atomics = accesses.filter((access) => access.op === 'atomic');
    this.atomic = atomics.length > 0;
    this.written = accesses.some(({ op }) => op !== 'load');
    const scalars = new Set<Scalar>(
      (this.atomic ? atomics : accesses).map((access) => typeMoved(access).scalar),
    );
    if (this.atomic) scalars.delete('f32');
    const inFours =
      !this.atomic &&
      buffer.layout === 'packed' &&
      buffer.words % 4 === 0 &&
      accesses.every((access) => typeMoved(access).lanes === 4 && access.offset % 4 === 0);
    this.element = primitive(scalars.size === 1 ? [...scalars][0] : 'u32', inFours ? 4 : 1);
  }

  get arrayType(): string {
    const { buffer, element } = this;
    const item = this.atomic ? `atomic<${element.scalar}>` : typeName(element);
    return buffer.space === 'field'
      ? `array<${item}>`
      : `array<${item}, ${(buffer.length * buffer.words) / element.lanes}>`;
  }

  /** The array's items that hold a value of `lanes` lanes. */
  private places({ offset }: Address, index: string, lanes: number): string[] {
    const { name, buffer, element } = this;
    // Word by word, since threads that reach the same word of different elements then use different banks.
    if (buffer.space === 'block' && element.lanes === 1) {
      return indices(lanes).map((lane) => {
        const plane = (offset + lane) * buffer.length;
        return `${name}[${index}${plane ? ` + ${plane}` : ''}]`;
      });
    }
    const grouped = buffer.layout === 'grouped';
    const stride = buffer.words / element.lanes;
    const scaled = stride === 1 ? index : `${index} * ${stride}`;
    const first = grouped ? `(${index} & -${GROUP}) * ${stride} + (${index} & ${GROUP - 1})` : scaled;
    return indices(lanes / element.lanes).map((lane) => {
      const extra = (offset / element.lanes + lane) * (grouped ? GROUP : 1);
      return `${name}[${first}${extra ? ` + ${extra}` : ''}]`;
    });
  }

  private lanesOf(value: string, type: Primitive): string[] {
    return type.lanes === this.element.lanes
      ? [value]
      : indices(type.lanes).map((lane) => `${value}.${LETTERS[lane]}`);
  }

  load(load: Load, index: string): string {
    const { type } = load;
    const items = this.places(load, index, type.lanes).map((place) =>
      this.atomic ? `atomicLoad(&${place})` : place,
    );
    const raw = items.length === 1 ? items[0] : assemble(primitive(this.element.scalar, type.lanes), items);
    return reinterpret(raw, this.element.scalar, type);
  }

  store(store: Store, index: string, value: string): string[] {
    const type = typeMoved(store);
    const lanes = this.lanesOf(value, type).map((lane) => reinterpret(lane, type.scalar, this.element));
    return this.places(store, index, type.lanes).map((place, at) =>
      this.atomic ? `atomicStore(&${place}, ${lanes[at]});` : `${place} = ${lanes[at]};`,
    );
  }

  /** Statements that leave the old value in the variable `result`. WebGPU has no float atomics, so those retry. */
  update(atomic: Atomic, [index, value, expected]: readonly string[], result: string): string[] {
    const { operation, type } = atomic;
    const { element } = this;
    const single = primitive(type.scalar);
    const [lanes, results] = [this.lanesOf(value, type), this.lanesOf(result, type)];
    return this.places(atomic, index, type.lanes).flatMap((place, at) => {
      if (operation === 'replace') {
        // The exchange may fail for no reason, which is not to be taken for success.
        const [from, to] = [expected, value].map((text) => reinterpret(text, type.scalar, element));
        return [
          'loop {',
          `  let outcome = atomicCompareExchangeWeak(&${place}, ${from}, ${to});`,
          `  ${result} = ${reinterpret('outcome.old_value', element.scalar, single)};`,
          `  if (outcome.exchanged || ${result} != ${expected}) { break; }`,
          '}',
        ];
      }
      if (single === element)
        return `${results[at]} = atomic${capitalised(operation)}(&${place}, ${lanes[at]});`;
      const combined = operationText(operation, single, type.scalar, [results[at], lanes[at]]);
      return [
        'loop {',
        `  let seen = atomicLoad(&${place});`,
        `  ${results[at]} = ${reinterpret('seen', element.scalar, single)};`,
        `  if (atomicCompareExchangeWeak(&${place}, seen, ${reinterpret(combined, type.scalar, element)}).exchanged) { break; }`,
        '}',
      ];
    });
  }
}

export function viewsOf(code: Block, nameOf: (hint: string) => string): Map<Buffer, BufferView> {
  const accesses = new Map<Buffer, Access[]>();
  walk(code, (instruction) => {
    if (!('buffer' in instruction)) return;
    if (!accesses.has(instruction.buffer)) accesses.set(instruction.buffer, []);
    accesses.get(instruction.buffer)!.push(instruction);
  });
  return new Map(
    [...accesses].map(([buffer, list]) => [buffer, new BufferView(buffer, nameOf(buffer.name), list)]),
  );
}
