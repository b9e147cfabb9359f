import { expect, test } from '../../test/app/fixture';
import { fiftyThousand, ms, quantile, timed } from './measure.js';

const ends = [
  { attribute: 'data-run', until: /@1$/ },
  { attribute: 'data-cached', until: /^1-2$/ },
];

test('edits', async ({ studio }) => {
  const page = await studio.open(fiftyThousand(2));
  await studio.cached('1-2');
  const compilations = async () => Number(await studio.status.getAttribute('data-compilations'));
  console.log((await studio.status.innerText()).replaceAll('\n', ', '));

  const before = await compilations();
  const numbers = [
    ['sim', 'Gravity Y', -9],
    ['block', 'Center Y', 0.31],
    ['fill', 'Velocity X', 0.2],
    ['water', 'Density', 900],
    ['sim', 'Cell size', 0.0199],
  ];
  const times = [];
  for (const [node, label, value] of numbers) {
    await studio.node(node).click();
    times.push((await timed(page, ends, () => studio.type(label, value)))[0]);
  }
  const median = (stage) =>
    ms(
      quantile(
        times.map((time) => time[stage]),
        0.5,
      ),
    );
  const compiled = (await compilations()) - before;
  console.log(
    `${numbers.length} numbers changed: ${compiled} kernels compiled, first frame ready in ${median('ready')}, drawn in ${median('drawn')}`,
  );

  const preset = (name) => () => page.getByLabel('Preset', { exact: true }).selectOption({ label: name });
  const structural = [
    ['rock', 'add a collider', () => page.keyboard.press('b')],
    ...['Elastic', 'Sand', 'Snow'].map((name) => ['water', `make it ${name.toLowerCase()}`, preset(name)]),
  ];
  for (const [node, name, act] of structural) {
    await studio.node(node).click();
    const start = await compilations();
    const [first, second] = await timed(page, ends, act);
    console.log(
      `${name}: ${(await compilations()) - start} compiled, first frame ready in ${ms(first.ready)}, drawn in ${ms(first.drawn)}; second ready in ${ms(second.ready)}`,
    );
  }
  expect(compiled).toBe(0);
});
