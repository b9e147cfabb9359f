import { CodeError, withoutComments } from '../../src-engine/code/channels';
import { compileUserCode } from '../../src-engine/code/user-code';
import { STANDARD_PROPERTIES } from '../../src-engine/formats/particle-ply';
import { defineNode } from '../../src-engine/graph/node';
import { code, menu, type CodeWord } from '../../src-engine/graph/params';

const MOST_ATTRIBUTES = 16;

const words: readonly CodeWord[] = [
  { name: 'P', type: 'vec3', writable: true, help: 'Position, in metres.' },
  { name: 'v', type: 'vec3', writable: true, help: 'Velocity, in m/s.' },
  { name: 'Cd', type: 'vec3', writable: true, help: 'Colour: sRGB, 0 to 1.' },
  { name: 'dead', type: 'bool', writable: true, help: 'Set it to remove the particle.' },
  {
    name: 'attr',
    type: 'struct',
    writable: true,
    help: 'Numbers of your own, such as `attr.heat`. They start at 0 and reach the exports.',
  },
  { name: 'id', type: 'i32', help: 'Stays with the particle for life.' },
  { name: 'material', type: 'i32', help: 'The number of its material, as in the PLY.' },
  { name: 'age', type: 'f32', help: 'Seconds since it was emitted.' },
  { name: 'time', type: 'f32', help: "Seconds since the timeline's first frame." },
  { name: 'dt', type: 'f32', help: 'The length of the substep, in seconds; 0 at emission.' },
];

const EXAMPLE = `// Colour by speed, and remember the top speed.
const speed = length(v);
attr.topSpeed = max(attr.topSpeed, speed);
Cd = mix(chv('slow', [0.1, 0.35, 0.85]), chv('fast', [1, 1, 1]), saturate(speed / ch('range', 3)));`;

function attributesIn(text: string): string[] {
  const names = new Set<string>();
  for (const { 1: name, index } of withoutComments(text).matchAll(/(?<![\w$.])attr\s*\.\s*([a-zA-Z]\w*)/g)) {
    if (STANDARD_PROPERTIES.includes(name) || name in Object.prototype) {
      throw CodeError.at(text, index, `The name "${name}" is taken. Choose another.`);
    }
    if (names.add(name).size > MOST_ATTRIBUTES) {
      throw CodeError.at(text, index, `A wrangle may have at most ${MOST_ATTRIBUTES} attributes.`);
    }
  }
  return [...names];
}

function source(body: string, attributes: readonly string[]): string {
  const member = (name: string): string => (name === 'attr' ? 'attributes' : name);
  const typeOf = ({ name, type }: CodeWord): string =>
    name === 'attr'
      ? `{ $spare: f32; ${attributes.map((attribute) => `${attribute}: f32;`).join(' ')} }`
      : type;
  const written = words.filter((word) => word.writable);
  return `
    interface $Point { ${words.map((word) => `${member(word.name)}: ${typeOf(word)};`).join(' ')} }
    export function apply($point, $ch) {
      ${words.map(({ name, writable }) => `${writable ? 'let' : 'const'} ${name} = $point.${member(name)};`).join(' ')}
      const $body = ${body};
      $body();
      ${written.map(({ name }) => `$point.${member(name)} = ${name};`).join(' ')}
    }
    export function check(count: i32, out: Field<vec3>, values: $Channels) {
      for (const i of range(count)) {
        let point = $Point();
        apply(point, values);
        out[i] = point.P + point.v + point.Cd;
      }
    }`;
}

export const wrangle = defineNode({
  type: 'wrangle',
  label: 'Wrangle',
  family: 'simulation',
  help: 'Runs your code on each particle: of one emitter, or of the whole solver.',
  keywords: ['code', 'script', 'vex', 'attribute', 'snippet'],
  params: {
    when: menu({
      options: ['substep', 'emission'],
      default: 'substep',
      label: 'Run at',
      help: 'At every substep, or once when the particle is emitted.',
    }),
    code: code({
      default: EXAMPLE,
      words,
      help: "`ch('name', 1)` and `chv('name', [0, 1, 0])` add parameters.",
    }),
  },
  output: 'wrangle',
  async plan({ when, code: given }, _, { node }) {
    const attributes = attributesIn(given.text);
    const apply = await compileUserCode(given, {
      name: 'apply',
      source: (body) => source(body, attributes),
      onCutShort: '$point.cutShort = true;',
    });
    return {
      node,
      when,
      apply,
      attributes,
      usesColor: /\bCd\b/.test(withoutComments(given.text)),
      values: given.values,
    };
  },
});
