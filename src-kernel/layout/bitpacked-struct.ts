import { struct, wordsOf, type DataType, type StructType } from '../data-types';
import { member } from '../frontend/access';
import { builtin } from '../frontend/builtins/define';
import { hash } from '../frontend/builtins/random';
import { cast, coerce } from '../frontend/conversions';
import { HostFunction } from '../frontend/program';
import { data, type Term } from '../frontend/terms';
import { constant, type Builder } from '../ir/builder';
import type { Value } from '../ir/instructions';
import { u32 } from '../ir/types';
import { WordCodec } from './codecs';
import { BitpackedFields, Component } from './components';
import type { QuantType } from './element-types';

/** A struct with some members quantized, for the element of a field that a kernel is given. */
export interface BitpackedStruct {
  /** The members that are not quantized, and then the words that hold the others. */
  readonly stored: StructType;
  /** `(stored) => value`. */
  readonly decode: HostFunction;
  /** `(value, seed?) => stored`. With a seed, fixed-point numbers round at random, so that no small change is lost. */
  readonly encode: HostFunction;
}

const WORD_BITS = 32;
const DITHER_BITS = 16;

/** Rounds to a multiple of `scale`, up as often as the remainder says. Each `at` draws anew from the same bits. */
function dithered(b: Builder, value: Value, scale: number, bits: Value, at: number): Value {
  const mixed = b.compute('mul', bits, Math.imul(2 * at + 1, 0x9e3779b9));
  const drawn = b.convert(b.bitcast(b.compute('shr', mixed, WORD_BITS - DITHER_BITS), 'i32'), 'f32');
  const steps = b.compute('mul', value, 1 / scale);
  const below = b.compute('floor', steps);
  const chance = b.compute('add', b.compute('sub', steps, below), b.compute('mul', drawn, 2 ** -DITHER_BITS));
  return b.compute('mul', b.compute('add', below, b.compute('floor', chance)), scale);
}

/** Each component goes in the first word that has room. */
function fill(components: readonly Component[]): BitpackedFields[] {
  const words: BitpackedFields[] = [];
  for (const component of components) {
    const { digits, exponentBits } = component.type as QuantType;
    const roomy = words.find(({ room }) => room >= digits + exponentBits);
    const word = roomy ?? new BitpackedFields({ maxNumBits: WORD_BITS });
    if (!roomy) words.push(word);
    word.place({ components: [component] });
  }
  return words;
}

/** `formats` names members that are scalars or vectors. */
export function bitpackedStruct(
  members: Readonly<Record<string, DataType>>,
  formats: Readonly<Record<string, QuantType>>,
): BitpackedStruct {
  const plain = Object.entries(members).filter(([name]) => !(name in formats));
  const coded = Object.entries(members)
    .filter(([name]) => name in formats)
    .map(([name, type]) => ({
      name,
      type,
      components: Array.from({ length: wordsOf(type) }, () => new Component(formats[name])),
    }));
  const words = fill(coded.flatMap(({ components }) => components));
  const wordName = (at: number): string => `bits${at}`;
  const stored = struct(Object.fromEntries([...plain, ...words.map((_, at) => [wordName(at), u32])]));
  const key = JSON.stringify([members, formats]);

  const decode = builtin('decode', 1, (context, [value]) => {
    const b = context.builder;
    const codec = new WordCodec(b, constant(u32, 0));
    const number = (component: Component): Value => {
      const at = words.findIndex(({ components }) => components.includes(component));
      return codec.decode(coerce(context, member(context, value, wordName(at)), u32).parts[0], component);
    };
    const decoded = new Map<string, Term>([
      ...plain.map(([name]) => [name, member(context, value, name)] as const),
      ...coded.map(({ name, components }) => [name, data(b.concatenate(components.map(number)))] as const),
    ]);
    return coerce(context, { kind: 'record', members: decoded }, struct(members));
  });

  const encode = builtin('encode', [1, 2], (context, [value, seed]) => {
    const b = context.builder;
    const bits = seed && hash(b, coerce(context, cast(context, seed, 'u32'), u32).parts[0]);
    const numbers = new Map<Component, Value>();
    for (const { name, type, components } of coded) {
      const [vector] = coerce(context, member(context, value, name), type).parts;
      const { form, scale } = formats[name];
      components.forEach((component, lane) => {
        const number = b.lane(vector, lane);
        const isRandom = bits && form === 'fixed';
        numbers.set(component, isRandom ? dithered(b, number, scale, bits, numbers.size) : number);
      });
    }
    const codec = new WordCodec(b, constant(u32, 0));
    const encoded = ({ components }: BitpackedFields): Term =>
      data(codec.encode(constant(u32, 0), new Map(components.map((one) => [one, numbers.get(one)!]))));
    const all = new Map<string, Term>([
      ...plain.map(([name]) => [name, member(context, value, name)] as const),
      ...words.map((word, at) => [wordName(at), encoded(word)] as const),
    ]);
    return coerce(context, { kind: 'record', members: all }, stored);
  });

  return { stored, decode: new HostFunction(decode, key), encode: new HostFunction(encode, key) };
}
