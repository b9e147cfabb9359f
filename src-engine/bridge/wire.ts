/**
 * A message is a list of JSON values, of which one may be bytes instead:
 * the length of a JSON header in 4 bytes, the header, then those bytes as they are.
 */

interface Header {
  readonly values: unknown[];
  readonly bytesAt: number;
}

export function encodeMessage(values: readonly unknown[]): Uint8Array<ArrayBuffer> {
  const bytesAt = values.findIndex((value) => value instanceof Uint8Array);
  const bytes = bytesAt < 0 ? new Uint8Array() : (values[bytesAt] as Uint8Array);
  const header: Header = { values: values.map((value, at) => (at === bytesAt ? null : value)), bytesAt };
  const text = new TextEncoder().encode(JSON.stringify(header));
  const message = new Uint8Array(4 + text.length + bytes.length);
  new DataView(message.buffer).setUint32(0, text.length, true);
  message.set(text, 4);
  message.set(bytes, 4 + text.length);
  return message;
}

export function decodeMessage(message: ArrayBuffer): unknown[] {
  const length = new DataView(message).getUint32(0, true);
  const header = JSON.parse(new TextDecoder().decode(new Uint8Array(message, 4, length))) as Header;
  // The bytes are copied so that they start at offset 0, where any typed array may view them.
  return header.values.map((value, at) =>
    at === header.bytesAt ? new Uint8Array(message.slice(4 + length)) : (value ?? undefined),
  );
}
