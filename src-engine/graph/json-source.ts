import {
  findNodeAtLocation,
  parseTree,
  printParseErrorCode,
  visit,
  type Node,
  type ParseError,
} from 'jsonc-parser';
import { InputError } from '../errors';
import { detectEncoding } from '../formats/text';
import type { Json } from './document';
import { quote } from './suggest';

const LARGEST_FILE = 64 * 2 ** 20;
const DEEPEST = 64;

const CAUSES: Partial<Record<ReturnType<typeof printParseErrorCode>, string>> = {
  InvalidSymbol: 'this is not JSON. Names and text need straight double quotes',
  InvalidNumberFormat: 'this is not a number',
  PropertyNameExpected: 'expected a name in double quotes',
  ValueExpected: 'expected a value',
  ColonExpected: 'expected a colon',
  CommaExpected: 'expected a comma before this',
  CloseBraceExpected: 'expected a closing }',
  CloseBracketExpected: 'expected a closing ]',
  EndOfFileExpected: 'there is text after the end of the project',
  UnexpectedEndOfComment: 'this comment is never closed',
  UnexpectedEndOfString: 'this text has no closing quote',
  UnexpectedEndOfNumber: 'this number is unfinished',
  InvalidUnicode: 'a backslash starts an escape in JSON. Write / between folders',
  InvalidEscapeCharacter: 'a backslash starts an escape in JSON. Write / between folders',
  InvalidCharacter: 'this text holds a tab or another control character',
};

/** JSON as people edit it, with comments and trailing commas, that remembers where each value stood. */
export class JsonSource {
  readonly value: Json;
  private readonly text: string;
  private readonly root: Node;

  constructor(
    source: Uint8Array | string,
    private readonly name: string,
  ) {
    if (source.length > LARGEST_FILE)
      throw new InputError(`${name} is larger than 64 MB, so it is no project file.`);
    const text = typeof source === 'string' ? source : new TextDecoder(detectEncoding(source)).decode(source);
    this.text = text.replace(/^\ufeff+/, '');
    if (typeof source !== 'string') this.checkEncoding(source);
    if (this.text.trim() === '') throw new InputError(`${name} is empty.`);
    this.checkDepth();
    const errors: ParseError[] = [];
    const root = parseTree(this.text, errors, { allowTrailingComma: true });
    if (!root || errors.length > 0) throw this.syntaxError(errors[0]);
    this.root = root;
    this.value = this.convert(root);
  }

  /** An error at the value that `path` leads to or, if that is missing, at what should hold it. */
  error(path: readonly PropertyKey[], message: string): InputError {
    const node = findNodeAtLocation(this.root, path as (string | number)[]);
    return node ? this.errorAt(node.offset, message) : this.error(path.slice(0, -1), message);
  }

  private errorAt(offset: number, message: string): InputError {
    const lines = this.text.slice(0, offset).split(/\r\n|\r|\n/);
    return new InputError(
      `${this.name}, line ${lines.length}, column ${lines[lines.length - 1].length + 1}: ${message}`,
    );
  }

  private syntaxError({ error, offset, length }: ParseError): InputError {
    if (offset >= this.text.trimEnd().length)
      return this.errorAt(offset, 'the file ends too early. Was it cut off?');
    const cause = CAUSES[printParseErrorCode(error)] ?? 'this is not JSON';
    const found = this.text.slice(offset, offset + Math.min(length, 40)).replace(/\p{C}/gu, '?');
    return this.errorAt(offset, `${cause}. Found: ${found}`);
  }

  private checkEncoding(bytes: Uint8Array): void {
    try {
      new TextDecoder(detectEncoding(bytes), { fatal: true }).decode(bytes);
    } catch {
      throw this.errorAt(
        this.text.indexOf('\ufffd'),
        'this is neither UTF-8 nor UTF-16 text. Save the file as UTF-8.',
      );
    }
  }

  /** The parser recurses, so the depth is limited before it builds anything. */
  private checkDepth(): void {
    let depth = 0;
    const open = (offset: number): void => {
      if (++depth > DEEPEST) throw this.errorAt(offset, `more than ${DEEPEST} levels of nesting.`);
    };
    const close = (): void => void depth--;
    visit(this.text, { onObjectBegin: open, onArrayBegin: open, onObjectEnd: close, onArrayEnd: close });
  }

  private convert(node: Node): Json {
    const children = node.children ?? [];
    if (node.type === 'array') return children.map((child) => this.convert(child));
    if (node.type === 'number' && !Number.isFinite(node.value))
      throw this.errorAt(node.offset, 'this number is too large.');
    if (node.type !== 'object') return node.value as Json;
    const members = new Map<string, Json>();
    for (const [key, value] of children.map((property) => property.children ?? [])) {
      if (members.has(key.value))
        throw this.errorAt(key.offset, `${quote(key.value)} is given twice. Remove one.`);
      members.set(key.value, this.convert(value));
    }
    return Object.fromEntries(members);
  }
}
