import type { ParticleFrame } from '../simulation/frame';
import { perAxis, type Vec3 } from '../vector';
import { checkCount, findColumns, openPly, readRecords } from './ply-records';
import { FormatError, named } from './text';

const channels = [
  ...['x', 'y', 'z'].map((name) => `float ${name}`),
  ...['red', 'green', 'blue'].map((name) => `uchar ${name}`),
  ...['vx', 'vy', 'vz', 'radius'].map((name) => `float ${name}`),
  'int id',
  'uchar material',
];
export const STANDARD_PROPERTIES = channels.map((channel) => channel.split(' ')[1]);
const BINARY_BYTES = 36;
/** Seven floats of up to 17 characters, four bytes, an id, and a separator after each. */
const MAX_TEXT_BYTES = 7 * 17 + 4 * 3 + 11 + channels.length;
const TEXT_BATCH = 4096;

function header(frame: ParticleFrame, format: string): Uint8Array {
  // Other readers expect ASCII, and a line break in a node's name would end the comment.
  const plain = (text: string): string => text.replace(/[^ -~]/g, '?');
  const lines = [
    'ply',
    `format ${format} 1.0`,
    `comment Moraine frame ${frame.frame} dimension ${frame.dimension}`,
    ...frame.materials.map(({ node, preset }, i) => `comment material ${i} ${preset} ${plain(node)}`),
    `element vertex ${frame.count}`,
    ...channels.map((channel) => `property ${channel}`),
    'end_header\n',
  ];
  return new TextEncoder().encode(lines.join('\n'));
}

function writeBinary(frame: ParticleFrame, out: Uint8Array): number {
  const { count, position, color, velocity, radius, id, material } = frame;
  const view = new DataView(out.buffer, out.byteOffset);
  for (let i = 0, at = 0; i < count; i++, at += BINARY_BYTES) {
    for (let axis = 0; axis < 3; axis++) {
      view.setFloat32(at + 4 * axis, position[3 * i + axis], true);
      out[at + 12 + axis] = color[3 * i + axis];
      view.setFloat32(at + 15 + 4 * axis, velocity[3 * i + axis], true);
    }
    view.setFloat32(at + 27, radius, true);
    view.setInt32(at + 31, id[i], true);
    out[at + 35] = material[i];
  }
  return count * BINARY_BYTES;
}

/** Nine digits bring back the very same 32-bit float. */
function decimal(value: number): string {
  return value === 0 ? '0' : value.toPrecision(9);
}

function writeText(frame: ParticleFrame, out: Uint8Array): number {
  const { count, position, color, velocity, id, material } = frame;
  const radius = decimal(Math.fround(frame.radius));
  const triple = (values: Float32Array, i: number): string =>
    `${decimal(values[3 * i])} ${decimal(values[3 * i + 1])} ${decimal(values[3 * i + 2])}`;
  const encoder = new TextEncoder();
  let size = 0;
  for (let start = 0; start < count; start += TEXT_BATCH) {
    let text = '';
    for (let i = start; i < Math.min(count, start + TEXT_BATCH); i++) {
      const rgb = `${color[3 * i]} ${color[3 * i + 1]} ${color[3 * i + 2]}`;
      text += `${triple(position, i)} ${rgb} ${triple(velocity, i)} ${radius} ${id[i]} ${material[i]}\n`;
    }
    size += encoder.encodeInto(text, out.subarray(size)).written;
  }
  return size;
}

export function writeParticlePly(frame: ParticleFrame, encoding: 'binary' | 'ascii'): Uint8Array {
  const binary = encoding === 'binary';
  const head = header(frame, binary ? 'binary_little_endian' : 'ascii');
  const file = new Uint8Array(head.length + frame.count * (binary ? BINARY_BYTES : MAX_TEXT_BYTES));
  file.set(head);
  const size = (binary ? writeBinary : writeText)(frame, file.subarray(head.length));
  return file.subarray(0, head.length + size);
}

/** Reads back what `writeParticlePly` wrote. The channels may be in any order and of any type. */
export function readParticlePly(bytes: Uint8Array, name: string, frame: number): ParticleFrame {
  try {
    const { elements, comments, body } = openPly(bytes);
    const [element] = elements;
    if (element?.name !== 'vertex') throw new FormatError('it does not begin with a "vertex" element.');
    const columns = findColumns(
      element,
      channels.map((channel) => channel.split(' ')[1]),
    );
    checkCount(body, element);
    const { count } = element;
    const [position, velocity] = [new Float32Array(3 * count), new Float32Array(3 * count)];
    const [color, id, material] = [new Uint8Array(3 * count), new Int32Array(count), new Uint8Array(count)];
    const colors: Vec3[] = [];
    let radius = 0;
    readRecords(body, element, -1, (i, scalars) => {
      for (let axis = 0; axis < 3; axis++) {
        position[3 * i + axis] = scalars[columns[axis]];
        color[3 * i + axis] = scalars[columns[3 + axis]];
        velocity[3 * i + axis] = scalars[columns[6 + axis]];
      }
      radius = Math.fround(scalars[columns[9]]);
      id[i] = scalars[columns[10]];
      material[i] = scalars[columns[11]];
      colors[material[i]] ??= perAxis((axis) => color[3 * i + axis] / 255);
    });
    const materials = Array.from(colors, (shade, index) => {
      const named = comments.find(([keyword, number]) => keyword === 'material' && Number(number) === index);
      const [, , preset = '', ...node] = named ?? [];
      return { node: node.join(' '), preset, color: shade ?? [0, 0, 0] };
    });
    const flat = comments.some((words) => words[0] === 'Moraine' && words.join(' ').endsWith('dimension 2'));
    return {
      frame,
      dimension: flat ? 2 : 3,
      count,
      position,
      velocity,
      color,
      id,
      material,
      materials,
      radius,
    };
  } catch (error) {
    throw named(name, error);
  }
}
