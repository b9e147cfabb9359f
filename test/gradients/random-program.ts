import fc from 'fast-check';

/**
 * A random kernel over the fields `x`, `between`, `y` and `loss`, whose numbers are of the type `real`. It has
 * branches, loops, exits, mutable locals, calls, atomic adds, and values that cross between its parallel loops.
 */
export function randomProgram(seed: number, size: number): string {
  const [draws] = fc.sample(fc.infiniteStream(fc.noBias(fc.nat())), { seed, numRuns: 1 });
  const below = (limit) => draws.next().value % limit;
  const pick = (...options) => options[below(options.length)];
  const oneOf = (...makers) => pick(...makers)();
  let [names, inKernel, source] = [0, false, 'x'];

  const whole = () => pick('i', 'n', '(i + n)', '(2 * i + 1)', `${below(4)}`);
  const number = (depth) => {
    if (depth <= 0)
      return pick('a', 'b', 'v.x', 'v.z', `v[${whole()} % 3]`, `${source}[${whole()} % ${size}]`, 'scale');
    const inner = () => number(depth - 1);
    return oneOf(
      () => `(${inner()} ${pick('+', '-', '*')} ${inner()})`,
      () => `(${inner()} / (1.5 + ${inner()} ** 2))`,
      () => `sqrt(0.5 + abs(${inner()}))`,
      () => `${pick('min', 'max')}(${inner()}, ${inner()} + 0.03)`,
      () => `(${test()} ? ${inner()} : ${inner()})`,
      () => `dot(v, ${vector(depth - 1)})`,
      () => (inKernel ? `callee(${inner()} + 0, ${vector(depth - 1)} + 0, i, n + 0, scale)` : inner()),
    );
  };
  const vector = (depth) =>
    depth <= 0
      ? `v.${pick('zxy', 'yyx', 'xyz')}`
      : oneOf(
          () => `(${vector(depth - 1)} * ${number(depth - 1)})`,
          () => `cross(${vector(depth - 1)}, [${number(0)}, ${number(0)}, ${number(0)}])`,
          () => `select(v > 0.1, ${vector(depth - 1)}, ${number(depth - 1)})`,
        );
  const test = () =>
    oneOf(
      () => `${number(0)} < ${number(0)} + 0.07`,
      () => `${whole()} % ${2 + below(2)} === 0`,
    );

  const statements = (depth, exits) =>
    Array.from({ length: 1 + below(3) }, () => statement(depth, exits)).join('\n');
  const statement = (depth, exits) => {
    const simple = [
      () => `${pick('a', 'b', 'v.y', `v[${whole()} % 3]`)} ${pick('=', '+=', '*=')} squash(${number(2)});`,
      () => `v = squash(${vector(2)}) + 0.5 * v.yzx;`,
      () => (inKernel && source === 'x' ? `between[${whole()} % ${size}] += squash(${number(1)});` : 'n++;'),
      () => (exits.length > 0 ? `if (${test()}) ${pick(...exits)};` : '[a, b] = [b, a];'),
    ];
    if (depth <= 0) return oneOf(...simple);
    const j = `j${names++}`;
    const inLoop = (allowed) => `a = squash(a * b + 0.3 * ${j}); ${statements(depth - 1, allowed)}`;
    return oneOf(
      ...simple,
      () => `if (${test()}) { ${statements(depth - 1, exits)} } else { ${statements(depth - 1, exits)} }`,
      () => `for (const ${j} of range(1, ${pick('4', `${whole()} % 4`)})) { ${inLoop(['continue'])} }`,
      () => `for (let ${j} = 0; ${j} < 3; ${j}++) { ${inLoop([...exits, 'break', 'continue'])} }`,
    );
  };

  const callee = statements(1, ['return a', 'return b * v.y']);
  inKernel = true;
  const locals = () => `let a = ${source}[i], b = x[(i + 1) % ${size}], v = [a, b * scale, x[0]], n = i;`;
  const first = `${locals()} ${statements(2, [])}`;
  source = 'between';
  const second = `${locals()} ${statements(2, ['continue'])}`;
  return `() => {
    const squash = (t) => t / sqrt(1 + t * t);
    function callee(a, v, i, n, scale) { let b = v.y * scale; ${callee} return a * b + v.x; }
    let [scale, total] = [x[1] * x[2], real(0)];
    for (const i of range(${size})) { ${first} between[i] += a * b + v.z; total += v.x * a; }
    scale = squash(total) + scale;
    for (const i of range(${size})) { ${second} y[i] = a + b * sum(v); }
    for (const i of range(${size})) loss[[]] += (y[i] + 0.1 * between[i]) * (1 + 0.3 * i) * scale;
  }`;
}
