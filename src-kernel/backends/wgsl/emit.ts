import type {
  Atomic,
  Block,
  Buffer,
  FieldBuffer,
  For,
  Instruction,
  Load,
  Value,
  Variable,
} from '../../ir/instructions';
import { walk } from '../../ir/traverse';
import { primitive } from '../../ir/types';
import type { Task } from '../../passes/split-tasks';
import { viewsOf, type BufferView } from './buffers';
import { firstClearings } from './clearings';
import {
  argumentText,
  constantText,
  LETTERS,
  needsRunTimeOperands,
  operationText,
  reinterpret,
  shuffleText,
  typeName,
} from './expressions';

const DEFAULT_GROUP_SIZE = 64;

export interface Shader {
  readonly code: string;
  /** Binding 0 is the arguments, and these follow in order. */
  readonly bindings: readonly { readonly buffer: FieldBuffer; readonly written: boolean }[];
  /** How many iterations one workgroup takes at a time. */
  readonly perGroup: number;
  readonly loop?: For;
}

class ShaderWriter {
  private readonly lines: string[] = [];
  private readonly names = new Map<Value | Variable, string>();
  private readonly views: Map<Buffer, BufferView>;
  private readonly groupSize: number;
  private readonly clearings: ReadonlySet<Instruction>;
  private count = 0;
  private depth = 1;
  /** All threads of a workgroup are running the same code, and must keep to the same values. */
  private inUnison = false;
  private broadcasts = false;
  /** What the threads have touched on their own since the last barrier, and whether they wrote it. */
  private readonly unsettled = new Map<Buffer, boolean>();

  constructor(
    private readonly task: Task,
    blockThreads: number | undefined,
  ) {
    const { body, loop } = task;
    this.views = viewsOf(loop ? [...body, loop] : body, (hint) => this.fresh(hint));
    this.clearings = firstClearings(loop?.blocks[0] ?? []);
    const asked = loop ? (loop.groupSize ?? DEFAULT_GROUP_SIZE) : 1;
    this.groupSize = loop?.schedule === 'blocks' ? (blockThreads ?? asked) : asked;
  }

  shader(title: string, argumentWords: number): Shader {
    const { body, loop } = this.task;
    const views = [...this.views.values()];
    for (const { buffer, name, arrayType } of views)
      if (buffer.space === 'private') this.line(`var ${name}: ${arrayType};`);
    this.block(body);
    if (loop) {
      this.inUnison = loop.schedule === 'blocks';
      if (this.inUnison) this.loop(loop, 'i32(group.x)', 'i32(groups.x)');
      else this.loop(loop, `i32(group.x * ${this.groupSize} + thread)`, `i32(groups.x * ${this.groupSize})`);
    }
    const fields = views.filter(({ buffer }) => buffer.space === 'field');
    const code = [
      `// ${title}`,
      `@group(0) @binding(0) var<uniform> args: array<vec4<u32>, ${Math.ceil(argumentWords / 4)}>;`,
      ...fields.map(
        ({ name, written, arrayType }, at) =>
          `@group(0) @binding(${at + 1}) var<storage, ${written ? 'read_write' : 'read'}> ${name}: ${arrayType};`,
      ),
      ...views
        .filter(({ buffer }) => buffer.space === 'block')
        .map(({ name, arrayType }) => `var<workgroup> ${name}: ${arrayType};`),
      ...(this.broadcasts ? ['var<workgroup> broadcast: vec4<u32>;'] : []),
      '',
      `@compute @workgroup_size(${this.groupSize})`,
      'fn main(@builtin(workgroup_id) group: vec3<u32>, @builtin(num_workgroups) groups: vec3<u32>,',
      '        @builtin(local_invocation_index) thread: u32) {',
      '  let zero = 0u;',
      ...this.lines,
      '}',
      '',
    ].join('\n');
    const bindings = fields.map(({ buffer, written }) => ({ buffer: buffer as FieldBuffer, written }));
    return { code, bindings, loop, perGroup: loop?.schedule === 'parallel' ? this.groupSize : 1 };
  }

  private fresh(hint: string): string {
    return `${hint.replace(/^[^a-z]+|\W/gi, '') || 'v'}_${this.count++}`;
  }

  private name(item: Value | Variable): string {
    if ('op' in item && item.op === 'constant') return constantText(item);
    if ('op' in item && item.op === 'argument') return argumentText(item);
    if (!this.names.has(item))
      this.names.set(item, 'name' in item ? this.fresh(item.name) : `v${this.count++}`);
    return this.names.get(item)!;
  }

  private line(...lines: string[]): void {
    for (const line of lines) this.lines.push('  '.repeat(this.depth) + line);
  }

  private braces(head: string, body: () => void): void {
    // Paths that may or may not be taken begin and end with nothing pending.
    if (this.inUnison) this.barrier();
    this.line(`${head} {`);
    this.depth++;
    body();
    if (this.inUnison) this.barrier();
    this.depth--;
    this.line('}');
  }

  private block(block: Block): void {
    for (const instruction of block) this.instruction(instruction);
  }

