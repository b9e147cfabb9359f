import fc from 'fast-check';

const insertion = fc.oneof(
  fc.uint8Array({ maxLength: 4 }),
  fc
    .constantFrom('-', '9999999999', '\n', ' ', '1e99', '.5', '\\', 'nan', '\xff\xff\xff\x7f')
    .map((text) => Buffer.from(text, 'latin1')),
);

/** A file with a few bytes cut, added or overwritten. Overwriting keeps the offsets that binary formats rely on. */
export function damaged(content) {
  const edit = fc.tuple(fc.nat(content.length), fc.option(fc.nat(6), { freq: 2 }), insertion);
  return fc
    .noBias(fc.array(edit, { minLength: 1, maxLength: 4 }))
    .map((edits) =>
      edits.reduce(
        (old, [at, cut, added]) =>
          Buffer.concat([old.subarray(0, at), added, old.subarray(at + (cut ?? added.length))]),
        Buffer.from(content),
      ),
    );
}
