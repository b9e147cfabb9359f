import * as ti from '../../src-main/host/kernel-library';

const { quant } = ti.types;

export const SHAPE = [6, 8];
export const INTEGERS = ['i8', 'u8', 'i16', 'u16', 'i32', 'u32'];

/** A number that takes at most `room` bits if it is quantized. Scales are powers of two, so that sums are exact. */
function randomNumber({ below, pick, oneOf }, room) {
  const signed = pick(true, false);
  const bits = 2 + below(room - 1);
  const exp = 2 + below(Math.min(7, room - 3));
  const computes = [8, 16, 32].filter((size) => size >= bits).map((size) => `${signed ? 'i' : 'u'}${size}`);
  return oneOf(
    () => pick(...INTEGERS),
    () => pick(...INTEGERS.slice(0, 4)),
    () => quant.int({ bits: bits - below(2), signed, compute: pick(...computes) }),
    () => quant.fixed({ bits: Math.min(bits, 20), signed, scale: 2 ** (below(5) - 3) }),
    () => quant.float({ exp, frac: 2 + below(Math.min(22, room - exp - 1)), signed }),
  );
}

/** A field of SHAPE, with a random element under random levels. `make` places it in a session. */
export function randomLayout(random) {
  const { below, pick } = random;
  const lanes = pick(1, 1, 2, 3);
  const word = pick(...[8, 16, 32, 32].filter((bits) => bits >= 5 * lanes));
  const inArray = lanes === 1 && below(2) === 0;
  const perWord = inArray ? Math.min(pick(2, 4), word / 4) : 1;
  const number = randomNumber(random, Math.floor(word / lanes / perWord));
  const { form = 'plain', compute = number } = number;
  const isArray = inArray && (form === 'int' || form === 'fixed');
  const sharedExponent = form === 'float' && lanes > 1 && below(2) === 0;
  const columns = isArray ? 8 / perWord : 8;
  // prettier-ignore
  const sizes = pick([[6, columns]], [[2, 2], [3, columns / 2]], [[3, 1], [1, 2], [2, columns / 2]]);
  const kinds = sizes.map(() => pick('dense', 'bitmasked', 'pointer'));
  const offset = pick([0, 0], [0, 0], [-6, 8]);

  function make(session) {
    const field = session.field(lanes > 1 ? ti.types.vector(number, lanes) : number);
    const levels = [];
    kinds.forEach((kind, at) => levels.push((levels.at(-1) ?? session.root)[kind](ti.ij, sizes[at])));
    const leaf = isArray ? levels.at(-1).quantArray(ti.j, perWord, { maxNumBits: word }) : levels.at(-1);
    const packed = form !== 'plain' && !isArray;
    leaf.place(
      packed ? new ti.BitpackedFields({ maxNumBits: word }).place(field, { sharedExponent }) : field,
      {
        offset,
      },
    );
    return { field, levels };
  }

  return { number, form, compute, lanes, word, isArray, sharedExponent, kinds, sizes, offset, make };
}
