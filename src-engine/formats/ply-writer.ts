import { joinBytes, PIECE_BYTES, type Pieces } from '../contents';
import { decimal } from './file-builder';

export type PlyEncoding = 'binary' | 'ascii';

const BYTES = { float: 4, int: 4, uchar: 1 } as const;
/** Records are filled a column at a time, so many that they stay in the processor's cache meanwhile. */
const RECORDS_AT_ONCE = 512;

/** Properties of one type whose values are interleaved in one array, such as x, y and z. */
export interface PlyChannel {
  readonly type: keyof typeof BYTES;
  readonly names: readonly string[];
  /** A single number is every record's. */
  readonly values: Float32Array | Int32Array | Uint32Array | Uint8Array | number;
}

export interface PlyTable {
  readonly name: string;
  readonly count: number;
  /** The same number of corners for each record, written first as `vertex_indices`. */
  readonly corners?: { readonly sides: number; readonly indices: Uint32Array };
  readonly channels: readonly PlyChannel[];
}

export type PlyFile = Pieces<Iterable<Uint8Array>>;

/** A list of a fixed length is laid out like its length and so many scalars. */
function columnsOf({ corners, channels }: PlyTable): readonly PlyChannel[] {
  if (!corners) return channels;
  return [
    { type: 'uchar', names: [''], values: corners.sides },
    { type: 'int', names: Array(corners.sides).fill(''), values: corners.indices },
    ...channels,
  ];
}

function recordBytes(table: PlyTable): number {
  return columnsOf(table).reduce((sum, { type, names }) => sum + BYTES[type] * names.length, 0);
}

/** Puts records `first` to `end` of a channel in a piece, the first at byte `at`. */
type Filler = (piece: DataView, at: number, first: number, end: number) => void;

/** Floats are copied as their bits, so that each loop sees one kind of array and stays fast. */
function fillerOf({ type, names: { length: width }, values }: PlyChannel, stride: number): Filler {
  const Kind = { float: Float32Array, int: Int32Array, uchar: Uint8Array }[type];
  const constant = typeof values === 'number';
  const step = constant ? 0 : width;
  const typed = constant ? new Kind(width).fill(values) : values instanceof Kind ? values : new Kind(values);
  if (typed instanceof Uint8Array) {
    return (piece, at, first, end) => {
      for (let part = 0; part < width; part++)
        for (let i = first, to = at + part; i < end; i++, to += stride)
          piece.setUint8(to, typed[i * step + part]);
    };
  }
  const words = new Int32Array(typed.buffer, typed.byteOffset, typed.length);
  return (piece, at, first, end) => {
    for (let part = 0; part < width; part++)
      for (let i = first, to = at + 4 * part; i < end; i++, to += stride)
        piece.setInt32(to, words[i * step + part], true);
  };
}

function* binaryRecords(table: PlyTable): Iterable<Uint8Array> {
  const [stride, columns] = [recordBytes(table), columnsOf(table)];
  const fillers = columns.map((column) => fillerOf(column, stride));
  const most = Math.min(table.count, Math.ceil(PIECE_BYTES / stride));
  const piece = new DataView(new ArrayBuffer(most * stride));
  for (let start = 0; start < table.count; start += most) {
    const end = Math.min(start + most, table.count);
    for (let first = start; first < end; first += RECORDS_AT_ONCE) {
      let at = (first - start) * stride;
      for (const [column, { type, names }] of columns.entries()) {
        fillers[column](piece, at, first, Math.min(first + RECORDS_AT_ONCE, end));
        at += BYTES[type] * names.length;
      }
    }
    yield new Uint8Array(piece.buffer, 0, (end - start) * stride);
  }
}

function textRecord(i: number, columns: readonly PlyChannel[]): string {
  const words = [];
  for (const { type, names, values } of columns) {
    for (let at = i * names.length; at < (i + 1) * names.length; at++) {
      const value = typeof values === 'number' ? values : values[at];
      words.push(type === 'float' ? decimal(Math.fround(value)) : value);
    }
  }
  return `${words.join(' ')}\n`;
}

function* textRecords(table: PlyTable): Iterable<Uint8Array> {
  const columns = columnsOf(table);
  for (let i = 0; i < table.count;) {
    let text = '';
    while (i < table.count && text.length < PIECE_BYTES) text += textRecord(i++, columns);
    yield new TextEncoder().encode(text);
  }
}

function headerOf(
  comments: readonly string[],
  tables: readonly PlyTable[],
  encoding: PlyEncoding,
): Uint8Array {
  const lines = [
    'ply',
    `format ${encoding === 'binary' ? 'binary_little_endian' : 'ascii'} 1.0`,
    // Other readers expect ASCII, and a line break in a node's name would end the comment.
    ...comments.map((comment) => `comment ${comment.replace(/[^ -~]/g, '?')}`),
    ...tables.flatMap(({ name, count, corners, channels }) => [
      `element ${name} ${count}`,
      ...(corners ? ['property list uchar int vertex_indices'] : []),
      ...channels.flatMap(({ type, names }) => names.map((property) => `property ${type} ${property}`)),
    ]),
    'end_header\n',
  ];
  return new TextEncoder().encode(lines.join('\n'));
}

/** Records are encoded only as they are read, so the tables must not change until then. */
export function plyFile(
  comments: readonly string[],
  tables: readonly PlyTable[],
  encoding: PlyEncoding,
): PlyFile {
  const header = headerOf(comments, tables, encoding);
  const binary = encoding === 'binary';
  return {
    size: binary
      ? tables.reduce((sum, table) => sum + table.count * recordBytes(table), header.length)
      : undefined,
    *read() {
      yield header;
      for (const table of tables) yield* binary ? binaryRecords(table) : textRecords(table);
    },
  };
}

export function wholePly(file: PlyFile): Uint8Array {
  return joinBytes(Array.from(file.read(), (piece) => piece.slice()));
}

export function writePly(
  comments: readonly string[],
  tables: readonly PlyTable[],
  encoding: PlyEncoding,
): Uint8Array {
  return wholePly(plyFile(comments, tables, encoding));
}
