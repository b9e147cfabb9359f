import { decimal, FileBuilder } from './file-builder';

export type PlyEncoding = 'binary' | 'ascii';

const BYTES = { float: 4, int: 4, uchar: 1 } as const;

/** Properties of one type whose values are interleaved in one array, such as x, y and z. */
export interface PlyChannel {
  readonly type: keyof typeof BYTES;
  readonly names: readonly string[];
  readonly values: ArrayLike<number>;
}

export interface PlyTable {
  readonly name: string;
  readonly count: number;
  /** The same number of corners for each record, written first as `vertex_indices`. */
  readonly corners?: { readonly sides: number; readonly indices: Uint32Array };
  readonly channels: readonly PlyChannel[];
}

/** A list of a fixed length is laid out like its length and so many scalars. */
function columnsOf({ count, corners, channels }: PlyTable): readonly PlyChannel[] {
  if (!corners) return channels;
  const length = { type: 'uchar', names: [''], values: new Uint8Array(count).fill(corners.sides) } as const;
  return [
    length,
    { type: 'int', names: Array(corners.sides).fill(''), values: corners.indices },
    ...channels,
  ];
}

function binaryRecords(count: number, columns: readonly PlyChannel[]): Uint8Array {
  const stride = columns.reduce((sum, { type, names }) => sum + BYTES[type] * names.length, 0);
  const view = new DataView(new ArrayBuffer(count * stride));
  let offset = 0;
  for (const { type, names, values } of columns) {
    for (let part = 0; part < names.length; part++, offset += BYTES[type]) {
      for (let i = 0, at = offset; i < count; i++, at += stride) {
        const value = values[i * names.length + part];
        if (type === 'float') view.setFloat32(at, value, true);
        else if (type === 'int') view.setInt32(at, value, true);
        else view.setUint8(at, value);
      }
    }
  }
  return new Uint8Array(view.buffer);
}

function textRecord(i: number, columns: readonly PlyChannel[]): string {
  const words = [];
  for (const { type, names, values } of columns) {
    for (let at = i * names.length; at < (i + 1) * names.length; at++) {
      words.push(type === 'float' ? decimal(values[at]) : values[at]);
    }
  }
  return `${words.join(' ')}\n`;
}

export function writePly(
  comments: readonly string[],
  tables: readonly PlyTable[],
  encoding: PlyEncoding,
): Uint8Array {
  const file = new FileBuilder();
  file.text(`ply\nformat ${encoding === 'binary' ? 'binary_little_endian' : 'ascii'} 1.0\n`);
  // Other readers expect ASCII, and a line break in a node's name would end the comment.
  for (const comment of comments) file.text(`comment ${comment.replace(/[^ -~]/g, '?')}\n`);
  for (const { name, count, corners, channels } of tables) {
    file.text(`element ${name} ${count}\n${corners ? 'property list uchar int vertex_indices\n' : ''}`);
    for (const { type, names } of channels)
      for (const property of names) file.text(`property ${type} ${property}\n`);
  }
  file.text('end_header\n');
  for (const table of tables) {
    const columns = columnsOf(table);
    if (encoding === 'binary') file.bytes(binaryRecords(table.count, columns));
    else for (let i = 0; i < table.count; i++) file.text(textRecord(i, columns));
  }
  return file.finish();
}
