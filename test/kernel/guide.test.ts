import { expect, it } from 'vitest';
import guide from '../../docs/kernel-library.md?raw';
import { ti, withLibrary } from './library';

const AsyncFunction = (async () => {}).constructor;
const examples = guide
  .split(/^#+ /m)
  .flatMap((section) =>
    [...section.matchAll(/^```js\n([^]*?)^```/gm)].map(([, code], at) => [
      section.split('\n')[0],
      at + 1,
      code,
    ]),
  );

withLibrary(() => {
  it.each(examples)("gives what the guide's %s, example %i, says", async (_section, _number, code) => {
    expect.hasAssertions();
    ti.clearKernelScope();
    const checked = code.replace(/^(.*); \/\/ => (.*)$/gm, 'expect($1).toEqual($2);');
    await new AsyncFunction('ti', 'expect', checked)(ti, expect);
  });
});
