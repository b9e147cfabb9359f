import { choices } from './choices';
import { INTEGERS, randomLayout, SHAPE } from './random-layout';
import { count } from './run';

const CELLS = `ndrange(${SHAPE})`;

/**
 * A random kernel over narrow integers, quantized numbers, sparse layouts and lists, and the fields for it.
 * Each loop writes one field and reads others, and its atomics commute, so the order of threads changes nothing.
 * Its floats are small multiples of a power of two, which no back end rounds.
 */
export function randomStorage(seed: number) {
  const random = choices(seed);
  const { below, pick, oneOf } = random;
  const stores = count(3, (at) => ({ name: `s${at}`, ...randomLayout(random) }));
  const listed = pick(...INTEGERS);
  const listKind = pick('dense', 'pointer', 'bitmasked');
  let readable = [];

  const indexIn = ({ offset }, i, j) => `[${i} + ${offset[0]}, ${j} + ${offset[1]}]`;
  const anywhere = (store, depth) =>
    indexIn(store, `(i32(${whole(depth)}) & 255) % 6`, `(i32(${whole(depth)}) & 7)`);
  const oneLane = ({ lanes }) => (lanes > 1 ? `.${'xyz'[below(lanes)]}` : '');
  const asWhole = (store, text) => (store.compute === 'f32' ? `i32(clamp(${text}, -1e6, 1e6) * 8)` : text);

  const whole = (depth) => {
    const type = pick(...INTEGERS);
    if (depth <= 0)
      return pick(
        'a',
        'b',
        'w.x',
        'w.z',
        '(i * 8 + j)',
        `${type}(k * ${below(400) - 200})`,
        `${type}(${below(128)})`,
      );
    const inner = () => whole(depth - 1);
    const own = () => `${type}(${inner()})`;
    const store = pick(...readable);
    return oneOf(
      own,
      () => `(${own()} ${pick('+', '-', '*', '&', '|', '^')} ${pick(own, inner)()})`,
      () => `(${own()} ${pick('<<', '>>')} ${type}(i32(${inner()}) & ${pick(7, 31)}))`,
      () => `${pick('min', 'max', 'idiv')}(${own()}, ${own()})`,
      () => `(${type}(a ^ b) % ${type}(b))`,
      () => `(${pick('-', '~', 'abs')}(${own()}))`,
      () => `(${test(depth - 1)} ? ${own()} : ${own()})`,
      () => `${type}(${real(depth - 1)})`,
      () => `sum(${type}(w) ${pick('+', '*', '^')} ${own()})`,
      () => (store ? asWhole(store, `${store.name}[${anywhere(store, depth - 1)}]${oneLane(store)}`) : own()),
      () => (store ? asWhole(store, `${store.name}[${indexIn(store, 'i', 'j')}]${oneLane(store)}`) : own()),
      () => (store ? `i32(ti.isActive(${store.name}, ${anywhere(store, depth - 1)}))` : own()),
    );
  };
  const real = (depth) =>
    `(f32(${pick('i8', 'u8', 'i16')}(${whole(depth)} + w.z)) * ${2 ** (below(7) - 4)}e0)`;
  const test = (depth) =>
    oneOf(
      () => `${whole(depth)} ${pick('<', '<=', '>', '!==')} ${whole(depth)}`,
      () => `(i32(${whole(depth)}) & ${pick(1, 2, 6)}) === 0`,
    );
  const scalarFor = ({ compute }) =>
    compute === 'f32' ? real(1) : `${compute}(${whole(2)} + ${pick('a', 'w.z')})`;
  const valueFor = (store) =>
    store.lanes > 1 ? `[${count(store.lanes, () => scalarFor(store))}]` : scalarFor(store);

  const locals = () => {
    const [first, second, third] = count(3, () => pick(...INTEGERS));
    return `let a = ${first}(i * 37 - j * k), b = ${second}(j * 91 + i - 60), w = ${third}([i * 50, -k, j * 999]);
      a ${pick('+=', '*=', '^=')} ${first}(${whole(2)});
      if (${test(1)}) b ${pick('=', '-=')} ${second}(${whole(2)});
      w${pick('', '.xz', '.y')} += ${third}(${whole(1)});`;
  };
  const change = (store) => {
    const place = `${store.name}[${indexIn(store, 'i', 'j')}]`;
    const operator = pick('=', '=', '+=', '-=', ...(store.compute === 'f32' ? [] : ['*=', '^=', '|=']));
    return oneOf(
      () => `${place} ${operator} ${valueFor(store)};`,
      () => `${place}${oneLane(store)} ${operator} ${scalarFor(store)};`,
    );
  };
  const commuting = ({ form }) =>
    ({
      plain: ['Add', 'Sub', 'Min', 'Max', 'And', 'Or', 'Xor'],
      int: ['Add', 'Sub', 'Or', 'Xor'],
    })[form];

  const own = (store) =>
    `for (const [i, j] of ${CELLS}) { ${locals()}
      if ((i + (j >> 2) + ${below(3)}) % 3 > ${below(2)} || ${test(1)} && j === 3) ${change(store)} ${pick('', change(store))} }`;
  const scatter = (store) =>
    commuting(store)
      ? `for (const [i, j] of ${CELLS}) { ${locals()}
        ti.atomic${pick(...commuting(store))}(${store.name}[${anywhere(store, 1)}]${oneLane(store)}, ${scalarFor(store)}); }`
      : own(store);
  const visit = (store) => `for (const I of ${store.name}) {
      const i = I.x - ${store.offset[0]}, j = I.y - ${store.offset[1]}; ${locals()}
      ${change(store)} totals[0] += i * 8 + j + 1; }`;
  const inOrder = (store) => `ti.loopConfig({ serialize: true });
    for (const [i, j] of ndrange(2, 3)) { ${locals()}
      const old = ti.atomic${pick('Add', 'Sub', 'Min', 'Max')}(${store.name}[${anywhere(store, 1)}]${oneLane(store)}, ${scalarFor(store)});
      totals[1] = totals[1] * 3 + i32(${asWhole(store, 'old')}); }`;
  const toggle = (store) => {
    const level = pick(...count(store.kinds.length).filter((at) => store.kinds[at] !== 'dense'));
    if (level === undefined) return own(store);
    const node = `${store.name}_${level}`;
    return `for (const [i, j] of ${CELLS}) { ${locals()} if (${test(1)} && (i + j) % 3 === 0)
      ti.${pick('activate', 'deactivate', 'deactivate')}(${node}, ti.rescaleIndex(${store.name}, ${node}, ${indexIn(store, 'i', 'j')})); }`;
  };
  const gather = () => `for (const [i, j] of ${CELLS}) { ${locals()}
      if (${test(1)}) ti.append(lists, i32(${whole(1)}) & 3, ${listed}(${whole(2)})); }
    ti.deactivate(lists, ${below(4)});
    for (const I of items) totals[2] += i32(items[I]) * ti.length(lists, I.x) + I.y;`;

  const loop = (store, kind) => {
    readable = stores.filter((other) => other !== store);
    return kind(store);
  };
  const loops = [
    ...stores.map((store) => loop(store, own)),
    ...count(3, () =>
      loop(pick(...stores), pick(scatter, scatter, visit, visit, inOrder, toggle, toggle, gather)),
    ),
  ];
  const layouts = stores.map((store) => `// ${JSON.stringify(store)}`);

  return {
    text: ['(k: i32) => {', ...layouts, ...loops, '}'].join('\n'),
    /** What the kernel's names stand for, and the fields among them whose contents do not depend on threads. */
    place(session) {
      const [totals, items] = [session.field('i32', 3), session.field(listed)];
      const scope = { totals, items, lists: session.root[listKind]([0], 4).dynamic([1], 160).place(items) };
      for (const { name, make } of stores) {
        const { field, levels } = make(session);
        scope[name] = field;
        levels.forEach((level, at) => (scope[`${name}_${at}`] = level));
      }
      return { scope, results: [totals, ...stores.map(({ name }) => scope[name])] };
    },
  };
}
