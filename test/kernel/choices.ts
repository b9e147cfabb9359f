/** Random choices that the seed fixes. */
export function choices(seed: number) {
  let state = Math.imul(seed + 1, 0x9e3779b9);
  const below = (limit) => {
    state = (Math.imul(state, 1664525) + 1013904223) | 0;
    return Math.floor(((state >>> 8) / 2 ** 24) * limit);
  };
  const pick = (...options) => options[below(options.length)];
  return { below, pick, oneOf: (...makers) => pick(...makers)() };
}
