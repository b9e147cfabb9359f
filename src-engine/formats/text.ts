import { InputError } from '../errors';
import { quote } from '../graph/suggest';

/** What is wrong with a mesh file, and where. `named` adds the file's name. */
export class FormatError extends InputError {
  constructor(
    message: string,
    readonly line?: number,
  ) {
    super(message);
  }
}

/** A reader's error, begun with the file's name and the line. Any other error is left as it is. */
export function named(name: string, error: unknown): unknown {
  if (!(error instanceof FormatError)) return error;
  return new InputError(`${name}${error.line ? `, line ${error.line}` : ''}: ${error.message}`);
}

/** A JavaScript string holds little more than this. */
const MAX_TEXT_BYTES = 500 * 2 ** 20;

/** UTF-16 shows by its byte-order mark, or by the zero half of each ASCII character. */
export function detectEncoding(bytes: Uint8Array): 'utf-8' | 'utf-16le' | 'utf-16be' {
  const [a, b, c, d] = bytes;
  if ((a === 0xff && b === 0xfe) || (a && !b && c && d === 0)) return 'utf-16le';
  if ((a === 0xfe && b === 0xff) || (!a && b && !c && d)) return 'utf-16be';
  return 'utf-8';
}

export function decodeText(bytes: Uint8Array): string {
  if (bytes.length > MAX_TEXT_BYTES) {
    throw new FormatError('it is over 500 MB of text. Save it as binary PLY or binary STL.');
  }
  return new TextDecoder(detectEncoding(bytes)).decode(bytes);
}

/** Reads text line by line, whatever the line ending, and knows where it is. */
export class LineReader {
  /** Of the line that was read last. */
  line = 0;
  /** Just past the last line's text, before its line ending. */
  end = 0;
  private readonly pattern = /([^\r\n]*)(?:\r{0,2}\n|\r|$)/y;

  constructor(private readonly text: string) {}

  /** The words of the next line that has any. */
  next(): string[] | undefined {
    while (this.pattern.lastIndex < this.text.length) {
      const start = this.pattern.lastIndex;
      const content = this.pattern.exec(this.text)?.[1] ?? '';
      this.line++;
      this.end = start + content.length;
      // Old programs end a file with Ctrl-Z, and some pad it with zeros.
      // eslint-disable-next-line no-control-regex
      const words = content.match(/[^\s\0\x1a]+/g);
      if (words) return words;
    }
    return undefined;
  }

  error(message: string): FormatError {
    return new FormatError(message, this.line);
  }

  coordinate(word: string | undefined): number {
    if (word === undefined) throw this.error('a vertex needs three coordinates.');
    const value = Number(word);
    if (Number.isFinite(Math.fround(value))) return value;
    const hint = /^[-+]?\d*,\d/.test(word) ? ' Export it again with a point as the decimal separator.' : '';
    throw this.error(`${quote(word)} is not a finite number.${hint}`);
  }
}
