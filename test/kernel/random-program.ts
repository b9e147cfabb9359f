import { choices } from './choices';

/**
 * A random, well-typed kernel with branches, loops, exits, calls and swizzles. Its floats stay small whole
 * numbers, so that every back end must give the same bits however it rounds or fuses.
 */
export function randomProgram(seed: number): string {
  const { below, pick, oneOf } = choices(seed);
  const letters = (count) => Array.from({ length: count }, () => pick(...'xyz')).join('');
  let names = 0;
  let calls = false;

  const whole = (depth) => {
    if (depth <= 0) return pick('a', 'b', 'i', 'k', `u.${letters(1)}`, `(${below(20) - 5})`);
    const inner = () => whole(depth - 1);
    return oneOf(
      () => `(${inner()} ${pick('+', '-', '*', '&', '|', '^')} ${inner()})`,
      () => `(${inner()} ${pick('<<', '>>')} ${inner()})`,
      () => `(a % (${inner()} & 7))`,
      () => `${pick('min', 'max')}(${inner()}, ${inner()})`,
      () => `idiv(b, ${inner()})`,
      () => `(${test(depth - 1)} ? ${inner()} : ${inner()})`,
      () => `table[${inner()} & 15].${letters(1)}`,
      () => `i32(u32(b) ${pick('+', '>>')} u32(${inner()}))`,
      () => `${pick('sum', 'maxOf')}(${wholes(depth - 1)})`,
      () => `i32(dot(v, ${floats(depth - 1)}))`,
      () => `u[(${inner()} & 255) % 3]`,
      () => (calls ? `callee(${inner()} + 0, ${wholes(depth - 1)} + 0, i, k, table)` : inner()),
    );
  };
  const wholes = (depth) => {
    if (depth <= 0) return `u.${letters(3)}`;
    const inner = () => wholes(depth - 1);
    return oneOf(
      () => `(${inner()} ${pick('+', '-', '*', '^', '>>')} ${pick(inner, () => whole(depth - 1))()})`,
      () => `ivec3(${whole(depth - 1)}, ${inner()}.${letters(2)})`,
      () => `select(${inner()} < ${inner()}, ${inner()}, ${whole(depth - 1)})`,
      () => `(${pick('abs', '-', '~')}(${inner()}))`,
      () => `table[${whole(depth - 1)} & 15]`,
      () => `i32(${floats(depth - 1)})`,
    );
  };
  const floats = (depth) => {
    if (depth <= 0) return `v.${letters(3)}`;
    const inner = () => floats(depth - 1);
    return oneOf(
      () => `f32(${wholes(depth - 1)} & 7)`,
      () => `clamp(${inner()} ${pick('+', '-', '*')} ${inner()}, -9, 9)`,
      () => `clamp(matmul(outer(${inner()}, v), ${inner()}), -9, 9)`,
      () => `${pick('floor', 'ceil', 'round', 'trunc')}(${inner()} * 0.5)`,
    );
  };
  const test = (depth) =>
    oneOf(
      () => `${whole(depth)} ${pick('<', '<=', '>', '===', '!==')} ${whole(depth)}`,
      () => `((${pick('a', 'b', 'i', 'k')} >> ${below(3)}) & 1) === 0`,
      () => `${pick('any', 'all')}(${floats(depth)} ${pick('<', '>=')} ${floats(depth)})`,
      () => (depth > 0 ? `(${test(depth - 1)} ${pick('&&', '||')} !(${test(depth - 1)}))` : 'k > 2'),
    );

  const statements = (depth, exits) =>
    Array.from({ length: 1 + below(3) }, () => statement(depth, exits)).join('\n');
  const statement = (depth, exits) => {
    const simple = [
      () => `${pick('a', 'b', `u.${letters(1)}`, 'u[(a & 255) % 3]')} ${pick('=', '+=', '^=')} ${whole(2)};`,
      () => `u = ${wholes(2)};`,
      () => `v${pick('', '.zxy')} = ${floats(2)};`,
      () => (calls ? `totals[${whole(1)} & 3] += ${whole(1)};` : 'b++;'),
      () => (exits.length > 0 ? `if (${test(1)}) ${pick(...exits)};` : 'a--;'),
    ];
    if (depth <= 0) return oneOf(...simple);
    const body = (allowed) => statements(depth - 1, allowed);
    const inLoop = [...exits, 'break', 'continue'];
    const j = `j${names++}`;
    return oneOf(
      ...simple,
      () =>
        `if (${test(1)}) { ${body(exits)} } else { ${body(exits)} ${exits.length > 0 ? pick('', ...exits) : ''} }`,
      () => `if (${test(1)}) { ${body(exits)} }`,
      () => `for (const ${j} of range(${whole(1)} & 3)) { a += ${j}; ${body(inLoop)} }`,
      () => `for (const ${j} of unroll(2)) { b += ${j}; ${body(inLoop)} }`,
      () => `for (let ${j} = 0; ${j} < 3 && ${test(1)}; ${j}++) { ${body(inLoop)} }`,
      () => `perLane(() => { ${body(['return'])} });`,
    );
  };

  const callee = statements(2, ['return a', 'return b + u.y']);
  calls = true;
  return `
    function callee(a: i32, u, i, k, table) {
      let b = k, v = vec3(1, 2, 3);
      ${callee}
      return a ^ b ^ sum(u) ^ i32(sum(v));
    }
    export function main(table: Field<ivec3>, totals: Field<i32>, out: ${pick('Field', 'Grouped')}<{ a: i32, b: i32, u: ivec3, v: ivec3 }>, k: i32) {
      for (const i of ${pick('', 'vectorized', 'vectorized')}(range(1, out.length))) {
        let a = i * 7, b = k, u = table[i & 15], v = vec3(i & 3, k, -2);
        ${statements(3, [])}
        ${statements(2, ['continue'])}
        out[i] = { a, b, u, v: i32(v) };
      }
    }`;
}
