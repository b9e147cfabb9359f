import * as ti from 'moraine/kernel';

await ti.init({ backend: 'cpu' });
const squares = ti.field(ti.i32, 5);
ti.addToKernelScope({ squares });
await ti.kernel('() => { for (const i of ti.range(5)) squares[i] = (i + 1) ** 2; }')();
console.log(JSON.stringify(await squares.toArray()));

// Each is an error only if the types are there: one declared at the entry, and one several imports from it.
// @ts-expect-error There is no such back end.
void (() => ti.init({ backend: 'cuda' }));
// @ts-expect-error A field has no such method.
void (() => squares.toList());