  private loop({ index, args, blocks }: For, offset?: string, stride: string = '1'): void {
    const [counter, start, end] = [index, ...args].map((value) => this.name(value));
    const first = offset ? `${start} + ${offset}` : start;
    this.braces(`for (var ${counter} = ${first}; ${counter} < ${end}; ${counter} += ${stride})`, () =>
      this.block(blocks[0]),
    );
  }

  private sharedLoop(loop: For): void {
    const emit = (): void => this.loop(loop, 'i32(thread)', String(this.groupSize));
    if (!this.clearings.has(loop)) return emit();
    const { index, args } = this.task.loop!;
    this.braces(`if (${this.name(index)} != ${this.name(args[0])} + i32(group.x))`, emit);
  }

  private barrier(): void {
    const spaces = [...this.unsettled.keys()].map(({ space }) => space);
    if (spaces.includes('block')) this.line('workgroupBarrier();');
    if (spaces.includes('field')) this.line('storageBarrier();');
    this.unsettled.clear();
  }

  /** Lets the threads go their own ways. They meet again only before code that depends on what they did. */
  private apart(instruction: Instruction, body: () => void): void {
    const touched = new Map<Buffer, boolean>();
    walk([instruction], (inner) => {
      if (!('buffer' in inner) || inner.buffer.space === 'private' || !this.views.get(inner.buffer)!.written)
        return;
      touched.set(inner.buffer, inner.op !== 'load' || touched.get(inner.buffer) === true);
    });
    const clashes = ([buffer, writes]: [Buffer, boolean]): boolean =>
      this.unsettled.has(buffer) && (writes || this.unsettled.get(buffer)!);
    if ([...touched].some(clashes)) this.barrier();
    this.inUnison = false;
    body();
    this.inUnison = true;
    for (const [buffer, writes] of touched) this.unsettled.set(buffer, writes);
  }

  /** One thread touches memory that changes, and tells the others what it found. */
  private onBehalfOfAll(access: Load | Atomic): void {
    const { type } = access;
    const own = { ...access };
    const bits = primitive('u32', type.lanes);
    this.broadcasts = true;
    this.apart(access, () =>
      this.braces('if (thread == 0)', () => {
        this.instruction(own);
        const padding = ', 0u'.repeat(4 - type.lanes);
        this.line(`broadcast = vec4<u32>(${reinterpret(this.name(own), type.scalar, bits)}${padding});`);
      }),
    );
    const found = `workgroupUniformLoad(&broadcast).${LETTERS.slice(0, type.lanes)}`;
    this.line(`let ${this.name(access)} = ${reinterpret(found, 'u32', type)};`);
  }

  private atRunTime(text: string): string {
    const name = `v${this.count++}`;
    this.line(`let ${name} = ${text};`);
    return name;
  }

  private instruction(instruction: Instruction): void {
    if (this.inUnison && 'buffer' in instruction && instruction.buffer.space !== 'private') {
      if (instruction.op === 'store') {
        return this.apart(instruction, () =>
          this.braces('if (thread == 0)', () => this.instruction(instruction)),
        );
      }
      if (this.views.get(instruction.buffer)!.written) return this.onBehalfOfAll(instruction);
    }
    const args = instruction.args.map((arg) => this.name(arg));
    const define = (value: Value, text: string): void => this.line(`let ${this.name(value)} = ${text};`);
    switch (instruction.op) {
      case 'compute': {
        const operands = needsRunTimeOperands(instruction) ? args.map((arg) => this.atRunTime(arg)) : args;
        const { operation, type } = instruction;
        return define(instruction, operationText(operation, type, instruction.args[0].type.scalar, operands));
      }
      case 'shuffle':
        return define(instruction, shuffleText(instruction, args));
      case 'get':
        return define(instruction, this.name(instruction.variable));
      case 'assign':
        return this.line(
          `${instruction.declares ? 'var ' : ''}${this.name(instruction.variable)} = ${args[0]};`,
        );
      case 'load':
        return define(instruction, this.views.get(instruction.buffer)!.load(instruction, args[0]));
      case 'store':
        return this.line(...this.views.get(instruction.buffer)!.store(instruction, args[0], args[1]));
      case 'atomic': {
        const result = this.name(instruction);
        this.line(`var ${result}: ${typeName(instruction.type)};`);
        return this.line(...this.views.get(instruction.buffer)!.update(instruction, args, result));
      }
      case 'if': {
        const [then, otherwise] = instruction.blocks;
        this.braces(`if (${args[0]})`, () => this.block(then));
        if (otherwise.length > 0) this.braces('else', () => this.block(otherwise));
        return;
      }
      case 'for':
        if (instruction.schedule === 'serial') return this.loop(instruction);
        return this.apart(instruction, () => this.sharedLoop(instruction));
      case 'while':
        return this.braces(`while (${this.name(instruction.running)})`, () =>
          this.block(instruction.blocks[0]),
        );
      case 'perLane':
        return this.block(instruction.blocks[0]);
    }
  }
}

export function emitShader(task: Task, title: string, argumentWords: number, blockThreads?: number): Shader {
  return new ShaderWriter(task, blockThreads).shader(title, argumentWords);
}
