export interface Token {
  readonly text: string;
  readonly kind?: string;
}

const kinds: Readonly<Record<string, RegExp>> = {
  comment: /(?:\/\/|;;).*/,
  keyword:
    /@\w+|\b(?:fn|let|var|const|struct|if|else|loop|for|while|break|continue|continuing|return|task|parallel|module|func|local|block|end|br|br_if|call)\b/,
  type: /\b(?:[iuf]32|v128|[if]32x4|bool|[iub]?vec\d[iuf]?|mat\d(?:x\df?)?|array|atomic|ptr)\b/,
  number: /\b(?:0x[\da-f]+|\d+\.?\d*(?:e[-+]?\d+)?)[iuf]?/,
  call: /\b[a-zA-Z_]\w*(?=\()/,
};

const names = Object.keys(kinds);
const pattern = new RegExp(
  [...Object.values(kinds).map(({ source }) => `(${source})`), '%?\\w+', '\\s+', '.'].join('|'),
  'g',
);

/** Splits a line of WGSL, WebAssembly text or the IR into runs of one colour. They are shown as text, never as markup. */
export function highlight(line: string): Token[] {
  const tokens: Token[] = [];
  for (const [text, ...groups] of line.matchAll(pattern)) {
    const kind = names[groups.findIndex((group) => group !== undefined)];
    const plainBefore = !kind && tokens.length > 0 && !tokens.at(-1)!.kind ? tokens.pop()!.text : '';
    tokens.push({ text: plainBefore + text, kind });
  }
  return tokens;
}
