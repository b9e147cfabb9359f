/** A kernel prints and fails by writing a message's number and values to the device's log. The text stays on the host. */
import { constant } from '../ir/builder';
import type { FieldBuffer, Value } from '../ir/instructions';
import { i32, indices, shortestF32, u32, type Primitive } from '../ir/types';
import type { Position } from './compile-error';
import type { Context } from './context';
import { membersOf, toData } from './conversions';
import { WORDS_PER_FIELD } from './lower';
import { describe, type Term } from './terms';
import { readWords, toWords } from './words';

/** Where things are in the log, in words. */
export const LOG = { failed: 0, stop: 1, used: 2, failure: 4, lines: 256, words: 65_536 } as const;

export interface Message {
  readonly position: Position;
  /** How many words of values follow its number. */
  readonly words: number;
  format(words: Uint32Array): string;
  print(line: string): void;
}

type Piece = string | Primitive;

function format(pieces: readonly Piece[], words: Uint32Array): string {
  let at = 0;
  const text = (piece: Piece): string => {
    if (typeof piece === 'string') return piece;
    const lanes = indices(piece.lanes).map(() => {
      const value = readWords(piece.scalar, () => words[at++]);
      return piece.scalar === 'f32'
        ? String(shortestF32(Number(value)))
        : String(piece.scalar === 'bool' ? value !== 0 : value);
    });
    return piece.lanes === 1 ? lanes[0] : `[${lanes.join(', ')}]`;
  };
  return pieces.map(text).join('');
}

export function separated<T>(groups: readonly (readonly T[])[], separator: string): (T | string)[] {
  return groups.flatMap<T | string>((group, at) => (at > 0 ? [separator, ...group] : group));
}

/** A term as text, and the values that are only known at run time. */
export function spell(context: Context, term: Term): (string | Value)[] {
  if (term.kind === 'number' || term.kind === 'literal') return [String(term.value)];
  if (term.kind === 'type') return [term.type.name];
  if (term.kind === 'list')
    return [
      '[',
      ...separated(
        term.items.map((item) => spell(context, item)),
        ', ',
      ),
      ']',
    ];
  const members = membersOf(term);
  if (members) {
    return [
      '{ ',
      ...separated(
        [...members].map(([name, item]) => [`${name}: `, ...spell(context, item)]),
        ', ',
      ),
      ' }',
    ];
  }
  if (term.kind !== 'data' && term.kind !== 'place') return [describe(term)];
  const { type, parts } = toData(context, term);
  return type.kind === 'matrix'
    ? [
        '[',
        ...separated(
          parts.map((part) => [part]),
          ', ',
        ),
        ']',
      ]
    : [...parts];
}

export class Reports {
  readonly messages: Message[] = [];
  readonly slot: number;
  /** Whether there is more to hear than that a layout is full, which can wait for the next read. */
  urgent = false;
  private readonly buffer: FieldBuffer;

  constructor(private readonly context: Context) {
    this.slot = context.reserve(WORDS_PER_FIELD + 1);
    this.buffer = { space: 'field', name: 'log', words: 1, layout: 'packed', slot: this.slot, rare: true };
  }

  private record(items: readonly (string | Value)[], most: number): Value[] {
    const { context } = this;
    const b = context.builder;
    const values = items.flatMap((item) => (typeof item === 'string' ? [] : toWords(b, item)));
    if (values.length >= most) context.fail(`A message holds fewer than ${most} numbers.`);
    const pieces = items.map((item) => (typeof item === 'string' ? item : item.type));
    const first: Value = { op: 'argument', type: u32, slot: this.slot + WORDS_PER_FIELD };
    const number = b.compute('add', first, this.messages.length);
    this.messages.push({
      position: context.site(''),
      words: values.length,
      // Bound, since a closure here would keep the whole compilation alive for as long as the device.
      format: format.bind(undefined, pieces),
      print: context.print,
    });
    return [number, ...values];
  }

  private store(index: Value, word: Value): void {
    this.context.builder.store({ buffer: this.buffer, offset: 0 }, index, word);
  }

  private combine(operation: 'add' | 'or', at: number, value: number): Value {
    return this.context.builder.atomic(
      operation,
      { buffer: this.buffer, offset: 0 },
      constant(i32, at),
      constant(u32, value),
    );
  }

  private load(at: number): Value {
    return this.context.builder.load({ buffer: this.buffer, offset: 0 }, constant(i32, at), u32);
  }

  print(items: readonly (string | Value)[]): void {
    const b = this.context.builder;
    this.urgent = true;
    const room = LOG.words - LOG.lines;
    // The count stops soon after the log is full, so that it cannot wrap.
    b.if(b.compute('le', this.load(LOG.used), room), () => {
      const words = this.record(items, room / 2);
      const start = b.convert(this.combine('add', LOG.used, words.length), 'i32');
      const store = (at: number): void => this.store(b.compute('add', start, LOG.lines + at), words[at]);
      b.if(b.compute('lt', start, room), () => store(0));
      b.if(b.compute('le', start, room - words.length), () => indices(words.length).slice(1).forEach(store));
    });
  }

  /** Only the first failure is kept. */
  fail(items: readonly (string | Value)[], urgent: boolean = true): void {
    const b = this.context.builder;
    this.urgent ||= urgent;
    b.if(b.compute('eq', this.combine('or', LOG.failed, 1), 0), () =>
      this.record(items, LOG.lines - LOG.failure).forEach((word, at) =>
        this.store(constant(i32, LOG.failure + at), word),
      ),
    );
  }

  /** Whether loops have been told to end, by `stop` or by the host. */
  stopped(): Value {
    return this.context.builder.compute('ne', this.load(LOG.stop), 0);
  }

  stop(): void {
    this.combine('or', LOG.stop, 1);
  }
}
