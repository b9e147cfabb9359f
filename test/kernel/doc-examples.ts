import { expect } from 'vitest';
import { ti } from './library';

const AsyncFunction = (async () => {}).constructor;

/** The `js` blocks of a page, each as its section, its number there, and its code. */
export function examplesIn(page: string) {
  return page
    .split(/^#+ /m)
    .flatMap((section) =>
      [...section.matchAll(/^```js\n([^]*?)^```/gm)].map(([, code], at) => [
        section.split('\n')[0],
        at + 1,
        code,
      ]),
    );
}

/** Runs an example, and checks each line that ends in `// => value`. */
export async function runExample(code: string, imports = {}) {
  expect.hasAssertions();
  ti.clearKernelScope();
  const checked = code.replace(/^(.*); \/\/ => (.*)$/gm, 'expect($1).toEqual($2);');
  await new AsyncFunction('ti', 'expect', ...Object.keys(imports), checked)(
    ti,
    expect,
    ...Object.values(imports),
  );
}
